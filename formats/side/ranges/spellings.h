#pragma once

#include <optional>

#include "formats/side/ranges/read.h"
#include "formats/side/ranges/words.h"

// The kinds of list that read_range_list chooses among. Text is UTF-8, and each function gives
// nothing, and reports nothing, if the text is not of its kind.
namespace rigmill::ranges {

/// The XML of the XNA content pipelines.
std::optional<RangeList> read_xml_list(std::string_view text);

/// Objects or arrays of any shape that names its ranges.
std::optional<RangeList> read_json_list(std::string_view text, Diagnostics& diagnostics);

/// One key and value a line: Unity's .meta, Godot's .import, YAML, INI, and pairs of #define lines.
std::optional<RangeList> read_keyed_list(Lines lines);

/// Columns under a line that names them. If the rows may be Quake III's, whose remarks name their
/// columns too, the heading must have separators and a column of names.
std::optional<RangeList> read_table(Lines lines, bool may_be_quake, Diagnostics& diagnostics);

/// The ranges on each line that has any, amid prose, comments or code.
RangeList read_line_list(Lines lines, Diagnostics& diagnostics);

}  // namespace rigmill::ranges
