#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "formats/x/constants.h"
#include "formats/x/export/parts.h"
#include "formats/x/space.h"
#include "formats/x/standard_templates.h"
#include "lib/anim/deform.h"
#include "lib/anim/retime.h"
#include "lib/core/text.h"
#include "lib/scene/sole_target.h"
#include "lib/scene/steps.h"

namespace rigmill::x {
namespace {

/// The same object with other vectors, if they are as many as its own.
Object with_vectors(Object object, const std::vector<Vec3>& vectors) {
    if (object.values->reals.size() != 3 * vectors.size()) return object;
    Values values{.integers = object.values->integers};
    for (const Vec3& vector : vectors) put_vector(values.reals, vector);
    object.values = std::make_shared<const Values>(std::move(values));
    return object;
}

/// Each pose is a complete Mesh. They lie within MorphPoses objects: morph players look for meshes
/// at any depth, while other loaders would draw every top-level one at once.
class PoseExporter {
public:
    PoseExporter(Exporter& exporter, Index mesh)
        : exporter_(exporter), base_(exporter.mesh_objects[mesh]) {}

    const std::string& base_name() const { return exporter_.out.objects()[base_].name; }

    std::string add(const MorphTarget& shape) {
        // Wine's parser takes only so many objects within one.
        constexpr std::size_t poses_per_object = 64;
        DocumentBuilder& out = exporter_.out;
        if (count_ == poses_per_object) finish();
        if (count_++ == 0) {
            out.open(Meaning::morph_poses);
            out.add_reference(base_name());
        }

        Object pose = with_vectors(out.objects()[base_], shape.positions);
        pose.guid.reset();
        std::string name = pose.name =
            exporter_.claim_name(exporter_.names, shape.name, "pose", false);
        out.open(std::move(pose));
        for (Index child = base_ + 1; child < out.objects()[base_].end;
             child = out.objects()[child].end) {
            const Meaning meaning = out.objects()[child].meaning();
            if (meaning == Meaning::normals)
                out.add(with_vectors(out.objects()[child], shape.normals));
            else if (meaning == Meaning::texture_coords || meaning == Meaning::material_list ||
                     meaning == Meaning::vertex_colours)
                out.copy(out.objects(), child);
        }
        out.close();
        return name;
    }

    void finish() {
        if (std::exchange(count_, 0) > 0) exporter_.out.close();
    }

private:
    Exporter& exporter_;
    Index base_;
    std::size_t count_ = 0;
};

bool is_blend(const Key<MorphWeights>& key) {
    return !key.value.empty() && !is_vertex_frame(key);
}

/// Whether the keys go from one whole pose to the next. Such a run may have been cut between two
/// poses, which leaves a blend at either end.
bool is_run_of_poses(std::span<const Key<MorphWeights>> keys) {
    if (std::ranges::none_of(keys, is_blend)) return true;
    if (keys.size() < 3) return false;
    const auto inner = keys.subspan(1, keys.size() - 2);
    return std::ranges::none_of(inner, is_blend) && std::ranges::any_of(inner, is_vertex_frame);
}

std::uint32_t time_of(const Key<MorphWeights>& key) {
    if (key.tick > 0xFFFFFFFF)
        throw Error("format-limit", {}, "a clip lasts longer than the ticks of .X can count");
    return static_cast<std::uint32_t>(key.tick);
}

/// The players' form. A key names one pose, so a blend of several becomes a pose of its own.
void export_pose_set(Exporter& exporter, const Mesh& mesh, const MorphTrack& track,
                     const std::string& name) {
    PoseExporter poses(exporter, track.mesh);
    Values values{.integers = {count_of(track.weights)}};
    for (const Key<MorphWeights>& key : track.weights) {
        values.integers.push_back(time_of(key));
        if (key.value.empty())
            values.strings.push_back(poses.base_name());
        else if (is_vertex_frame(key))
            values.strings.push_back(exporter.target_names[track.mesh][key.value[0].target]);
        else
            values.strings.push_back(poses.add(morphed(mesh, key.value)));
    }
    poses.finish();
    exporter.out.add(standard_template(Meaning::morph_set), name, std::move(values));
}

/// Our own form. It lists the mesh and then the poses in use, and each key has weights for those.
void export_weight_set(Exporter& exporter, const MorphTrack& track, const std::string& name) {
    const std::vector<std::string>& target_names = exporter.target_names[track.mesh];
    std::vector<Index> pose_of_target(target_names.size(), no_index);
    Values values{.integers = {0, count_of(track.weights)}};
    values.strings.push_back(exporter.out.objects()[exporter.mesh_objects[track.mesh]].name);
    for (const Key<MorphWeights>& key : track.weights) {
        values.integers.push_back(time_of(key));
        values.integers.push_back(std::max<Index>(count_of(key.value), 1));
        // Parsers disagree on how an empty array is spelt, so such a key names the mesh itself.
        if (key.value.empty()) {
            values.integers.push_back(0);
            values.reals.push_back(1);
        }
        for (const auto& [target, weight] : key.value) {
            Index& pose = pose_of_target[target];
            if (pose == no_index) pose = append(values.strings, target_names[target]);
            values.integers.push_back(pose);
            values.reals.push_back(weight);
        }
    }
    values.integers[0] = count_of(values.strings);
    exporter.out.add(find_standard_template(morph_weight_set), name, std::move(values));
}

/// What it takes to write the keys that blend as whole poses.
struct PoseCost {
    std::size_t meshes = 0;
    double vertices = 0;
    double bytes = 0;  ///< As text, roughly.

