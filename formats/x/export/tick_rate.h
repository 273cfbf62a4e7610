#pragma once

#include <span>

#include "lib/scene/clip.h"

namespace rigmill::x {

/// Players take one rate for the whole file, and it and all ticks are whole numbers. This is the
/// lowest multiple of the clips' rates at which every key falls on a tick, or failing that a rate
/// at which rounding is negligible. Throws an Error if a clip is too long for any.
double common_tick_rate(std::span<const Clip* const> clips);

}  // namespace rigmill::x
