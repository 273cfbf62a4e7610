#pragma once

#include "formats/common/format.h"

namespace rigmill::md3 {

/// Reads the lower, upper and head that the job's file is one of, and hangs each on the tag of the
/// one before. At rest the player stands. A TORSO_ or LEGS_ clip moves only that half, so that the
/// two can be played together as in the game.
Scene read_player(const ReadJob& job);

}  // namespace rigmill::md3
