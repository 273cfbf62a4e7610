#pragma once

#include <cstdint>

#include "formats/common/memory_estimate.h"
#include "lib/core/limits.h"

namespace rigmill::x {

/// Throws an Error if a file of `packed` bytes must not be unpacked to `plain` bytes.
/// Large models do not pack this tightly, and what does may take many times its size to parse.
inline void check_expansion(std::uint64_t packed, std::uint64_t plain, const Limits& limits) {
    limits.check_bytes(plain, "the uncompressed file");
    if (plain > 100 * packed)
        limits.check_bytes(64 * plain,
                           "the memory that a file compressed over a hundredfold may need");
    if (plain > 40 * packed)
        check_memory_estimate(16 * plain,
                              "the memory that a file compressed over fortyfold may need", limits);
}

}  // namespace rigmill::x
