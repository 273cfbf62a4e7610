#pragma once

#include <optional>
#include <span>

#include "formats/side/ranges/read.h"

// The kinds of list that read_range_list chooses among. Text is UTF-8, and each function gives
// nothing if the text is not of its kind.
namespace rigmill::ranges {

using Lines = std::span<const std::string_view>;

/// The XML of the XNA content pipelines.
std::optional<RangeList> read_xml_list(std::string_view text);

/// One key and value a line: Unity's .meta, Godot's .import, and pairs of #define lines.
std::optional<RangeList> read_keyed_list(Lines lines);

/// Columns under a line that names them.
std::optional<RangeList> read_table(Lines lines, Diagnostics& diagnostics);

/// A range on each line that has one, amid prose, comments or code.
RangeList read_line_list(Lines lines, Diagnostics& diagnostics);

/// The range on a line without comment leader, if it holds one rather than prose with numbers.
std::optional<Range> range_on_line(std::string_view line);

/// What a key or a column stands for, however it is spelt.
enum class Field { none, name, first, last, first_seconds, last_seconds, count, fps, loop };
Field field_named(std::string_view key);

/// A range whose fields come one by one.
class RangeRecord {
public:
    /// Throws an Error if the field needs a number and the text is none.
    void set(Field field, std::string_view text, const Location& where);
    bool has(Field field) const { return (fields_ >> static_cast<int>(field) & 1) != 0; }

    /// Nothing if it has neither end. Throws an Error if it has only one. Seconds win over frames.
    std::optional<Range> finish() const;

private:
    Range range_;
    double seconds_[2]{};
    double count_ = 0;
    unsigned fields_ = 0;
};

/// Whether `word`, in any letter case, is among `words`, which are lower case with blanks between.
bool is_one_of(std::string_view word, std::string_view words);

/// Without blanks and quotes around it.
std::string_view unquoted(std::string_view text);

}  // namespace rigmill::ranges
