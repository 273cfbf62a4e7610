#pragma once

#include <string_view>

#include "lib/scene/axes.h"

namespace rigmill {

/// Corrections for a model that was exported with other conventions than its format's.
struct Adjustments {
    float scale = 1;
    AxisMap axes;
    bool flip_winding = false;
    bool flip_normals = false;
    bool flip_v = false;

    bool operator==(const Adjustments&) const = default;
};

void adjust(Scene& scene, const Adjustments& adjustments);

/// Reads "x,z,-y": for each new axis, the old one that it is. Throws a usage Error.
AxisMap parse_axes(std::string_view text);

}  // namespace rigmill
