#include "cli/frame/table.h"

#include <algorithm>

#include "lib/core/text.h"

namespace rigmill::cli {

std::string format_table(const TableRows& rows, std::string_view alignments) {
    std::vector<std::size_t> widths(alignments.size());
    for (const auto& row : rows)
        for (std::size_t i = 0; i < row.size(); ++i)
            widths.at(i) = std::max(widths.at(i), character_count(row[i]));

    std::string text;
    for (const auto& row : rows) {
        std::string line;
        for (std::size_t i = 0; i < row.size(); ++i) {
            const std::string padding(widths[i] - character_count(row[i]), ' ');
            line += "  " + (alignments[i] == 'r' ? padding + row[i] : row[i] + padding);
        }
        text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
    }
    return text;
}

}  // namespace rigmill::cli
