#include "lib/compare/compare.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/anim/deform.h"
#include "lib/anim/track_nodes.h"
#include "lib/compare/poses.h"
#include "lib/compare/surfaces.h"
#include "lib/core/encoding.h"
#include "lib/scene/statistics.h"

namespace rigmill {
namespace {

/// Points to pose in one comparison, beyond which times are spread evenly over the keys.
constexpr std::size_t work_budget = 200'000'000;
constexpr std::size_t fewest_times = 16;

/// Every key of either clip and the times halfway between, in seconds.
std::vector<double> times_to_compare(const Clip& a, const Clip& b, std::size_t most) {
    std::vector<double> keys{0};
    for (const Clip* clip : {&a, &b})
        for (const double tick : key_ticks(*clip)) keys.push_back(tick / clip->ticks_per_second);
    std::ranges::sort(keys);
    keys.erase(
        std::unique(keys.begin(), keys.end(), [](double x, double y) { return y - x < 1e-5; }),
        keys.end());

    const std::size_t all = 2 * keys.size() - 1;
    const std::size_t count = std::min(all, most);
    std::vector<double> times;
    for (std::size_t i = 0; i < count; ++i) {
        const std::size_t at = count == 1 ? 0 : i * (all - 1) / (count - 1);
        times.push_back((keys[at / 2] + keys[(at + 1) / 2]) / 2);
    }
    return times;
}

Pose pose_at_seconds(const Scene& scene, Index clip, double seconds) {
    return pose_at(scene, scene.clips[clip], seconds * scene.clips[clip].ticks_per_second);
}

void record(const Deviation& deviation, const char* kind, Comparison& result) {
    if (deviation.distance > result.tolerance)
        result.differences.push_back({kind, to_string(deviation)});
    if (deviation.distance > result.worst.distance) result.worst = deviation;
}

void compare_shapes(const Scene& a, const Scene& b, const IndexPairs& clips, PoseComparer& comparer,
                    Comparison& result) {
    if ((statistics_of(a).vertices == 0) != (statistics_of(b).vertices == 0))
        result.differences.push_back({"geometry", "only one of the models has a mesh"});
    Pose first = rest_pose(a);
    Pose second = rest_pose(b);
    Deviation deviation = comparer.compare(first, second);
    ++result.poses;

    // Some formats have no rest pose apart from their first frame.
    if (deviation.distance > result.tolerance && a.source.format != b.source.format &&
        !clips.empty()) {
        Pose first_start = pose_at_seconds(a, clips[0].first, 0);
        Pose second_start = pose_at_seconds(b, clips[0].second, 0);
        if (const Deviation at_start = comparer.compare(first_start, second_start);
            at_start.distance <= result.tolerance) {
            result.remarks.push_back({"geometry", to_string(deviation)});
            return compare_surfaces(a, first_start, b, second_start, at_start.distance, result);
        }
    }
    record(deviation, "geometry", result);
    if (deviation.distance <= result.tolerance)
        compare_surfaces(a, first, b, second, deviation.distance, result);
}

Comparison compare_posable(const Scene& a, const Scene& b, std::optional<float> tolerance) {
    float size = std::max(model_size(a), model_size(b));
    if (!(size > 0)) size = 1;
    Comparison result{.tolerance = tolerance.value_or(1e-4f * size)};
    PoseComparer comparer(a, b, pair_nodes(a, b, result), result.tolerance, size);
    const IndexPairs clips = pair_clips(a, b, result);
    compare_shapes(a, b, clips, comparer, result);

    for (const auto& [first, second] : clips) {
        const std::size_t most = std::max(
            fewest_times, work_budget / clips.size() / (comparer.cost() + 20 * a.nodes.size() + 1));
        Deviation worst;
        for (const double seconds : times_to_compare(a.clips[first], b.clips[second], most)) {
            Deviation deviation =
                comparer.compare(pose_at_seconds(a, first, seconds),
                                 pose_at_seconds(b, second, seconds), worst.distance);
            deviation.seconds = seconds;
            if (deviation.distance > worst.distance) worst = deviation;
            ++result.poses;
        }
        const std::string& name = a.clips[first].name;
        worst.clip = name.empty() ? clip_label(a, first) : to_utf8(name, a.source.codepage);
        record(worst, "pose", result);
    }
    return result;
}

}  // namespace

Comparison compare_scenes(const Scene& a, const Scene& b, std::optional<float> tolerance) {
    if (!a.meshes.empty() || !b.meshes.empty()) return compare_posable(a, b, tolerance);
    Scene first = a;
    Scene second = b;
    add_nodes_for_tracks(first);
    add_nodes_for_tracks(second);
    return compare_posable(first, second, tolerance);
}

std::string to_string(const Deviation& deviation) {
    return fmt::format("{:.4g} apart{} {}", deviation.distance,
                       deviation.node.empty() ? "" : fmt::format(" at '{}'", deviation.node),
                       deviation.clip
                           ? fmt::format("in '{}' at {:.3f} s", *deviation.clip, deviation.seconds)
                           : "at rest");
}

}  // namespace rigmill
