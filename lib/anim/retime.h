#pragma once

#include <span>

#include "lib/core/diagnostic.h"
#include "lib/core/limits.h"
#include "lib/scene/scene.h"

namespace rigmill {

/// The same motion at another tick rate. Ticks may become fractions.
void change_rate(Clip& clip, double ticks_per_second);

/// Moves each key to the nearest whole tick. Keys that land on one tick become one key, with the
/// value that the channel had there, or with the last of their steps. Holds and events may still
/// lie between ticks. Returns how many keys that removed.
std::size_t round_ticks(Clip& clip);

/// Gives every channel that has keys a key at each of the ascending ticks, and no other.
void resample(Clip& clip, std::span<const double> ticks);

/// Applied in this order. Each leaves things as they are at its default.
struct RetimeOptions {
    double speed = 1;
    double ticks_per_second = 0;  ///< With it, every key but a hold is at a whole tick.
    double bake_fps = 0;          ///< Keys at even steps, and at the end.
    Limits limits;
};

/// Reports colliding keys, and how far any rounding or baking moved the model.
void retime_clip(Scene& scene, Index clip, const RetimeOptions& options, Diagnostics& diagnostics);

/// The same for several clips, going over the vertices only once.
void retime_clips(Scene& scene, std::span<const Index> clips, const RetimeOptions& options,
                  Diagnostics& diagnostics);

}  // namespace rigmill
