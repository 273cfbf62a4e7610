#pragma once

#include <span>

#include "lib/scene/clip.h"

// Clips that play over and over, and side by side.
namespace rigmill {

/// D3DX's rate: fine enough that rounding keys to whole ticks, which .X needs, cannot be seen.
constexpr double ensemble_rate = 4800;

/// The whole number of runs of so many `seconds` that comes nearest to filling the total.
double repeats_in(double total_seconds, double seconds);

/// A length that whole runs of each of these nearly fill: one to four times the longest.
double common_length(std::span<const double> lengths);

/// As a fraction, the most that the speed of any must change for whole runs to fill the total.
double worst_speed_change(std::span<const double> lengths, double total_seconds);

/// A whole number of runs of the clip, stretched to last `seconds`, at whole ticks of
/// ensemble_rate.
Clip repeated_clip(Clip clip, double repeats, double seconds);

/// Adds the tracks and events of `part`, which must move nothing that `whole` does.
void play_along(Clip& whole, Clip part);

}  // namespace rigmill
