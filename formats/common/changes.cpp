#include "formats/common/changes.h"

#include <algorithm>
#include <map>
#include <utility>

namespace rigmill {
namespace {

template <class Part>
std::vector<Index> origins_in(const std::vector<Part>& parts) {
    std::vector<Index> origins(parts.size(), no_index);
    if constexpr (requires(const Part& part) { part.origin; })
        std::ranges::transform(parts, origins.begin(), &Part::origin);
    return origins;
}

// Compares a part with its old self, in the indices of the scene as it was read.
class PartComparer {
public:
    explicit PartComparer(const SceneChanges& changes) : changes_(changes) {}

    template <class Part>
    Change operator()(const Part& part, const Part& old) const {
        if (keeps_indices()) return compare(part, old);
        Part copy = part;
        renumber(copy);
        return compare(copy, old);
    }

    Change operator()(const Material& material, const Material& old) const {
        return compare(material, old);
    }

    Change operator()(const Texture& texture, const Texture& old) const {
        if (texture.embedded != old.embedded) return Change::topology;
        return texture.name == old.name ? Change::none : Change::values;
    }

private:
    bool keeps_indices() const {
        return changes_.nodes.are_in_place() && changes_.meshes.are_in_place() &&
               changes_.materials.are_in_place() && changes_.cameras.are_in_place();
    }

    // An added part gets an index that no old one has, and that does not stand for none.
    static void renumber(Index& index, const PartChanges& parts) {
        if (index != no_index) index = std::min(parts.index_before(index), no_index - 1);
    }

    void renumber(Node& node) const {
        renumber(node.parent, changes_.nodes);
        for (Index& mesh : node.meshes) renumber(mesh, changes_.meshes);
    }

    void renumber(Mesh& mesh) const {
        for (Index& material : mesh.face_materials) renumber(material, changes_.materials);
        for (Bone& bone : mesh.bones) renumber(bone.node, changes_.nodes);
    }

    void renumber(Camera& camera) const { renumber(camera.node, changes_.nodes); }
    void renumber(Light& light) const { renumber(light.node, changes_.nodes); }

    void renumber(Clip& clip) const {
        for (Track& track : clip.tracks) renumber(track.node, changes_.nodes);
        for (MorphTrack& track : clip.morph_tracks) renumber(track.mesh, changes_.meshes);
        for (PropertyTrack& track : clip.property_tracks)
            renumber(track.property.owner,
                     track.property.is_of_camera() ? changes_.cameras : changes_.materials);
    }

    template <class Part>
    static Change compare(const Part& part, const Part& old) {
        if (part == old) return Change::none;
        if constexpr (requires { same_topology(part, old); })
            if (!same_topology(part, old)) return Change::topology;
        return Change::values;
    }

    static bool same_topology(const Node& a, const Node& b) {
        return a.parent == b.parent && a.meshes == b.meshes;
    }

    static bool same_topology(const Mesh& a, const Mesh& b) {
        const auto same_shape = [](const auto& x, const auto& y) {
            return x.values.size() == y.values.size() && x.indices == y.indices;
        };
        return a.positions.size() == b.positions.size() && a.corners == b.corners &&
               a.face_sizes == b.face_sizes && same_shape(a.normals, b.normals) &&
               same_shape(a.colours, b.colours) &&
               std::ranges::equal(a.uv_sets, b.uv_sets, same_shape) &&
               std::ranges::equal(a.bones, b.bones, {}, &Bone::vertices, &Bone::vertices) &&
               a.vertex_data.size() == b.vertex_data.size() && a.targets.size() == b.targets.size();
    }

    const SceneChanges& changes_;
};

}  // namespace

bool PartChanges::are_within(Change most) const {
    return are_in_place_ && std::ranges::all_of(changes_, [&](Change c) { return c <= most; });
}

void PartChanges::match(const std::vector<Index>& origins,
                        const std::vector<Index>& origins_before) {
    before_.assign(origins.size(), no_index);
    now_.assign(origins_before.size(), no_index);
    are_in_place_ = origins == origins_before;

    // Several parts may come from one place in the file, and then pair up in their order.
    std::multimap<Index, Index> unclaimed;
    for (Index i = 0; !are_in_place_ && i < count_of(origins_before); ++i)
        if (origins_before[i] != no_index) unclaimed.emplace(origins_before[i], i);
    for (Index i = 0; i < count_of(origins); ++i) {
        const auto found = unclaimed.lower_bound(origins[i]);
        if (found != unclaimed.end() && found->first == origins[i])
            before_[i] = unclaimed.extract(found).mapped();
        else if (are_in_place_ ||
                 (origins[i] == no_index && i < now_.size() && origins_before[i] == no_index))
            before_[i] = i;
        if (before_[i] != no_index) now_[before_[i]] = i;
    }
}

SceneChanges::SceneChanges(const Scene& scene, Scene scene_as_read)
    : as_read(std::move(scene_as_read)), fog_is_unchanged(scene.fog == as_read.fog) {
    const auto for_each_array = [&](const auto& visit) {
        visit(nodes, scene.nodes, as_read.nodes);
        visit(meshes, scene.meshes, as_read.meshes);
        visit(materials, scene.materials, as_read.materials);
        visit(textures, scene.textures, as_read.textures);
        visit(cameras, scene.cameras, as_read.cameras);
        visit(lights, scene.lights, as_read.lights);
        visit(clips, scene.clips, as_read.clips);
    };
    for_each_array([](PartChanges& parts, const auto& now, const auto& before) {
        parts.match(origins_in(now), origins_in(before));
    });
    const PartComparer compare(*this);
    for_each_array([&](PartChanges& parts, const auto& now, const auto& before) {
        parts.changes_.assign(now.size(), Change::added);
        for (std::size_t i = 0; i < now.size(); ++i)
            if (parts.before_[i] != no_index)
                parts.changes_[i] = compare(now[i], before[parts.before_[i]]);
    });
}

bool SceneChanges::model_is_unchanged() const {
    return nodes.are_unchanged() && meshes.are_unchanged() && materials.are_unchanged() &&
           cameras.are_unchanged() && lights.are_unchanged() && fog_is_unchanged;
}

bool SceneChanges::is_unchanged() const {
    return model_is_unchanged() && textures.are_unchanged() && clips.are_unchanged();
}

}  // namespace rigmill
