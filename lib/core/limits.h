#pragma once

#include <cstdint>
#include <string_view>

namespace rigmill {

/// Ceilings on what an input may ask of us, far above what real files need. They turn a lying or
/// hostile file into a quick refusal.
struct Limits {
    /// One file, and what it decompresses or decodes to.
    std::uint64_t max_bytes = std::uint64_t{1} << 30;
    /// Objects within objects, and files that refer to files.
    std::uint64_t max_depth = 100'000;
    /// Vertices, keys or pixels that are computed rather than stored, as in baking.
    std::uint64_t max_elements = 100'000'000;

    // Each throws an Error that names `what`, the limit and the flag that raises it.
    void check_bytes(std::uint64_t bytes, std::string_view what) const;
    void check_depth(std::uint64_t depth, std::string_view what) const;
    void check_elements(double count, std::string_view what) const;
};

}  // namespace rigmill
