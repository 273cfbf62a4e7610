#pragma once

#include <any>
#include <vector>

#include "lib/scene/scene.h"

namespace rigmill {

/// Cuts stretches out of a clip, each in a time that depends on its own keys alone.
class ClipCutter {
public:
    explicit ClipCutter(Clip source);

    /// The stretch between two ticks as a clip that starts at 0, with the events on and between
    /// them. Every channel is sampled at both ends, so it equals the source at every instant.
    Clip cut(double first_tick, double last_tick) const;

private:
    Clip outline_;                    ///< The source without its keys and events.
    std::vector<std::any> channels_;  ///< Its keys, in the order in which map_channels visits.
    std::vector<ClipEvent> events_;
};

/// Makes it play backwards. An event after the last key comes to lie at the start.
void reverse_clip(Clip& clip);

}  // namespace rigmill