    void add(const Mesh& mesh, const MorphTrack& track) {
        constexpr double bytes_per_real = 11;
        constexpr double bytes_per_corner = 7;
        const auto blends = static_cast<double>(std::ranges::count_if(track.weights, is_blend));
        const std::size_t copies = mesh.normals.empty() ? 1 : 2;
        const std::size_t reals =
            (3 * copies + (mesh.uv_sets.empty() ? 0 : 2)) * mesh.positions.size();
        meshes += static_cast<std::size_t>(blends);
        vertices += blends * static_cast<double>(mesh.positions.size());
        bytes += blends * (bytes_per_real * static_cast<double>(reals) +
                           bytes_per_corner * static_cast<double>(copies * mesh.corners.size()));
    }
};

void report_blends(const WriteJob& job, const PoseCost& cost) {
    if (cost.meshes == 0) return;
    const std::string price = fmt::format("{}, about {:.1f} MB as text",
                                          counted(cost.meshes, "further mesh", "further meshes"),
                                          std::max(cost.bytes / 1e6, 0.1));
    if (job.options.whole_poses)
        job.diagnostics.note("blended-weights", {}, "keys that blend targets took " + price);
    else
        job.diagnostics.note("blended-weights", {},
                             "keys that blend targets are in MorphWeightSet objects, which rigmill "
                             "reads but players of MorphAnimationSet do not",
                             "--whole-poses writes their form, which takes " + price);
}

Clip in_milliseconds(const Exporter& exporter, const Clip& clip) {
    Clip result{.ticks_per_second = clip.ticks_per_second, .morph_tracks = clip.morph_tracks};
    change_rate(result, morph_ticks_per_second);
    if (std::ranges::any_of(ticks_without_holds(result),
                            [](double t) { return std::abs(t - std::round(t)) > 1e-3; }))
        exporter.job.diagnostics.note("quantised", {}, "morph keys are rounded to milliseconds");
    if (round_ticks(result) > 0)
        exporter.job.diagnostics.warn("keys-collide", {},
                                      "morph keys less than a millisecond apart were merged");
    widen_jumps_to_a_tick(result);
    // The players divide by zero before the first key.
    for (MorphTrack& track : result.morph_tracks)
        if (!track.weights.empty() && track.weights.front().tick > 0)
            track.weights.insert(track.weights.begin(), {0, track.weights.front().value});
    return result;
}

}  // namespace

void export_morphs(Exporter& exporter, std::span<const std::optional<Mesh>> prepared,
                   std::span<const std::string> clip_names) {
    const Scene& scene = exporter.scene;
    const auto mesh_at = [&](Index i) -> const Mesh& {
        return prepared[i] ? *prepared[i] : scene.meshes[i];
    };
    for (Index mesh = 0; mesh < count_of(scene.meshes); ++mesh) {
        if (exporter.mesh_objects[mesh] == no_index || !exporter.target_names[mesh].empty())
            continue;
        PoseExporter poses(exporter, mesh);
        for (const MorphTarget& target : mesh_at(mesh).targets)
            exporter.target_names[mesh].push_back(poses.add(target));
        poses.finish();
    }
    PoseCost cost;
    for (std::size_t i = 0; i < scene.clips.size(); ++i) {
        const Clip clip = in_milliseconds(exporter, scene.clips[i]);
        for (const MorphTrack& track : clip.morph_tracks) {
            if (track.weights.empty() || exporter.mesh_objects[track.mesh] == no_index) continue;
            const bool blends = !is_run_of_poses(track.weights);
            if (blends) cost.add(mesh_at(track.mesh), track);
            if (blends && !exporter.job.options.whole_poses) {
                export_weight_set(exporter, track, clip_names[i]);
                continue;
            }
            if (blends)
                exporter.job.options.limits.check_elements(cost.vertices,
                                                           "the vertices of whole poses");
            export_pose_set(exporter, mesh_at(track.mesh), track, clip_names[i]);
        }
    }
    report_blends(exporter.job, cost);
}

}  // namespace rigmill::x
