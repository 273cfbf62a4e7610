#include "lib/route/follower.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "lib/anim/cut.h"
#include "lib/anim/deform.h"
#include "lib/anim/loops.h"
#include "lib/anim/repeat.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"
#include "lib/mesh/nearest.h"

namespace rigmill::route {
namespace {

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

Index travelling_clip(const Scene& model) {
    for (const char* word : {"walk", "run", "move", "fly", "swim", "drive"})
        for (Index clip = 0; clip < count_of(model.clips); ++clip)
            if (to_lower(model.clips[clip].name).find(word) != std::string::npos) return clip;
    return 0;
}

}  // namespace

Vec3 likely_nose(const Scene& model, Diagnostics& diagnostics) {
    const Pose rest = rest_pose(model);
    std::vector<Vec3> points;
    for (const MeshInstance instance : mesh_instances(model)) {
        const std::vector<Vec3> positions = posed_positions(model, instance, rest);
        points.insert(points.end(), positions.begin(), positions.end());
    }
    const Box box = bounds_of(model, rest);
    if (points.empty() || !std::isfinite(box.diagonal())) return {1, 0, 0};

    const NearestPoints nearest(points);
    const float across_x = asymmetry(points, nearest, 0, box.centre().x);
    const float across_z = asymmetry(points, nearest, 2, box.centre().z);
    if (2 * across_x + box.diagonal() / 1000 >= across_z) return {1, 0, 0};
    diagnostics.note("guessed-nose", {}, "the model's sides are along x, so it is taken to face +z",
                     "if it goes backwards or sideways, --nose names the axis that leads");
    return {0, 0, 1};
}

void keep_one_clip(Scene& model, std::string_view wanted, Diagnostics& diagnostics) {
    if (wanted == "none" || (wanted.empty() && model.clips.empty())) return model.clips.clear();
    const Index clip = wanted.empty() ? travelling_clip(model) : find_clip(model, wanted);
    if (wanted.empty() && model.clips.size() > 1)
        diagnostics.note("guessed-clip", {},
                         fmt::format("of {} clips, only {} is kept and played", model.clips.size(),
                                     printable(clip_label(model, clip))),
                         "--clip picks another for a follower");
    std::swap(model.clips[0], model.clips[clip]);
    model.clips.resize(1);
}

void play_in_place(Scene& model, Diagnostics& diagnostics) {
    if (model.clips.empty()) return;
    Clip in_place = model.clips[0];
    const Index root = find_travelling_root(model, in_place);
    if (root == no_index) return;
    const float travel = length(remove_root_motion(model, in_place, root));
    if (travel <= model_size(model) / 10) return;
    diagnostics.note(
        "root-motion", {},
        fmt::format("clip {} travels by itself, and now plays in place",
                    printable(clip_label(model, 0))),
        fmt::format("at its own pace it needs a speed of {:.4g}", travel / seconds_of(in_place)));
    model.clips[0] = std::move(in_place);
}

Clip played_for(Clip clip, double seconds, bool should_end_whole, const Limits& limits) {
    const double run = seconds_of(clip);
    if (run == 0) return repeated_clip(std::move(clip), 1, seconds);

    // At worst, a channel gains two keys in each run.
    const double runs = std::ceil(seconds / run);
    limits.check_elements(3 * runs * static_cast<double>(key_count(clip) + clip.events.size()),
                          "keys for a clip that repeats");
    if (should_end_whole && worst_speed_change(std::span(&run, 1), seconds) <= 0.125)
        return repeated_clip(std::move(clip), repeats_in(seconds, run), seconds);
    return ClipCutter(repeated_clip(std::move(clip), runs, runs * run))
        .cut(0, std::round(seconds * ensemble_rate));
}

}  // namespace rigmill::route
