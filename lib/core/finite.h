#pragma once

#include <cstdint>
#include <cstring>
#include <span>

namespace rigmill {

/// For any aggregate of floats. Tests the exponent bits, which the compiler can vectorise.
template <class T>
bool all_finite(std::span<const T> values) {
    const std::span<const std::byte> bytes = std::as_bytes(values);
    std::uint32_t carries = 0;
    for (std::size_t i = 0; i < bytes.size(); i += sizeof(float)) {
        std::uint32_t bits = 0;
        std::memcpy(&bits, &bytes[i], sizeof(bits));
        carries |= (bits & 0x7F800000) + 0x00800000;
    }
    return carries >> 31 == 0;
}

}  // namespace rigmill
