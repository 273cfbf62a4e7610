#include "lib/compare/compare.h"

#include <algorithm>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "lib/anim/deform.h"
#include "lib/anim/track_nodes.h"
#include "lib/compare/poser.h"
#include "lib/compare/poses.h"
#include "lib/compare/properties_and_events.h"
#include "lib/compare/surfaces.h"
#include "lib/compare/times.h"
#include "lib/core/encoding.h"
#include "lib/core/parallel.h"
#include "lib/scene/statistics.h"

namespace rigmill {
namespace {

/// Vertices to pose in one comparison, beyond which the times are thinned out.
constexpr std::size_t vertex_budget = 200'000'000;

/// Nodes to pose: so many in any case, and more for each key. A file in which every node has keys
/// at times of its own would otherwise cost its nodes times its keys.
constexpr std::size_t node_budget = 500'000;
constexpr std::size_t nodes_per_key = 16;

constexpr std::size_t fewest_times = 16;

Pose first_pose_of(const Scene& scene, Index clip) {
    return pose_at(scene, scene.clips[clip], 0);
}

void keep_worse(Deviation& worst, Deviation other) {
    if (other.distance > worst.distance) worst = std::move(other);
}

/// Plays a clip of each scene side by side.
struct Players {
    PoseComparer poses;
    ClipPoser a;
    ClipPoser b;

    bool move_vertices() const { return a.moves_vertices() || b.moves_vertices(); }

    PoseGap gap_over(std::span<const double> times, const IndexPairs& joints) {
        PoseGap gap;
        for (const double seconds : times) {
            const Pose& pose_a = a.at(seconds);
            const Pose& pose_b = b.at(seconds);
            PoseGap now{.joints = poses.compare_joints(pose_a, pose_b, joints)};
            if (move_vertices())
                now.vertices = poses.compare_vertices(pose_a, pose_b, gap.vertices.distance);
            now.vertices.seconds = now.joints.seconds = seconds;
            keep_worse(gap.vertices, std::move(now.vertices));
            keep_worse(gap.joints, std::move(now.joints));
        }
        return gap;
    }
};

class SceneComparer {
public:
    SceneComparer(const Scene& a, const Scene& b, const SceneLooks& looks, float size,
                  std::optional<float> tolerance)
        : a_(a),
          b_(b),
          looks_(looks),
          size_(size),
          result_{.tolerance = tolerance.value_or(1e-4f * size)},
          players_{PoseComparer(a, b, pair_nodes(a, b, result_), result_.tolerance, size),
                   ClipPoser(a), ClipPoser(b)},
          clips_(pair_clips(a, b, result_)) {}

    Comparison run() {
        const std::optional<MatchingPoses> matching = compare_rest_poses();
        std::vector<ClipGap> gaps;
        const auto compare_faces = [&] {
            if (!matching) return;
            compare_surfaces(a_, matching->a, b_, matching->b, matching->distance, looks_, result_);
        };
        do_both([&] { gaps = gaps_of_clips(); }, compare_faces, !clips_.empty());
        for (const ClipGap& of_clip : gaps) {
            result_.poses += of_clip.poses;
            record(of_clip.gap, "pose");
        }
        compare_properties_and_events(a_, b_, clips_, result_);
        return std::move(result_);
    }

private:
    /// Poses in which the vertices lie together, so that the faces can be compared.
    struct MatchingPoses {
        Pose a;
        Pose b;
        float distance = 0;
    };

    struct ClipGap {
        PoseGap gap;
        std::size_t poses = 0;
    };

    bool is_within(const Deviation& deviation) const {
        return deviation.distance <= result_.tolerance;
    }

    void record(const PoseGap& gap, const char* kind) {
        const Deviation& worst = gap.worst();
        const bool only_joints = is_within(gap.vertices) && players_.poses.vertex_count() > 0;
        if (!is_within(worst))
            result_.differences.push_back(
                {kind,
                 to_string(worst) + (only_joints ? "; only joints differ, no vertex does" : "")});
        if (worst.distance > result_.worst.distance) result_.worst = worst;
    }

    std::optional<MatchingPoses> compare_rest_poses() {
        if ((statistics_of(a_).vertices == 0) != (statistics_of(b_).vertices == 0))
            result_.differences.push_back({"geometry", "only one of the models has a mesh"});
        Pose first = rest_pose(a_);
        Pose second = rest_pose(b_);
        at_rest_ = players_.poses.compare(first, second);
        ++result_.poses;

        // Some formats have no rest pose apart from their first frame.
        if (!is_within(at_rest_.worst()) && a_.source.format != b_.source.format &&
            !clips_.empty()) {
            Pose first_start = first_pose_of(a_, clips_[0].first);
            Pose second_start = first_pose_of(b_, clips_[0].second);
            if (const PoseGap at_start = players_.poses.compare(first_start, second_start);
                is_within(at_start.worst())) {
                result_.remarks.push_back({"geometry", to_string(at_rest_.worst())});
                return {
                    {std::move(first_start), std::move(second_start), at_start.vertices.distance}};
            }
        }
        record(at_rest_, "geometry");
        if (!is_within(at_rest_.vertices)) return std::nullopt;
        return {{std::move(first), std::move(second), at_rest_.vertices.distance}};
    }

