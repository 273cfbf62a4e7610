#include <algorithm>

#include <fmt/core.h>

#include "formats/assimp/bridge/bridge.h"
#include "lib/anim/deform.h"
#include "lib/core/text.h"
#include "lib/mesh/nearest.h"
#include "lib/scene/validate.h"

namespace rigmill::assimp {
namespace {

constexpr float tolerated_share_of_size = 1e-3f;

// Lines and points are left out: their loss is reported as a feature's.
std::vector<Vec3> polygon_corners(const Scene& scene, const Pose& pose) {
    std::vector<Vec3> points;
    for (const MeshInstance instance : mesh_instances(scene)) {
        const Mesh& mesh = scene.meshes[instance.mesh];
        const std::vector<Vec3> positions = posed_positions(scene, instance, pose);
        std::vector<bool> is_used(positions.size());
        for_each_face(mesh, [&](Index, Index first, Index size) {
            for (Index c = first; size >= 3 && c < first + size; ++c)
                is_used[mesh.corners[c]] = true;
        });
        for (std::size_t i = 0; i < positions.size(); ++i)
            if (is_used[i]) points.push_back(positions[i]);
    }
    return points;
}

float distance_between(const std::vector<Vec3>& a, const std::vector<Vec3>& b) {
    if (a.empty() && b.empty()) return 0;
    if (a.empty() || b.empty()) return std::numeric_limits<float>::infinity();
    return std::max(NearestPoints(a).furthest_of(b).distance,
                    NearestPoints(b).furthest_of(a).distance);
}

struct WorstPose {
    float distance = 0;
    std::string when;
};

WorstPose worst_in_clip(const Scene& scene, Index index, const Scene& copy, const Clip& copied) {
    constexpr int samples = 7;
    const Clip& clip = scene.clips[index];
    WorstPose worst;
    for (int i = 0; i <= samples; ++i) {
        const double seconds = seconds_of(clip) * i / samples;
        Pose pose = pose_at(scene, clip, seconds * clip.ticks_per_second);
        for (MorphWeights& weights : pose.morphs) weights.clear();  // No exporter keeps them.
        const Pose copied_pose = pose_at(copy, copied, seconds * copied.ticks_per_second);
        const float distance =
            distance_between(polygon_corners(scene, pose), polygon_corners(copy, copied_pose));
        if (distance > worst.distance)
            worst = {distance,
                     fmt::format("at {:.4g} s of clip {}", seconds, clip_label(scene, index))};
    }
    return worst;
}

std::vector<Index> clips_that_move_nodes(const Scene& scene) {
    const auto moves_node = [](const Track& t) {
        return t.node != no_index && !key_ticks(t).empty();
    };
    std::vector<Index> clips;
    for (Index i = 0; i < count_of(scene.clips); ++i)
        if (std::ranges::any_of(scene.clips[i].tracks, moves_node)) clips.push_back(i);
    return clips;
}

void report_unconverted(const WriteJob& job, const Format& format) {
    const Scene& scene = job.scene;
    const auto lacks_node = [](const Track& track) { return track.node == no_index; };
    for (const Clip& clip : scene.clips)
        if (format.keeps.has(Feature::node_animation) &&
            std::ranges::any_of(clip.tracks, lacks_node))
            job.dropped("tracks that name no node", "Assimp animates only nodes");
    if (!format.keeps.has(Feature::material_colours) && !scene.textures.empty())
        job.dropped("textures", fmt::format("{} has no place for them", format.title));
}

}  // namespace

void check_export(const WriteJob& job, const Format& format, std::string_view bytes) {
    report_unconverted(job, format);
    const auto warn = [&](const std::string& finding) {
        job.diagnostics.warn("assimp", {}, "when Assimp reads back what it wrote, " + finding,
                             "rigmill's own writers, such as .glb, do not depend on Assimp");
    };
    Scene copy;
    try {
        Diagnostics ignored;
        std::vector<std::string> files;
        copy = import_scene({job.path, bytes, {.limits = job.options.limits}, ignored, files});
    } catch (const Error& error) {
        return warn(fmt::format("it fails: {}", error.what()));
    }
    if (const std::vector<std::string> problems = broken_invariants(copy); !problems.empty())
        return warn(problems.front());

    const Scene& scene = job.scene;
    WorstPose worst{distance_between(polygon_corners(scene, rest_pose(scene)),
                                     polygon_corners(copy, rest_pose(copy))),
                    "at rest"};
    const std::vector<Index> clips = format.keeps.has(Feature::node_animation)
                                         ? clips_that_move_nodes(scene)
                                         : std::vector<Index>();
    if (copy.clips.size() != clips.size())
        warn(fmt::format("it finds {} in place of {}", counted(copy.clips.size(), "clip"),
                         clips.size()));
    for (std::size_t i = 0; copy.clips.size() == clips.size() && i < clips.size(); ++i) {
        WorstPose deviation = worst_in_clip(scene, clips[i], copy, copy.clips[i]);
        if (deviation.distance > worst.distance) worst = std::move(deviation);
    }
    if (worst.distance > tolerated_share_of_size * model_size(scene))
        warn(fmt::format("a vertex is {:.3g} out of place {}", worst.distance, worst.when));
}

}  // namespace rigmill::assimp
