#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace rigmill::lint {

/// A comment such as "; rigmill: ignore unread-key, bad-enum" or "// rigmill: ignore-file shear".
/// Anything after " -- " is the author's reason.
struct Suppression {
    bool whole_file = false;
    std::vector<std::string_view> rules;  ///< Views into the line.
};

constexpr std::string_view suppression_marker = "rigmill:";

std::optional<Suppression> parse_suppression(std::string_view line);

}  // namespace rigmill::lint
