#include "lib/core/limits.h"

#include <fmt/core.h>

#include "lib/core/diagnostic.h"

namespace rigmill {

void Limits::check_bytes(std::uint64_t bytes, std::string_view what) const {
    if (bytes <= max_bytes) return;
    throw Error("limit", {}, fmt::format("{} is {} bytes; the limit is {}", what, bytes, max_bytes),
                "--max-bytes raises the limit");
}

void Limits::check_depth(std::uint64_t depth, std::string_view what) const {
    if (depth <= max_depth) return;
    throw Error("limit", {}, fmt::format("{} nest deeper than the limit of {}", what, max_depth),
                "--max-depth raises the limit");
}

void Limits::check_elements(double count, std::string_view what) const {
    if (count <= static_cast<double>(max_elements)) return;
    throw Error("limit", {},
                fmt::format("this needs {:.0f} {}; the limit is {}", count, what, max_elements),
                "--max-elements raises the limit");
}

}  // namespace rigmill
