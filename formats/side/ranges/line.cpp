#include "formats/side/ranges/line.h"

#include <algorithm>
#include <utility>

#include "formats/side/ranges/record.h"
#include "formats/side/ranges/words.h"
#include "lib/core/text.h"

// Finds the range on one line, and tells it from prose that happens to hold numbers.
namespace rigmill::ranges {
namespace {

constexpr std::string_view counted_things =
    "fps polys polygons tris triangles verts vertices faces bones joints pixels kb mb";
constexpr std::string_view names_of_facts =
    "total version size polys polygons tris triangles verts vertices faces date";

/// "Walk animation: frames" gives "Walk".
std::string_view name_before(std::string_view text) {
    if (starts_with_ignoring_case(text, "#define")) text.remove_prefix(7);
    text = text.substr(0, text.find('{'));
    for (;;) {
        text = without_punctuation(text);
        if (text.ends_with('(')) text = trim(text.substr(0, text.size() - 1));
        const std::size_t last_word = text.find_last_of(" \t:(") + 1;
        const std::string_view word = text.substr(last_word);
        const bool is_filler = is_one_of(word, "frame frames from goes runs is are at") ||
                               (last_word > 0 && is_one_of(word, "animation anim range"));
        if (!is_filler || (last_word == 0 && !is_one_of(word, "frame frames from"))) return text;
        text = text.substr(0, last_word);
    }
}

/// Takes a leading unit and loop word off the text that follows the numbers.
std::string_view take_qualifiers(std::string_view text, Range& range) {
    for (const char* after_number = text.data();;) {
        text = without_punctuation(text);
        const std::string_view word = text.substr(0, text.find_first_of(" \t,;:)"));
        // Only a unit that touches its number can be told from a name such as "F" or "Tick".
        const bool touches = text.data() == after_number;
        const bool is_bracketed =
            word.starts_with('(') && text.substr(word.size()).starts_with(')');
        const std::optional<Unit> unit = unit_named(word.substr(is_bracketed ? 1 : 0));
        if (unit && (touches || is_bracketed ||
                     is_one_of(word, "s sec secs second seconds ms milliseconds ticks")))
            apply_unit(range, *unit);
        else if (is_one_of(word, "loop noloop") &&
                 (word.size() < text.size() || !range.name.empty()))
            range.playback = is_one_of(word, "loop") ? Playback::loop : Playback::once;
        else if (!is_one_of(word, "frames"))
            return text;
        text.remove_prefix(word.size());
    }
}

bool is_year(const Number& number) {
    return number.value >= 1980 && number.value < 2100 && number.end - number.start == 4;
}

bool is_prose(std::string_view line, const Number& first, const Number& last, Joint joint) {
    const std::string lower = to_lower(line);
    const auto says = [&](const char* part) { return lower.find(part) != std::string::npos; };
    const std::string_view after = line.substr(last.end);
    const bool is_chained =
        after.size() > 1 &&
        (after[0] == '-' || after[0] == '.' || after[0] == '/' || after[0] == ':') &&
        is_digit(after[1]);
    const bool is_notice = is_year(first) && (says("copyright") || says("(c)") || says("\u00A9") ||
                                              last.value < first.value);
    if (is_chained || is_notice || says("://") || says("www.")) return true;

    const std::string_view before = name_before(line.substr(0, first.start));
    const std::vector<std::string_view> following = split_words(without_punctuation(after));
    const std::size_t words = split_words(before).size();
    if (!following.empty() && is_one_of(without_punctuation(following[0]), counted_things))
        return true;
    if (is_one_of(before, names_of_facts) || starts_with_ignoring_case(before, "total "))
        return true;
    const bool runs_on = !following.empty() && is_letter(trim(after)[0]) && after[0] != '\t';
    if (joint == Joint::blank)
        return words > 3 || (words > 0 && runs_on && following.size() > 1) || following.size() > 6;
    return words > 6 || (words > 2 && runs_on && following.size() > 1);
}

/// `ExtractAnimSeq hero, 3, 15 ;walk` and `run=ExtractAnimSeq(hero,17,29)`.
std::optional<Range> blitz_range(std::string_view line, std::size_t call) {
    const std::size_t remark = std::min(line.find(';', call), line.size());
    const std::size_t arguments = std::min(line.find(',', call), remark);
    const std::vector<Number> numbers = numbers_in(line.substr(arguments, remark - arguments));
    if (numbers.size() < 2) return std::nullopt;
    const std::vector<std::string_view> variable =
        split_words(line.substr(0, std::min(call, line.find('='))));
    std::string_view name = without_punctuation(line.substr(remark));
    // A remark may go on to list stretches within the range.
    if (const std::vector<Number> inner = numbers_in(name); inner.size() > 1)
        name = without_punctuation(name.substr(0, inner[0].start));
    if (line.find('=') < call && !variable.empty()) name = variable.back();
    return Range{std::string(name), numbers[0].value, numbers[1].value};
}

/// "1. " and "2) ".
std::string_view without_list_number(std::string_view line) {
    const std::size_t digits = std::min(line.find_first_not_of("0123456789"), line.size());
    const std::string_view sign = line.substr(digits, 2);
    const bool is_numbered =
        digits > 0 && sign.size() == 2 && (sign[0] == '.' || sign[0] == ')') && is_space(sign[1]);
    return is_numbered ? trim(line.substr(digits + 2)) : line;
}

bool is_slot(std::string_view name) {
    return starts_with_ignoring_case(name, "anim") && name.size() > 4 &&
           std::ranges::all_of(name.substr(4), is_digit);
}

/// "walk: start 20, length 40" and {name = "walk", first = 20, last = 59}.
std::optional<Range> labelled_range(std::string_view line) {
    RangeRecord record;
    std::size_t label_start = line.size();
    std::size_t previous_end = 0;
    Unit unit = Unit::unstated;
    for (const Number& number : numbers_in(line)) {
        const std::string_view before =
            without_punctuation(line.substr(previous_end, number.start - previous_end));
        previous_end = number.end;
        // A label has one word or two, as "start frame" has.
        std::size_t start = before.find_last_of(" \t,;:({\"") + 1;
        if (start > 1 && label_named(before.substr(start)).field == Field::span)
            start = before.find_last_of(" \t,;:({\"", start - 2) + 1;
        const Label label = label_named(before.substr(start));
        if (label.field != Field::first && label.field != Field::last &&
            label.field != Field::length)
            continue;
        record.set(label, line.substr(number.start, number.end - number.start), {});
        unit = unit_named(leading_letters(trim(line.substr(number.end)))).value_or(unit);
        label_start =
            std::min(label_start, static_cast<std::size_t>(before.data() - line.data()) + start);
    }
    if (!record.has_both_ends()) return std::nullopt;

    std::string_view name = without_punctuation(line.substr(0, label_start));
    if (const std::size_t sign = name.find_first_of("=:");
        sign != std::string_view::npos &&
        is_one_of(without_punctuation(name.substr(0, sign)), "name"))
        name = without_punctuation(name.substr(sign));
    if (name.ends_with('(')) name = trim(name.substr(0, name.size() - 1));
    if (split_words(name).size() > 3) return std::nullopt;
    std::optional<Range> range = record.finish();
    range->name = name;
    if (unit != Unit::unstated && unit != Unit::frames &&
        std::exchange(range->has_counted_end, false))
        range->last += 1;
    apply_unit(*range, unit);
    return range;
}

}  // namespace

NumberPair likeliest_pair(std::string_view line, const std::vector<Number>& numbers) {
    NumberPair best;
    for (std::size_t i = 0; i + 1 < numbers.size() && best.joint > Joint::cells; ++i) {
        const Joint joint = joint_between(line, numbers[i], numbers[i + 1]);
        // In "Death 2 - 40-52" and "Death 2, 40-52" the range is the tighter pair.
        const bool ends_a_name =
            numbers[i].start > 0 && i + 2 < numbers.size() &&
            joint_between(line, numbers[i + 1], numbers[i + 2]) == Joint::dash &&
            (joint == Joint::dash ? is_space(line[numbers[i].end])
                                  : text_between(line, numbers[i + 1], numbers[i + 2]) == "-");
        if (joint < best.joint && !ends_a_name) best = {i, joint};
    }
    return best;
}

bool states_a_fact(std::string_view line) {
    const std::vector<Number> numbers = numbers_in(line);
    const auto is_dotted = [&](const Number& n) {
        return n.end + 1 < line.size() && line[n.end] == '.' && is_digit(line[n.end + 1]);
    };
    return std::ranges::any_of(numbers, is_year) || std::ranges::any_of(numbers, is_dotted) ||
           has_one_of(line, counted_things) || has_one_of(line, names_of_facts) ||
           has_one_of(line, "http https www scale rate tel phone copyright animmax");
}

std::optional<Range> range_on_line(std::string_view line) {
    if (const std::size_t call = to_lower(line).find("extractanimseq"); call != std::string::npos)
        return blitz_range(line, call);

    line = without_list_number(line);
    const std::vector<Number> numbers = numbers_in(line);
    const auto [at, joint] = likeliest_pair(line, numbers);
    if (joint == Joint::none) return labelled_range(line);
    // Of three bare numbers, nobody can say which are the ends.
    if (joint == Joint::blank && at + 2 < numbers.size() &&
        joint_between(line, numbers[at + 1], numbers[at + 2]) == Joint::blank)
        return std::nullopt;
    const Number& first = numbers[at];
    const Number& last = numbers[at + 1];
    if (is_prose(line, first, last, joint)) return std::nullopt;

    Range range{std::string(name_before(line.substr(0, first.start))), first.value, last.value};
    const std::string_view after = take_qualifiers(line.substr(last.end), range);
    if (range.name.empty() || (is_slot(range.name) && !after.empty()))
        range.name = without_punctuation(after.substr(after.starts_with(')') ? 1 : 0));
    return range;
}

}  // namespace rigmill::ranges
