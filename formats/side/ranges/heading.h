#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/side/ranges/labels.h"

namespace rigmill::ranges {

/// A line that names the columns below it.
struct Heading {
    std::vector<std::string> titles;
    std::vector<Label> labels;  ///< Parallel to `titles`.
    char separator = 0;         ///< A blank stands for any run of blanks and tabs.

    /// The first column of that field.
    std::optional<std::size_t> find(Field field) const;

    /// Whether it says where ranges start, and where they end or how long they are.
    bool names_both_ends() const;

    /// The unit of the column in which ranges start.
    Unit unit() const;

    /// The titles that mean nothing to us, in quotes. Empty if there are none.
    std::string unknown_titles() const;
};

/// The line as a heading with that separator.
Heading split_heading(std::string_view line, char separator);

/// The line as a heading that names both ends, if it is one.
std::optional<Heading> heading_on(std::string_view line);

/// A separator within quotes is none.
std::vector<std::string_view> split_cells(std::string_view line, char separator);

}  // namespace rigmill::ranges
