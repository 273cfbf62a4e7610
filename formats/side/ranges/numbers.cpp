#include "formats/side/ranges/numbers.h"

#include <algorithm>
#include <string>

#include "formats/side/ranges/labels.h"
#include "formats/side/ranges/words.h"
#include "lib/core/text.h"

namespace rigmill::ranges {

std::vector<Number> numbers_in(std::string_view line) {
    const auto is_word_part_at = [&](std::size_t at) {
        return at < line.size() && (is_letter(line[at]) || is_digit(line[at]) || line[at] == '_');
    };
    const auto digits_from = [&](std::size_t at) {
        while (at < line.size() && is_digit(line[at])) ++at;
        return at;
    };
    std::vector<Number> numbers;
    for (std::size_t start = 0, end = 0; start < line.size(); start = std::max(end, start + 1)) {
        end = digits_from(start);
        if (end == start) continue;
        if (end + 1 < line.size() && line[end] == '.' && is_digit(line[end + 1]))
            end = digits_from(end + 1);
        const std::optional<double> value = parse_number(line.substr(start, end - start));
        const std::string_view suffix = leading_letters(line.substr(end));
        const bool ends_well =
            (suffix.empty() || unit_named(suffix)) && !is_word_part_at(end + suffix.size());
        if (value && ends_well && (start == 0 || !is_word_part_at(start - 1)))
            numbers.push_back({*value, start, end});
    }
    return numbers;
}

std::string_view text_between(std::string_view line, const Number& first, const Number& last) {
    return line.substr(first.end, last.start - first.end);
}

Joint joint_between(std::string_view line, const Number& first, const Number& last) {
    std::string_view gap = text_between(line, first, last);
    if (const std::string_view word = leading_letters(trim(gap)); unit_named(word))
        gap.remove_prefix(gap.find(word) + word.size());
    std::string sign = to_lower(gap);
    std::erase_if(sign, is_space);
    if (is_one_of(sign,
                  "- -- \u2013 \u2014 \u2212 ~ \u301C \uFF5E .. ... \u2026 -> => \u2192 to toframe "
                  "thru through until till bis ,y="))
        return Joint::dash;

    const std::string_view before = line.substr(0, first.start);
    const std::size_t previous = before.find_last_not_of(' ');
    const bool starts_cell =
        previous == std::string_view::npos ||
        std::string_view(",;\t=:|([{").find(before[previous]) != std::string_view::npos;
    if (sign == "," || sign == ";" || sign == "|" ||
        (sign.empty() && gap.find('\t') != std::string_view::npos))
        return starts_cell ? Joint::cells : sign.empty() ? Joint::blank : Joint::comma;
    if (is_one_of(sign, "\",\" \";\"")) return Joint::cells;
    return sign.empty() ? Joint::blank : Joint::none;
}

std::string_view leading_letters(std::string_view text) {
    return {text.begin(), std::ranges::find_if_not(text, is_letter)};
}

}  // namespace rigmill::ranges
