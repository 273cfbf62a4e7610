#pragma once

#include "lib/scene/scene.h"

namespace rigmill {

/// The stretch between two ticks as a clip that starts at 0. Every channel is sampled at both ends,
/// so the result equals the source at every instant.
Clip cut_clip(const Clip& source, double first_tick, double last_tick);

/// Makes it play backwards.
void reverse_clip(Clip& clip);

}  // namespace rigmill
