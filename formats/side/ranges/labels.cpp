#include "formats/side/ranges/labels.h"

#include <algorithm>
#include <string>

#include "formats/side/ranges/words.h"
#include "lib/core/text.h"

namespace rigmill::ranges {
namespace {

constexpr std::pair<Field, std::string_view> field_words[] = {
    {Field::name,
     "name clip clipname anim animation animname animationname action actionname sequence "
     "sequencename take takename motion label title nom nombre nome \u540D\u524D \u540D\u79F0"},
    {Field::first,
     "first start starts begin begins beginning from in offset anfang beginn von d\u00E9but "
     "inicio \u958B\u59CB \u5F00\u59CB"},
    {Field::last, "last end ends stop to out until finish ende bis fin \u7D42\u4E86 \u7ED3\u675F"},
    {Field::length,
     "count length len duration dur num numberof nb l\u00E4nge dauer dur\u00E9e longueur"},
    {Field::span, "range span interval"},
    {Field::fps, "fps framerate framespersecond"},
    {Field::loop, "loop loops looped looping looptime loopmode isloop islooping repeat cyclic"},
    {Field::remark,
     "id no nr n number index idx row slot note notes remark remarks comment comments "
     "description desc info details category group type tag tags file author status confidence"},
};

/// Longer words first, since they are looked for at either end of a label.
constexpr std::pair<std::string_view, Unit> unit_words[] = {{"milliseconds", Unit::milliseconds},
                                                            {"millis", Unit::milliseconds},
                                                            {"msec", Unit::milliseconds},
                                                            {"seconds", Unit::seconds},
                                                            {"second", Unit::seconds},
                                                            {"secs", Unit::seconds},
                                                            {"sec", Unit::seconds},
                                                            {"ms", Unit::milliseconds},
                                                            {"ticks", Unit::ticks},
                                                            {"tick", Unit::ticks},
                                                            {"keyframe", Unit::frames},
                                                            {"frames", Unit::frames},
                                                            {"frame", Unit::frames},
                                                            {"time", Unit::seconds}};

Field field_of_word(std::string_view word) {
    for (const auto& [field, words] : field_words)
        if (is_one_of(word, words)) return field;
    return Field::unknown;
}

/// Takes one unit off either end of the word.
std::optional<Unit> take_unit(std::string_view& word) {
    for (const auto& [name, unit] : unit_words) {
        if (!word.ends_with(name)) continue;
        word.remove_suffix(name.size());
        if (word.size() > 4 && word.ends_with("in") && field_of_word(word) == Field::unknown)
            word.remove_suffix(2);
        return unit;
    }
    for (const auto& [name, unit] : unit_words) {
        if (!word.starts_with(name)) continue;
        word.remove_prefix(name.size());
        return unit;
    }
    return std::nullopt;
}

}  // namespace

Label label_named(std::string_view key) {
    constexpr std::size_t longest_label = 64;
    if (key.size() > longest_label) return {};
    std::string letters;
    for (const char c : key)
        if (is_name_letter(c)) letters += to_lower(c);
    if (letters.empty()) return {Field::remark};

    // The s of "start (s)" is a unit, and that of "starts" or "frame(s)" is not.
    Label label;
    std::string_view word = letters;
    if (word.size() > 1 && word.ends_with('s') && !word.ends_with("frames") &&
        !is_name_letter(key[key.find_last_of("sS") - 1])) {
        label.unit = Unit::seconds;
        word.remove_suffix(1);
    }
    while ((label.field = field_of_word(word)) == Field::unknown && !word.empty()) {
        const std::optional<Unit> unit = take_unit(word);
        if (!unit) return {};
        if (label.unit == Unit::unstated) label.unit = *unit;
    }
    if (word.empty()) label.field = Field::span;
    return label.unit == Unit::unstated || is_amount(label.field) ? label : Label();
}

std::optional<Unit> unit_named(std::string_view word) {
    if (is_one_of(word, "s \u79D2")) return Unit::seconds;
    if (is_one_of(word, "f")) return Unit::frames;
    for (const auto& [name, unit] : unit_words)
        if (name != "time" && equals_ignoring_case(word, name)) return unit;
    return std::nullopt;
}

void apply_unit(Range& range, Unit unit) {
    if (range.unit || unit == Unit::unstated || unit == Unit::frames) return;
    range.unit = unit == Unit::ticks ? RangeUnit::ticks : RangeUnit::seconds;
    if (unit != Unit::milliseconds) return;
    range.first /= 1000;
    range.last /= 1000;
}

}  // namespace rigmill::ranges
