#pragma once

#include <span>

#include "lib/core/diagnostic.h"
#include "lib/core/limits.h"
#include "lib/scene/clip.h"

namespace rigmill {

/// One loop, without a name, in which all the clips play at once. No two may move the same node or
/// mesh. Each repeats a whole number of times, so the loop is made one to four times as long as the
/// longest, and what still does not fit is sped up or slowed down by at most an eighth, with a
/// note.
Clip played_together(std::span<const Clip> clips, Diagnostics& diagnostics,
                     const Limits& limits = {});

}  // namespace rigmill