    /// Players cost as much to copy as a pose of all nodes, so clips share them in a few groups.
    std::vector<ClipGap> gaps_of_clips() const {
        constexpr std::size_t most_groups = 16;
        std::vector<ClipGap> gaps(clips_.size());
        const std::size_t clips_in_group = clips_.size() / most_groups + 1;
        for_stretches(clips_.size(), clips_in_group, [&](std::size_t first, std::size_t end) {
            Players players = players_;
            for (std::size_t i = first; i < end; ++i)
                gaps[i] = gap_of_clip(players, clips_[i].first, clips_[i].second);
        });
        return gaps;
    }

    std::size_t affordable_times(const Players& players, std::size_t keys) const {
        const std::size_t nodes = players.a.moving_nodes().size() + players.b.moving_nodes().size();
        const std::size_t vertices = players.move_vertices() ? players.poses.vertex_count() : 0;
        return std::max(fewest_times,
                        std::min((node_budget / clips_.size() + nodes_per_key * keys) / (nodes + 1),
                                 vertex_budget / clips_.size() / (vertices + 1)));
    }

    ClipGap gap_of_clip(Players& players, Index first, Index second) const {
        const Clip& clip_a = a_.clips[first];
        const Clip& clip_b = b_.clips[second];
        players.a.start(clip_a);
        players.b.start(clip_b);
        const IndexPairs joints =
            players.poses.pairs_with(players.a.moving_nodes(), players.b.moving_nodes());
        const std::size_t most = affordable_times(players, key_count(clip_a) + key_count(clip_b));
        const std::vector<double> times =
            times_to_compare({a_, clip_a}, {b_, clip_b}, joints, size_, most);

        // A long clip is cut into stretches for all cores, each with players of its own.
        constexpr std::size_t least_in_a_stretch = 128;
        constexpr std::size_t most_stretches = 64;
        std::vector<PoseGap> gaps(
            std::clamp<std::size_t>(times.size() / least_in_a_stretch, 1, most_stretches));
        parallel_for(gaps.size(), [&](std::size_t i) {
            const std::span stretch(times.data() + times.size() * i / gaps.size(),
                                    times.data() + times.size() * (i + 1) / gaps.size());
            gaps[i] = gaps.size() == 1 ? players.gap_over(stretch, joints)
                                       : Players(players).gap_over(stretch, joints);
        });

        PoseGap gap;
        if (!players.move_vertices()) gap.vertices = at_rest_.vertices;
        for (const PoseGap& part : gaps) {
            keep_worse(gap.vertices, part.vertices);
            keep_worse(gap.joints, part.joints);
        }
        gap.vertices.clip = gap.joints.clip =
            clip_a.name.empty() ? clip_label(a_, first) : to_utf8(clip_a.name, a_.source.codepage);
        return {std::move(gap), times.size()};
    }

    const Scene& a_;
    const Scene& b_;
    const SceneLooks& looks_;
    float size_;
    Comparison result_;
    Players players_;
    IndexPairs clips_;
    PoseGap at_rest_;
};

Comparison compare_posable(const Scene& a, const Scene& b, std::optional<float> tolerance,
                           const SceneLooks& looks) {
    const float size = std::max(model_size(a), model_size(b));
    return SceneComparer(a, b, looks, size > 0 ? size : 1, tolerance).run();
}

}  // namespace

Comparison compare_scenes(const Scene& a, const Scene& b, std::optional<float> tolerance) {
    const auto looks_by_name = [&](const Scene& scene) {
        TextureImages unloaded(scene.textures, [](const Texture&) { return Image(); });
        std::vector<Look> looks = looks_of(scene, unloaded);
        if (a.source.format != b.source.format)
            for (Look& look : looks) look.excused = all_aspects;
        return looks;
    };
    return compare_scenes(a, b, tolerance, {looks_by_name(a), looks_by_name(b)});
}

Comparison compare_scenes(const Scene& a, const Scene& b, std::optional<float> tolerance,
                          const SceneLooks& looks) {
    if (!a.meshes.empty() || !b.meshes.empty()) return compare_posable(a, b, tolerance, looks);
    Scene first = a;
    Scene second = b;
    add_nodes_for_tracks(first);
    add_nodes_for_tracks(second);
    return compare_posable(first, second, tolerance, looks);
}

std::string to_string(const Deviation& deviation) {
    return fmt::format("{:.4g} apart{} {}", deviation.distance,
                       deviation.node.empty() ? "" : fmt::format(" at '{}'", deviation.node),
                       deviation.clip
                           ? fmt::format("in '{}' at {:.3f} s", *deviation.clip, deviation.seconds)
                           : "at rest");
}

}  // namespace rigmill
