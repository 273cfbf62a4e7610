#include <algorithm>
#include <cmath>

#include "formats/x/constants.h"
#include "formats/x/export/parts.h"
#include "formats/x/space.h"
#include "lib/anim/deform.h"
#include "lib/anim/retime.h"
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

/// A key names one pose, so a blend of several becomes a pose of its own.
Values morph_key_values(Exporter& exporter, const Mesh& mesh, const MorphTrack& track) {
    PoseExporter poses(exporter, track.mesh);
    Values values{.integers = {count_of(track.weights)}};
    for (const auto& [tick, weights] : track.weights) {
        if (tick > 0xFFFFFFFF)
            throw Error("format-limit", {}, "a clip lasts longer than the ticks of .X can count");
        values.integers.push_back(static_cast<std::uint32_t>(tick));
        if (weights.empty())
            values.strings.push_back(poses.base_name());
        else if (weights.size() == 1 && weights[0].weight == 1)
            values.strings.push_back(exporter.target_names[track.mesh][weights[0].target]);
        else
            values.strings.push_back(poses.add(morphed(mesh, weights)));
    }
    poses.finish();
    return values;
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
    for (std::size_t i = 0; i < scene.clips.size(); ++i) {
        const Clip clip = in_milliseconds(exporter, scene.clips[i]);
        for (const MorphTrack& track : clip.morph_tracks) {
            if (track.weights.empty() || exporter.mesh_objects[track.mesh] == no_index) continue;
            exporter.out.open(Meaning::morph_set, clip_names[i],
                              morph_key_values(exporter, mesh_at(track.mesh), track));
            exporter.out.close();
        }
    }
}

}  // namespace rigmill::x
