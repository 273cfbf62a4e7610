#include "formats/side/ranges/skipped.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/side/ranges/line.h"
#include "lib/core/text.h"

namespace rigmill::ranges {
namespace {

/// "6O", "3l" and "60x" are, and "MD2" is not.
bool is_mistyped_number(std::string_view word) {
    const auto passes_for_digit = [](char c) {
        return is_digit(c) || std::string_view("OolIS?.,").find(c) != std::string_view::npos;
    };
    return !word.empty() && (is_digit(word[0]) || std::ranges::all_of(word, passes_for_digit));
}

/// "31-6O", "31 to", "walk31-60" or "31-end".
bool has_broken_pair(std::string_view line) {
    std::string spaced;
    for (std::size_t i = 0; i < line.size(); ++i) {
        const std::string_view rest = line.substr(i);
        const std::size_t dash = rest.starts_with("\u2013") || rest.starts_with("\u2014") ? 3
                                 : rest.starts_with("..")                                 ? 2
                                 : rest[0] == '-' || rest[0] == '~'                       ? 1
                                                                                          : 0;
        spaced += dash > 0 ? std::string_view(" to ") : rest.substr(0, 1);
        if (dash > 0) i += dash - 1;
    }
    const std::vector<std::string_view> words = split_words(spaced);
    for (std::size_t i = 1; i < words.size(); ++i) {
        if (words[i] != "to") continue;
        const std::string_view left = words[i - 1];
        const std::string_view right = i + 1 < words.size() ? words[i + 1] : std::string_view();
        const bool ends_in_digit = is_digit(left.back());
        if (ends_in_digit && (right.empty() || is_one_of(right, "end last"))) return true;
        if ((ends_in_digit || is_mistyped_number(left)) && is_mistyped_number(right) &&
            (ends_in_digit || is_digit(right[0])))
            return true;
    }
    return false;
}

}  // namespace

bool resembles_a_range(std::string_view line) {
    constexpr std::ptrdiff_t most_words = 4;
    if (std::ranges::count_if(split_words(line), has_letters) > most_words || states_a_fact(line))
        return false;
    const std::vector<Number> numbers = numbers_in(line);
    for (std::size_t i = 1; i < numbers.size(); ++i)
        if (!has_letters(text_between(line, numbers[i - 1], numbers[i]))) return true;
    return has_broken_pair(line);
}

void warn_of_doubtful_line(Lines lines, std::size_t number, Diagnostics& diagnostics) {
    diagnostics.warn(
        "doubtful-range", at_line(number),
        quoted_line(lines[number - 1]) + " looks like a range but is none, and is left out",
        "write it as NAME FIRST-LAST, or start the line with # to have it ignored");
}

void note_skipped_lines(Lines lines, const std::vector<std::size_t>& numbers,
                        Diagnostics& diagnostics) {
    if (numbers.empty()) return;
    const std::string first = quoted_line(lines[numbers[0] - 1]);
    diagnostics.note("skipped-line", at_line(numbers[0]),
                     numbers.size() == 1
                         ? "skipped a line that is no range: " + first
                         : fmt::format("skipped {} lines that are no ranges, from {} to line {}",
                                       numbers.size(), first, numbers.back()));
}

}  // namespace rigmill::ranges
