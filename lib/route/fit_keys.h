#pragma once

#include <functional>

#include "lib/core/limits.h"
#include "lib/scene/clip.h"

// Few keys for a motion that is known at every tick.
namespace rigmill::route {

template <class T>
struct FittedKeys {
    Channel<T> keys;  ///< At whole ticks, from the first to the last. A jump takes one tick.
    float error = 0;  ///< The worst that was found, as a distance.
};

struct Fit {
    double last_tick = 0;
    float tolerance = 0;
    Limits limits;
};

FittedKeys<Vec3> fit_positions(const std::function<Vec3(double tick)>& position, const Fit& fit);

/// `reach` is how far away a point is whose movement counts as the error.
FittedKeys<Quat> fit_rotations(const std::function<Quat(double tick)>& rotation,
                               const std::function<float(double tick)>& reach, const Fit& fit);

}  // namespace rigmill::route
