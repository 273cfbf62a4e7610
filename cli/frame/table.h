#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rigmill::cli {

using TableRows = std::vector<std::vector<std::string>>;

/// Lines up rows of UTF-8 text in indented columns. `alignments` has an 'l' or 'r' for each column.
std::string format_table(const TableRows& rows, std::string_view alignments);

}  // namespace rigmill::cli
