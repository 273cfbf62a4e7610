#include "formats/x/import/morphs.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/x/constants.h"
#include "formats/x/import/mesh.h"
#include "lib/anim/named_weights.h"
#include "lib/core/text.h"

namespace rigmill::x {
namespace {

/// The keys of a MorphWeightSet, whose targets are places in its list of poses. Nothing if the file
/// lays that template out in another way.
std::optional<Channel<MorphWeights>> weight_keys(std::span<const std::uint32_t> integers,
                                                 std::span<const float> weights) {
    if (integers.size() < 2 || integers.size() != 2 + 2 * std::size_t{integers[1]} + weights.size())
        return std::nullopt;
    Channel<MorphWeights> keys(integers[1]);
    auto integer = integers.begin() + 2;
    for (Key<MorphWeights>& key : keys) {
        key.tick = *integer++;
        const std::size_t count = *integer++;
        if (count > weights.size()) return std::nullopt;
        for (const float weight : weights.first(count)) key.value.push_back({*integer++, weight});
        weights = weights.subspan(count);
    }
    return keys;
}

class MorphImporter {
public:
    MorphImporter(ImportSource& source, MaterialImporter& materials,
                  std::unordered_map<Index, Index>& meshes, Scene& scene)
        : source_(source), materials_(materials), meshes_(meshes), scene_(scene) {
        for (Index i = 0; i < count_of(scene.clips); ++i)
            if (!scene.clips[i].name.empty()) clips_.try_emplace(scene.clips[i].name, i);
    }

    /// A reference to the mesh comes first, and then its poses.
    void import_poses(Index object) {
        const std::vector<Index> children = source_.children(object, {Meaning::mesh});
        const auto base = children.empty() ? meshes_.end() : meshes_.find(children.front());
        const Index mesh = base == meshes_.end() ? no_index : base->second;
        for (const Index pose : children)
            if (pose != no_index) shape_of(pose, mesh);
    }

    void import_set(Index object) {
        if (equals_ignoring_case(source_.object(object).type_name, morph_weight_set))
            import_weight_set(object);
        else
            import_pose_set(object);
    }

private:
    struct Shape {
        Index mesh = no_index;
        Index target = no_index;  ///< None for the mesh's own shape.
    };

    void import_pose_set(Index object) {
        const Values& values = source_.values(object);
        const std::size_t keys = values.strings.size();
        // MeshConv's form has a Loop member before the count.
        const bool has_loop = values.integers.size() == keys + 2;
        if (!has_loop && values.integers.size() != keys + 1)
            return source_.set_unmodelled("MorphAnimationSet objects");

        Clip& clip = clip_for(object);
        if (has_loop) clip.playback = values.integers[0] != 0 ? Playback::loop : Playback::once;
        MorphTrack track;
        for (std::size_t i = 0; i < keys; ++i) {
            const Shape shape = find_pose(object, values.strings[i], track);
            if (shape.mesh == no_index) continue;
            const double time = values.integers[values.integers.size() - keys + i];
            track.weights.push_back({time * clip.ticks_per_second / morph_ticks_per_second, {}});
            if (shape.target != no_index) track.weights.back().value = {{shape.target, 1}};
        }
        add_track(object, clip, std::move(track));
    }

    void import_weight_set(Index object) {
        const Values& values = source_.values(object);
        const auto keys = weight_keys(values.integers, source_.finite_reals(object));
        if (!keys) return source_.set_unmodelled("MorphWeightSet objects");

        MorphTrack track;
        std::vector<Index> targets;
        targets.reserve(values.strings.size());
        for (const std::string& name : values.strings)
            targets.push_back(find_pose(object, name, track).target);
        Clip& clip = clip_for(object);
        for (const auto& [time, poses] : *keys) {
            MorphWeights sum;
            for (const MorphWeight& pose : poses) {
                if (pose.target >= targets.size())
                    source_.warn("bad-index", object, "a weight is for a pose that is not listed");
                else if (targets[pose.target] != no_index)
                    sum = added(std::move(sum), {{targets[pose.target], pose.weight}});
            }
            track.weights.push_back(
                {time * clip.ticks_per_second / morph_ticks_per_second, std::move(sum)});
        }
        add_track(object, clip, std::move(track));
    }

