#pragma once

#include <string_view>

#include "lib/core/limits.h"

namespace rigmill {

/// For an input that takes far more memory than its size. The estimate is of the worst case, so a
/// modest one passes however low the limit is.
inline void check_memory_estimate(std::uint64_t bytes, std::string_view what,
                                  const Limits& limits) {
    constexpr std::uint64_t modest = 64 << 20;
    if (bytes > modest) limits.check_bytes(bytes, what);
}

/// For the files that people type: action files, range lists and the like. Each line of one is kept
/// in detail and may draw a finding.
inline void check_typed_text(std::string_view file, const Limits& limits) {
    constexpr std::uint64_t most_bytes_per_byte = 256;
    check_memory_estimate(file.size() * most_bytes_per_byte,
                          "the memory that so long a list may need", limits);
}

}  // namespace rigmill
