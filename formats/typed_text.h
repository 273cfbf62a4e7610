#pragma once

#include <string_view>

#include "lib/core/limits.h"

namespace rigmill {

/// For the files that people type: action files, range lists and the like. Each line of one is kept
/// in detail and may draw a finding, so it counts for far more than its size.
inline void check_typed_text(std::string_view file, const Limits& limits) {
    constexpr std::uint64_t most_bytes_per_byte = 256;
    limits.check_bytes(file.size() * most_bytes_per_byte,
                       "the memory that so long a list may need");
}

}  // namespace rigmill