    /// The first pose that is found decides the track's mesh.
    Shape find_pose(Index set, const std::string& name, MorphTrack& track) {
        const Index pose = source_.find(name, Meaning::mesh);
        const Shape shape = pose == no_index ? Shape{} : shape_of(pose, track.mesh);
        if (shape.mesh == no_index || (track.mesh != no_index && shape.mesh != track.mesh)) {
            source_.warn("dangling-reference", set,
                         fmt::format("'{}' is no pose of this mesh, so its key is left out", name));
            return {};
        }
        track.mesh = shape.mesh;
        return shape;
    }

    void add_track(Index set, Clip& clip, MorphTrack track) {
        if (sort_keys(track)) source_.warn("unsorted-keys", set, "the keys are out of order");
        if (std::ranges::count(clip.morph_tracks, track.mesh, &MorphTrack::mesh) > 0)
            scene_.clips.emplace_back(new_clip(set, clip.ticks_per_second)).morph_tracks = {track};
        else if (track.mesh != no_index)
            clip.morph_tracks.push_back(std::move(track));
    }

    Clip new_clip(Index set, double rate) const {
        return {.name = source_.object(set).name, .ticks_per_second = rate};
    }

    /// Sets of one name make one clip, since each can move only one mesh.
    Clip& clip_for(Index set) {
        const auto [known, is_new] =
            clips_.try_emplace(source_.object(set).name, count_of(scene_.clips));
        if (is_new) scene_.clips.push_back(new_clip(set, morph_ticks_per_second));
        return scene_.clips[known->second];
    }

    bool has_topology_of(Index mesh, Index pose) const {
        return source_.values(scene_.meshes[mesh].origin).integers == source_.values(pose).integers;
    }

    /// `likely` is the mesh that the pose should belong to, if that is known.
    Shape shape_of(Index pose, Index likely) {
        if (const auto known = shapes_.find(pose); known != shapes_.end()) return known->second;
        const auto placed = meshes_.find(pose);
        if (placed != meshes_.end() && (likely == no_index || likely == placed->second))
            return shapes_[pose] = {placed->second};

        Mesh shape = import_mesh(source_, pose, materials_);
        const Index base = base_for(pose, likely);
        if (base == no_index) {
            unframed_.push_back(append(scene_.meshes, std::move(shape)));
            meshes_.try_emplace(pose, unframed_.back());
            return shapes_[pose] = {unframed_.back()};
        }
        Mesh& mesh = scene_.meshes[base];
        if (shape.normals.values.size() != mesh.normals.values.size() ||
            shape.normals.indices != mesh.normals.indices)
            shape.normals = {};
        meshes_.try_emplace(pose, base);
        return shapes_[pose] = {base, append(mesh.targets, {shape.name, std::move(shape.positions),
                                                            std::move(shape.normals.values)})};
    }

    Index base_for(Index pose, Index likely) const {
        if (likely != no_index && has_topology_of(likely, pose)) return likely;
        const auto found = std::ranges::find_if(
            unframed_, [&](Index mesh) { return has_topology_of(mesh, pose); });
        return found == unframed_.end() ? no_index : *found;
    }

    ImportSource& source_;
    MaterialImporter& materials_;
    std::unordered_map<Index, Index>& meshes_;
    Scene& scene_;
    std::unordered_map<Index, Shape> shapes_;
    std::unordered_map<std::string, Index> clips_;
    std::vector<Index> unframed_;
};

}  // namespace

void import_morphs(ImportSource& source, std::span<const Index> top_level,
                   MaterialImporter& materials, std::unordered_map<Index, Index>& meshes,
                   Scene& scene) {
    MorphImporter importer(source, materials, meshes, scene);
    for (const Index object : top_level)
        if (source.meaning(object) == Meaning::morph_poses) importer.import_poses(object);
    for (const Index object : top_level)
        if (source.meaning(object) == Meaning::morph_set) importer.import_set(object);
}

}  // namespace rigmill::x
