#include "formats/side/ranges/record.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/side/ranges/line.h"
#include "formats/side/ranges/words.h"
#include "lib/core/text.h"

namespace rigmill::ranges {
namespace {

bool is_time(Unit unit) {
    return unit == Unit::seconds || unit == Unit::milliseconds;
}

}  // namespace

RangeRecord::Amount RangeRecord::amount_of(std::string_view text, Unit unit,
                                           const Location& where) {
    const std::size_t end = text.find_last_of("0123456789") + 1;
    const std::optional<Unit> own_unit = unit_named(trim(text.substr(end)));
    std::string number(own_unit ? text.substr(0, end) : text);
    unit = own_unit.value_or(unit);

    if (const std::size_t comma = number.find(','); comma != std::string::npos) {
        if (number.size() - comma == 4 && number[0] != '0' && unit != Unit::seconds)
            throw Error("bad-range", where,
                        fmt::format("the comma in '{}' may mark thousands or decimals", text),
                        "write the number without it, or with a point");
        number[comma] = '.';
    }
    const std::optional<double> value = parse_number(number);
    if (!value) throw Error("bad-range", where, "expected a number but found " + quoted_line(text));
    return unit == Unit::milliseconds ? Amount{*value / 1000, Unit::seconds} : Amount{*value, unit};
}

void RangeRecord::set(Label label, std::string_view text, const Location& where) {
    text = unquoted(text);
    if (label.field == Field::unknown || label.field == Field::remark || text.empty()) return;
    if (range_.where == Location()) range_.where = where;
    switch (label.field) {
        case Field::name: range_.name = text; break;
        case Field::span: set_span(label.unit, text, where); break;
        case Field::loop: set_loop(text); break;
        case Field::fps:
            range_.playback_fps = std::max(amount_of(text, Unit::seconds, where).value, 0.0);
            break;
        default:
            // A length often stands beside the ends as a remark, in any form.
            if (label.field != Field::length || !has_both_ends() || parse_number(text))
                set_amount(label.field, amount_of(text, label.unit, where));
    }
}

void RangeRecord::set_amount(Field field, Amount amount) {
    Ends& ends = is_time(amount.unit) ? times_ : counts_;
    (field == Field::first ? ends.first : field == Field::last ? ends.last : ends.length) = amount;
}

void RangeRecord::set_span(Unit unit, std::string_view text, const Location& where) {
    if (parse_number(text)) return set_amount(Field::length, amount_of(text, unit, where));
    std::string plain(text);
    if (is_time(unit) || std::ranges::count(plain, ',') > 1) std::ranges::replace(plain, ',', '.');
    std::optional<Range> span = range_on_line(plain);
    if (!span) return;
    apply_unit(*span, unit);
    const Unit stated = !span->unit                       ? Unit::unstated
                        : *span->unit == RangeUnit::ticks ? Unit::ticks
                                                          : Unit::seconds;
    set_amount(Field::first, {span->first, stated});
    set_amount(Field::last, {span->last, stated});
}

void RangeRecord::set_loop(std::string_view text) {
    // Unity has two keys for it, of which one may say no.
    if (!is_one_of(text, "0 no n false once noloop off none - nein non"))
        range_.playback =
            is_one_of(text, "2 pingpong ping-pong") ? Playback::ping_pong : Playback::loop;
    else if (range_.playback == Playback::unspecified)
        range_.playback = Playback::once;
}

bool RangeRecord::has(Label label) const {
    const Ends& ends = is_time(label.unit) ? times_ : counts_;
    return (label.field == Field::name && !range_.name.empty()) ||
           (label.field == Field::first && ends.first) || (label.field == Field::last && ends.last);
}

bool RangeRecord::has_both_ends() const {
    return (counts_.first || times_.first) &&
           (counts_.last || counts_.length || times_.last || times_.length);
}

Range RangeRecord::between(const Ends& ends) const {
    const Amount end = ends.last ? *ends.last : *ends.length;
    Range range = range_;
    range.first = ends.first->value;
    range.last = end.value;
    apply_unit(range, ends.first->unit);
    apply_unit(range, end.unit);
    if (ends.last) return range;
    if (end.value <= 0 && !range.unit)
        throw Error("bad-range", range.where,
                    fmt::format("the range '{}' has a length of {}", range.name, end.value));
    range.has_counted_end = !range.unit;
    range.last = range.first + end.value - (range.unit ? 0 : 1);
    return range;
}

std::optional<Range> RangeRecord::finish() const {
    if (times_.first && times_.last) return between(times_);
    if (counts_.first && counts_.last) return between(counts_);
    if (counts_.are_complete()) return between(counts_);
    if (times_.are_complete()) return between(times_);
    if (!counts_.first && !counts_.last && !times_.first && !times_.last) return std::nullopt;
    if (!has_both_ends())
        throw Error("bad-range", range_.where,
                    fmt::format("the range '{}' has only one end", range_.name));

    // In "0, 1.5 s" and under "start (s), end", one unit serves both.
    const Ends mixed{times_.first ? times_.first : counts_.first,
                     times_.last ? times_.last : counts_.last,
                     times_.length ? times_.length : counts_.length};
    const Amount bare = counts_.first  ? *counts_.first
                        : counts_.last ? *counts_.last
                                       : *counts_.length;
    const bool may_start_at_a_frame = counts_.first && !mixed.last && bare.value != 0;
    if (bare.unit == Unit::unstated && !may_start_at_a_frame) return between(mixed);
    throw Error("bad-range", range_.where,
                fmt::format("the range '{}' is partly in seconds, and partly not", range_.name),
                "give both numbers the same unit");
}

}  // namespace rigmill::ranges
