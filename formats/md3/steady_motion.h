#pragma once

#include <optional>
#include <vector>

#include "lib/anim/uv_motion.h"

namespace rigmill::md3 {

/// A motion in the terms of a shader. Rates are per second.
struct SteadyMotion {
    float degrees = 0;  ///< About the middle of the image, before the scroll.
    Vec2 scroll{0};
    std::vector<Vec2> frames;  ///< For a flip-book, the offset of each.
    double fps = 0;
};

/// Nothing if the motion changes its pace, or does what a shader cannot. The map must rest plainly.
std::optional<SteadyMotion> as_steady(const UvMotion& motion, double ticks_per_second);

}  // namespace rigmill::md3
