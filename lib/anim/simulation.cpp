#include "lib/anim/simulation.h"

#include <algorithm>
#include <cmath>

#include "lib/anim/deform.h"
#include "lib/scene/bounds.h"

namespace rigmill {

double frame_count(double seconds, double fps) {
    return std::max(1.0, std::round(seconds * fps));
}

double metre_of(const Scene& scene) {
    const float longest = longest_side_of(bounds_of(scene, rest_pose(scene)));
    return std::isnormal(longest) ? longest / 1.8 : 1;
}

}  // namespace rigmill
