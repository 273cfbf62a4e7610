#pragma once

#include <vector>

#include "lib/scene/clip.h"

// A stepped channel of a node or a mesh has a "hold" before each jump: a key that repeats the old
// value a moment earlier, so that linear blending shows the jump. Holds are only a way of writing.
// Code that moves or counts keys takes them out first, and puts new ones in afterwards.
namespace rigmill {

/// How many ticks before its jump a hold lies: one, at D3DX's rate.
constexpr double hold_ticks(double ticks_per_second) {
    return ticks_per_second / 4800;
}

/// Whether a change that takes so many ticks is a jump to the eye: a millisecond at most.
constexpr bool is_instant(double ticks, double ticks_per_second) {
    return ticks * 1000 <= ticks_per_second;
}

/// Whether any node or mesh has a stepped channel that changes its value.
bool has_jumps(const Clip& clip);

/// Leaves the steps alone, each of which lasts until the next. A channel that glides although it
/// is marked as stepped loses the mark. The clip is not fit to sample until add_holds.
void drop_holds(Clip& clip);
void drop_holds(Track& track, double ticks_per_second);

/// Turns bare steps into a valid clip or track.
void add_holds(Clip& clip);
void add_holds(Track& track, double ticks_per_second);

/// For formats that have only whole ticks: each jump becomes a glide over the tick before it.
void widen_jumps_to_a_tick(Clip& clip);

/// Changes what the ticks mean, and so the speed. Jumps stay as sharp as they were.
void set_tick_rate(Clip& clip, double ticks_per_second);

/// As key_ticks, without the holds.
std::vector<double> ticks_without_holds(const Clip& clip);

}  // namespace rigmill
