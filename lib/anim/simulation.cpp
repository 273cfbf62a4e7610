#include "lib/anim/simulation.h"

#include <algorithm>
#include <cmath>

#include "lib/anim/deform.h"

namespace rigmill {

double frame_count(double seconds, double fps) {
    return std::max(1.0, std::round(seconds * fps));
}

double metre_of(const Scene& scene) {
    const Vec3 extent = bounds_of(scene, rest_pose(scene)).extent();
    const float longest = std::max({extent.x, extent.y, extent.z});
    return std::isnormal(longest) ? longest / 1.8 : 1;
}

}  // namespace rigmill
