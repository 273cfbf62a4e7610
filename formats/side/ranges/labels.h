#pragma once

#include <optional>
#include <string_view>

#include "lib/anim/range.h"

namespace rigmill::ranges {

enum class Field {
    unknown,
    remark,  ///< Known to say nothing of the range, as a row's number or a description.
    name,
    first,
    last,
    length,
    span,  ///< Both ends, or else a length: "frames" heads either.
    fps,
    loop
};

constexpr bool is_amount(Field field) {
    return field == Field::first || field == Field::last || field == Field::length ||
           field == Field::span;
}

enum class Unit { unstated, frames, ticks, seconds, milliseconds };

/// What a key or a column stands for, and what its numbers count.
struct Label {
    Field field = Field::unknown;
    Unit unit = Unit::unstated;
};

/// However it is spelt: "StartFrame", "start (s)", "duration_ms".
Label label_named(std::string_view key);

/// Of a word after a number, such as "s" or "ticks".
std::optional<Unit> unit_named(std::string_view word);

/// Says what the ends count, unless the range says so itself. Frames are left to the options.
void apply_unit(Range& range, Unit unit);

}  // namespace rigmill::ranges
