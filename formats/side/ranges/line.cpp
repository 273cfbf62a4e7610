#include <algorithm>

#include "formats/side/ranges/spellings.h"
#include "lib/core/text.h"

// Finds the range on one line, and tells it from prose that happens to hold numbers.
namespace rigmill::ranges {
namespace {

struct Number {
    double value;
    std::size_t start;
    std::size_t end;
};

/// What joins two numbers, from the surest sign of a range to the weakest.
enum class Joint { dash, cells, comma, blank, none };

/// Those that stand alone: not the 2 of "anim2".
std::vector<Number> numbers_in(std::string_view line) {
    const auto is_word_part = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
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
        const bool has_suffix =
            end < line.size() && is_word_part(line[end]) &&
            (line[end] != 's' || (end + 1 < line.size() && is_word_part(line[end + 1])));
        if (value && !has_suffix && (start == 0 || !is_word_part(line[start - 1])))
            numbers.push_back({*value, start, end});
    }
    return numbers;
}

Joint joint_between(std::string_view line, const Number& first, const Number& last) {
    const std::string_view gap = line.substr(first.end, last.start - first.end);
    std::string sign = to_lower(gap);
    std::erase_if(sign, is_space);
    if (sign.starts_with('s')) sign.erase(0, 1);
    if (is_one_of(sign, "- -- \u2013 \u2014 \u2212 ~ \u301C \uFF5E .. ... -> to thru through ,y="))
        return Joint::dash;

    const std::string_view before = line.substr(0, first.start);
    const std::size_t previous = before.find_last_not_of(' ');
    const bool starts_cell =
        previous == std::string_view::npos ||
        std::string_view(",;\t=:|([{").find(before[previous]) != std::string_view::npos;
    if (sign == "," || sign == ";" || sign == "|" ||
        (sign.empty() && gap.find('\t') != std::string_view::npos))
        return starts_cell ? Joint::cells : sign.empty() ? Joint::blank : Joint::comma;
    return sign.empty() ? Joint::blank : Joint::none;
}

std::string_view without_punctuation(std::string_view text) {
    constexpr std::string_view punctuation = " \t-=:;,.|\"'[]{}/*#>";
    const std::size_t start = text.find_first_not_of(punctuation);
    if (start == std::string_view::npos) return {};
    return text.substr(start, text.find_last_not_of(punctuation) - start + 1);
}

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
    for (;;) {
        text = without_punctuation(text);
        const std::string_view word = text.substr(0, text.find_first_of(" \t,;:)"));
        if (is_one_of(word, "s sec secs second seconds"))
            range.unit = RangeUnit::seconds;
        else if (is_one_of(word, "ticks"))
            range.unit = RangeUnit::ticks;
        else if (is_one_of(word, "loop noloop") &&
                 (word.size() < text.size() || !range.name.empty()))
            range.playback = is_one_of(word, "loop") ? Playback::loop : Playback::once;
        else if (!is_one_of(word, "frames"))
            return text;
        text.remove_prefix(word.size());
    }
}

bool is_prose(std::string_view line, const Number& first, const Number& last, Joint joint) {
    const auto is_year = [](const Number& n) {
        return n.value >= 1980 && n.value < 2100 && n.end - n.start == 4;
    };
    const std::string lower = to_lower(line);
    const auto says = [&](const char* part) { return lower.find(part) != std::string::npos; };
    const std::string_view after = line.substr(last.end);
    const bool is_chained = after.size() > 1 &&
                            (after[0] == '-' || after[0] == '.' || after[0] == '/') &&
                            is_digit(after[1]);
    const bool is_notice = is_year(first) && (says("copyright") || says("(c)") || says("\u00A9") ||
                                              last.value < first.value);
    if (is_chained || is_notice || says("://") || says("www.")) return true;

    const std::string_view before = name_before(line.substr(0, first.start));
    const std::vector<std::string_view> following = split_words(without_punctuation(after));
    const std::size_t words = split_words(before).size();
    if (!following.empty() &&
        is_one_of(
            without_punctuation(following[0]),
            "fps polys polygons tris triangles verts vertices faces bones joints pixels kb mb"))
        return true;
    if (is_one_of(before,
                  "total version size polys polygons tris triangles verts vertices faces date") ||
        starts_with_ignoring_case(before, "total "))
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

}  // namespace

std::optional<Range> range_on_line(std::string_view line) {
    if (const std::size_t call = to_lower(line).find("extractanimseq"); call != std::string::npos)
        return blitz_range(line, call);

    line = without_list_number(line);
    const std::vector<Number> numbers = numbers_in(line);
    Joint best = Joint::none;
    std::size_t at = 0;
    for (std::size_t i = 0; i + 1 < numbers.size() && best > Joint::cells; ++i) {
        const Joint joint = joint_between(line, numbers[i], numbers[i + 1]);
        // In "Death 2 - 40-52" the range is the tighter pair.
        const bool ends_a_name =
            joint == Joint::dash && numbers[i].start > 0 && i + 2 < numbers.size() &&
            joint_between(line, numbers[i + 1], numbers[i + 2]) == Joint::dash &&
            is_space(line[numbers[i].end]);
        if (joint >= best || ends_a_name) continue;
        best = joint;
        at = i;
    }
    // Of three bare numbers, nobody can say which are the ends.
    if (best == Joint::none ||
        (best == Joint::blank && numbers.size() > 2 && at + 2 < numbers.size() &&
         joint_between(line, numbers[at + 1], numbers[at + 2]) == Joint::blank))
        return std::nullopt;
    const Number& first = numbers[at];
    const Number& last = numbers[at + 1];
    if (is_prose(line, first, last, best)) return std::nullopt;

    Range range{std::string(name_before(line.substr(0, first.start))), first.value, last.value};
    const std::string_view after = take_qualifiers(line.substr(last.end), range);
    if (range.name.empty() || (is_slot(range.name) && !after.empty()))
        range.name = without_punctuation(after.substr(after.starts_with(')') ? 1 : 0));
    return range;
}

}  // namespace rigmill::ranges
