#include "cli/lint/outline.h"

#include <algorithm>
#include <charconv>

#include <fmt/core.h>

#include "formats/side/act/vocabulary.h"
#include "lib/core/text.h"

namespace rigmill::lint {
namespace {

/// Wine ends a section's name at the last ']' of the line, even if that is in a comment.
std::string_view name_before_comment(IniReport& report, const ini::Line& heading) {
    const std::size_t close = heading.name.find(']');
    if (close == std::string_view::npos || !trim(heading.name.substr(close + 1)).starts_with(';'))
        return heading.name;
    const std::string_view comment =
        trim(heading.text.substr(heading.name.data() + close + 1 - heading.text.data()));
    report.add("unread-section", {&heading, comment},
               "under Wine this comment is part of the section's name, because it has a ']'",
               "put the comment on a line of its own",
               lift_comment(report.document(), heading, comment));
    return trim(heading.name.substr(0, close));
}

std::vector<Index> numbers_in(std::string_view name) {
    constexpr std::uint64_t largest = 0x7FFFFFFF;
    std::vector<Index> numbers;
    for (std::size_t i = 0; i < name.size(); ++i) {
        if (!is_digit(name[i])) continue;
        if (i == 0 || !is_digit(name[i - 1])) numbers.push_back(0);
        numbers.back() = static_cast<Index>(
            std::min(numbers.back() * std::uint64_t{10} + (name[i] - '0'), largest));
    }
    return numbers;
}

/// Nearly every name takes this path, which allocates nothing.
std::optional<Slot> exact_slot(std::string_view name, std::string_view pattern) {
    Slot slot{pattern};
    for (const char wanted : pattern) {
        if (name.empty()) return std::nullopt;
        if (wanted != '#') {
            if (to_lower(name.front()) != to_lower(wanted)) return std::nullopt;
            name.remove_prefix(1);
            continue;
        }
        std::int32_t number = 0;
        const auto [end, failure] = std::from_chars(name.data(), name.data() + name.size(), number);
        const std::size_t digits = end - name.data();
        if (failure != std::errc() || name.front() == '-' || (digits > 1 && name.front() == '0'))
            return std::nullopt;
        (slot.item == no_index ? slot.item : slot.part) = number;
        name.remove_prefix(digits);
    }
    return name.empty() ? std::optional(slot) : std::nullopt;
}

std::size_t numbers_wanted(std::string_view pattern) {
    return std::ranges::count(pattern, '#');
}

Slot slot_with(std::string_view pattern, std::vector<Index> numbers) {
    numbers.resize(numbers_wanted(pattern), 0);
    numbers.resize(2, no_index);
    return {pattern, numbers[0], numbers[1]};
}

/// A pattern matches by all its letters, or by those after its last point, as "SetName" does.
std::optional<std::string_view> nearest_pattern(const std::string& letters,
                                                std::span<const std::string_view> patterns) {
    std::vector<std::string> candidates;
    for (const std::string_view pattern : patterns) {
        candidates.push_back(letters_of(pattern));
        candidates.push_back(letters_of(pattern.substr(pattern.rfind('.') + 1)));
    }
    const auto close = nearest_match(letters, candidates);
    if (!close) return std::nullopt;
    return patterns[(std::ranges::find(candidates, *close) - candidates.begin()) / 2];
}

}  // namespace

std::vector<Block> blocks_of(IniReport& report) {
    const std::span<const ini::Line> lines = report.document().lines();
    std::vector<Block> blocks{{.lines = lines.first(0)}};
    for (std::size_t i = 0; i < lines.size(); ++i) {
        const ini::Line& line = lines[i];
        if (line.kind == ini::Line::Kind::section)
            blocks.push_back({&line, name_before_comment(report, line), lines.subspan(i + 1, 0)});
        else if (line.kind == ini::Line::Kind::stray && line.name.starts_with('['))
            blocks.push_back({&line, trim(line.name.substr(1)), lines.subspan(i + 1, 0)});
        else
            blocks.back().lines = {blocks.back().lines.data(), blocks.back().lines.size() + 1};
    }
    return blocks;
}

void report_repeated_block(IniReport& report, const Block& repeat, const Block& first) {
    report.add("duplicate-key", repeat.spot(),
               fmt::format("[{}] is repeated; the game reads only the one on line {}",
                           report.document().decode(repeat.name), first.heading->number));
}

std::string Slot::spelt() const {
    return act::spell(pattern, item, part);
}

std::optional<Meant> interpret(std::string_view name, std::span<const std::string_view> patterns) {
    for (const std::string_view pattern : patterns)
        if (const auto slot = exact_slot(name, pattern)) return Meant{*slot};

    const std::string letters = letters_of(name);
    if (letters.empty()) return std::nullopt;
    std::vector<Index> numbers = numbers_in(name);
    for (const std::string_view pattern : patterns)
        if (numbers.size() == numbers_wanted(pattern) && letters == letters_of(pattern))
            return Meant{slot_with(pattern, std::move(numbers)), Meant::Spelling::punctuation};
    const auto pattern = nearest_pattern(letters, patterns);
    if (!pattern) return std::nullopt;
    return Meant{slot_with(*pattern, std::move(numbers)), Meant::Spelling::misspelt};
}

std::string letters_of(std::string_view text) {
    std::string letters;
    letters.reserve(text.size());
    for (const char c : text)
        if (is_letter(c)) letters += to_lower(c);
    return letters;
}

Tally tally(std::span<const Index> present, Index first, std::optional<Index> count) {
    Tally result;
    result.is_off_by_one = !present.empty() && present.size() == count &&
                           present.front() == 1 - first && present.back() == *count - first;
    if (!count || result.is_off_by_one) {
        result.counted.assign(present.begin(), present.end());
        return result;
    }
    const Index end = first + *count;
    Index expected = first;
    for (const Index number : present) {
        if (number < first || number >= end) {
            result.uncounted.push_back(number);
            continue;
        }
        if (number > expected) result.gaps.emplace_back(expected, number - 1);
        result.counted.push_back(number);
        expected = number + 1;
    }
    if (expected < end) result.gaps.emplace_back(expected, end - 1);
    return result;
}

std::string spell_run(std::string_view pattern, std::pair<Index, Index> run) {
    const std::string first = act::spell(pattern, run.first);
    return run.first == run.second ? first : first + " to " + act::spell(pattern, run.second);
}

}  // namespace rigmill::lint
