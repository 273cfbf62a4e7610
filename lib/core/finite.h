#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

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

/// `numbers` themselves if all are finite, or else a copy in `storage` that has 0 for the others.
inline std::span<const float> made_finite(std::span<const float> numbers,
                                          std::vector<float>& storage) {
    if (all_finite(numbers)) return numbers;
    storage.clear();
    for (const float number : numbers) storage.push_back(std::isfinite(number) ? number : 0);
    return storage;
}

}  // namespace rigmill
