#include <algorithm>

#include <fmt/core.h>

#include "formats/side/ranges/spellings.h"
#include "lib/core/text.h"

namespace rigmill::ranges {

bool is_one_of(std::string_view word, std::string_view words) {
    return std::ranges::count(split_words(words), to_lower(word)) > 0;
}

Field field_named(std::string_view key) {
    std::string word;
    for (const char c : key)
        if (is_letter(c)) word += to_lower(c);
    if (is_one_of(word, "name clip clipname anim animation animname animationname action sequence"))
        return Field::name;
    if (is_one_of(word, "first start begin from firstframe startframe beginframe framestart"))
        return Field::first;
    if (is_one_of(word, "last end stop to lastframe endframe stopframe frameend"))
        return Field::last;
    if (is_one_of(word, "starttime starttimeseconds startseconds")) return Field::first_seconds;
    if (is_one_of(word, "endtime endtimeseconds endseconds")) return Field::last_seconds;
    if (is_one_of(word, "count framecount numframes")) return Field::count;
    if (is_one_of(word, "fps framerate")) return Field::fps;
    if (is_one_of(word, "loop loops looping looptime loopmode")) return Field::loop;
    return Field::none;
}

std::string_view unquoted(std::string_view text) {
    text = trim(text);
    if (text.size() >= 2 && (text[0] == '"' || text[0] == '\'') && text.back() == text[0])
        return text.substr(1, text.size() - 2);
    return text;
}

void RangeRecord::set(Field field, std::string_view text, const Location& where) {
    text = unquoted(text);
    if (field == Field::none || text.empty()) return;
    if (fields_ == 0) range_.where = where;
    fields_ |= 1u << static_cast<int>(field);

    const auto number = [&] {
        if (const std::optional<double> value = parse_number(text)) return *value;
        throw Error("bad-range", where, fmt::format("expected a number but found '{}'", text));
    };
    switch (field) {
        case Field::name: range_.name = text; break;
        case Field::first: range_.first = number(); break;
        case Field::last: range_.last = number(); break;
        case Field::first_seconds: seconds_[0] = number(); break;
        case Field::last_seconds: seconds_[1] = number(); break;
        case Field::count: count_ = number(); break;
        case Field::fps: range_.playback_fps = std::max(number(), 0.0); break;
        default:
            // Unity has two keys for it, of which one may say no.
            if (!is_one_of(text, "0 no n false once noloop"))
                range_.playback = text == "2" ? Playback::ping_pong : Playback::loop;
            else if (range_.playback == Playback::unspecified)
                range_.playback = Playback::once;
    }
}

std::optional<Range> RangeRecord::finish() const {
    Range range = range_;
    if (has(Field::first_seconds) && has(Field::last_seconds)) {
        range.first = seconds_[0];
        range.last = seconds_[1];
        range.unit = RangeUnit::seconds;
    } else if (has(Field::first) && !has(Field::last) && has(Field::count)) {
        range.last = range.first + count_ - 1;
    } else if (!has(Field::first) || !has(Field::last)) {
        if (!has(Field::first) && !has(Field::last) && !has(Field::first_seconds) &&
            !has(Field::last_seconds))
            return std::nullopt;
        throw Error("bad-range", range.where,
                    fmt::format("the range '{}' has only one end", range.name));
    }
    return range;
}

}  // namespace rigmill::ranges
