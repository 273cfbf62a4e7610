#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/side/ranges/quake3.h"
#include "lib/anim/range.h"

namespace rigmill::ranges {

struct RangeList {
    std::vector<Range> ranges;
    std::string source_clip;  ///< What the list says that it is for, if anything: a name or "#N".
};

/// Reads a list in any spelling and encoding. It warns of what looks like a range and is none, and
/// notes the other lines that it skips. `part` matters only to a Quake III player's list. Throws an
/// Error if there is no range in it.
RangeList read_range_list(std::string_view file, int codepage, PlayerPart part,
                          Diagnostics& diagnostics);

/// Reads "NAME=A-B" as the command line gives it; B may be "end" or left out. Throws a usage Error.
Range parse_range_argument(std::string_view argument);

}  // namespace rigmill::ranges
