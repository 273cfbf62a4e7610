#pragma once

#include <span>

#include "lib/scene/clip.h"

namespace rigmill {

/// The frames in a second where nothing says.
constexpr double assumed_fps = 30;

/// Gives that rate to clips whose ticks are evidently frame numbers, and which an assumed rate of
/// thousands would play in a blink. The new rate still counts as assumed.
void assume_usable_rate(std::span<Clip> clips);

}  // namespace rigmill
