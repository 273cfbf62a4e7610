#include "lib/route/nose.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include <fmt/core.h>

#include "lib/anim/deform.h"
#include "lib/mesh/nearest.h"
#include "lib/scene/bounds.h"

namespace rigmill::route {
namespace {

std::vector<Vec3> all_positions(const Scene& model, const Pose& pose) {
    std::vector<Vec3> points;
    for (const MeshInstance instance : mesh_instances(model)) {
        const std::vector<Vec3> positions = posed_positions(model, instance, pose);
        points.insert(points.end(), positions.begin(), positions.end());
    }
    return points;
}

/// The mean movement of the points that are lowest halfway between two poses.
Vec3 slide_of_soles(const std::vector<Vec3>& before, const std::vector<Vec3>& after) {
    std::vector<Vec3> halfway = before;
    for (std::size_t i = 0; i < halfway.size(); ++i) halfway[i] = (before[i] + after[i]) / 2.0f;
    const Box box = box_around(halfway);
    Vec3 sum(0);
    float count = 0;
    for (std::size_t i = 0; i < halfway.size(); ++i) {
        if (halfway[i].y > box.low.y + box.extent().y / 50) continue;
        sum += after[i] - before[i];
        ++count;
    }
    return sum / count;
}

struct Walk {
    Vec3 way{0};
    double speed = 0;  ///< At which the feet do not slide.
};

/// In a walk on the spot, whatever is on the ground slides backwards.
std::optional<Walk> walk_of(const Scene& model, const Clip& clip) {
    constexpr int steps = 24;
    std::vector<Vec3> before = all_positions(model, pose_at(model, clip, 0));
    const float height = box_around(before).extent().y;
    Vec3 stride(0);
    float shuffle = 0;
    for (int i = 1; i <= steps; ++i) {
        std::vector<Vec3> after =
            all_positions(model, pose_at(model, clip, last_tick(clip) * i / steps));
        const Vec3 slide = slide_of_soles(before, after) * Vec3(1, 0, 1);
        stride -= slide;
        shuffle += length(slide);
        before = std::move(after);
    }
    const int axis = std::abs(stride.x) > std::abs(stride.z) ? 0 : 2;
    if (!(std::abs(stride[axis]) > std::max(height / 5, shuffle / 3))) return std::nullopt;
    Walk walk{.speed = std::abs(stride[axis]) / seconds_of(clip)};
    walk.way[axis] = std::copysign(1.0f, stride[axis]);
    return walk;
}

/// How far the points' mirror images about `middle` lie from the nearest point, on average.
float asymmetry(const std::vector<Vec3>& points, const NearestPoints& nearest, int axis,
                float middle) {
    constexpr std::size_t enough = 500;
    float sum = 0;
    float count = 0;
    for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / enough, ++count) {
        Vec3 image = points[i];
        image[axis] = 2 * middle - image[axis];
        sum += nearest.nearest(image).distance;
    }
    return sum / count;
}

bool has_sides_along_x(const std::vector<Vec3>& points) {
    const Box box = box_around(points);
    if (!std::isfinite(box.diagonal())) return false;
    const NearestPoints nearest(points);
    return 2 * asymmetry(points, nearest, 0, box.centre().x) + box.diagonal() / 1000 <
           asymmetry(points, nearest, 2, box.centre().z);
}

}  // namespace

Vec3 likely_nose(const Scene& model, Diagnostics& diagnostics) {
    constexpr Vec3 usual(1, 0, 0);
    const std::vector<Vec3> at_rest = all_positions(model, rest_pose(model));
    if (at_rest.empty()) return usual;
    const std::optional<Walk> walk =
        model.clips.empty() ? std::nullopt : walk_of(model, model.clips[0]);
    const Vec3 nose = walk ? walk->way : has_sides_along_x(at_rest) ? Vec3(0, 0, 1) : usual;
    const char* evidence = walk ? "by its walk, " : nose != usual ? "by its shape, " : "";
    diagnostics.note(
        "guessed-nose", {},
        fmt::format(
            "{}the model is taken to face {}{}{}", evidence, nose.x + nose.z > 0 ? '+' : '-',
            nose.x == 0 ? 'z' : 'x',
            walk ? fmt::format("; its feet suit a speed of about {:.3g}", walk->speed) : ""),
        "if it goes backwards or sideways, --nose names the axis that leads");
    return nose;
}

}  // namespace rigmill::route
