#pragma once

#include <string>
#include <vector>

#include "formats/3ds/document.h"

namespace rigmill::tds {

/// The kinds of thing below `chunk` that a scene does not hold, apart from the editor's own state,
/// such as its viewports.
std::vector<std::string> unmodelled_in(const Chunk& chunk);

/// Whether it is a track with motion of a kind that a clip does not hold.
bool is_unmodelled_motion(const Chunk& chunk);

}  // namespace rigmill::tds
