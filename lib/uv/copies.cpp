#include "lib/uv/copies.h"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "lib/core/encoding.h"
#include "lib/core/names.h"
#include "lib/mesh/partition.h"
#include "lib/scene/steps.h"

namespace rigmill::uv {
namespace {

/// Changes the UVs so that `map` looks up what it would if `placement` came after it.
void shift_uvs(Mesh& mesh, const TextureMap& map, const UvPlacement& placement) {
    if (placement == UvPlacement() || map.uv_set >= mesh.uv_sets.size() || map.scale.x == 0 ||
        map.scale.y == 0)
        return;
    const UvPlacement own = placement_of(map);
    const UvPlacement turn_back{.rotation = -map.rotation};
    for (Vec2& uv : mesh.uv_sets[map.uv_set].values)
        uv = turn_back(placement(own(uv)) - map.offset) / map.scale;
}

/// Without holds. It has a key only where the copy comes or goes, and at both ends.
Channel<Vec3> scale_keys(const Channel<Index>& steps, Index still) {
    Channel<Vec3> keys;
    for (const Key<Index>& step : steps) {
        const Vec3 scale(step.value == still ? 1 : 0);
        if (keys.empty() || keys.back().value != scale || &step == &steps.back())
            keys.push_back({step.tick, scale});
    }
    return keys;
}

class Copier {
public:
    Copier(Scene& scene, Index clip, std::span<const Index> materials,
           std::span<const Still> stills, const Channel<Index>& steps, const Limits& limits)
        : scene_(scene), clip_(clip), stills_(stills), steps_(steps), limits_(limits) {
        for (const Node& node : scene.nodes) node_names_.claim(node.name);
        for (const Material& material : scene.materials) material_names_.claim(material.name);
        for (const Index material : materials) materials_[material] = materials_for(material);
    }

    void run() {
        std::vector<MeshesByStill> copies(scene_.meshes.size());
        for (Index mesh = 0; mesh < count_of(copies); ++mesh) copies[mesh] = copy_mesh(mesh);
        for (Index node = 0, count = count_of(scene_.nodes); node < count; ++node)
            hang_copies(node, copies);
    }

private:
    using MeshesByStill = std::vector<std::vector<Index>>;

    /// One for each still. The first still has the material itself.
    std::vector<Index> materials_for(Index original) {
        std::vector<Index> materials(stills_.size(), original);
        for (std::size_t i = 1; i < stills_.size(); ++i) {
            if (stills_[i].texture == no_index) continue;
            Material copy = scene_.materials[original];
            copy.name = material_names_.claim(fmt::format("{}_{}", copy.name, i));
            copy.origin = no_index;
            std::ranges::find(copy.maps, TextureMap::Role::diffuse, &TextureMap::role)->texture =
                stills_[i].texture;
            materials[i] = append(scene_.materials, std::move(copy));
        }
        return materials;
    }

    /// The mesh keeps the faces that stand still. If there are none, it becomes the first copy.
    MeshesByStill copy_mesh(Index index) {
        const Mesh whole = scene_.meshes[index];
        FaceGroups groups = faces_by_material(whole);
        const auto moves = [&](Index face) { return materials_.contains(whole.material_of(face)); };
        std::erase_if(groups, [&](const std::vector<Index>& faces) { return !moves(faces[0]); });
        if (groups.empty()) return {};
        if (!whole.bones.empty())
            throw Error("unsupported", {},
                        fmt::format("the mesh '{}' is skinned, so a node cannot hide a copy of it",
                                    to_utf8(whole.name, scene_.source.codepage)),
                        "without --copies, the texture itself moves");

        FaceGroups others = all_faces(whole);
        std::erase_if(others[0], moves);
        Index free_place = others[0].empty() ? index : no_index;
        if (free_place == no_index)
            scene_.meshes[index] = std::move(extract_meshes(whole, others)[0]);

        MeshesByStill copies(stills_.size());
        for (const Mesh& part : extract_meshes(whole, groups)) {
            vertices_ += static_cast<double>(part.positions.size() * (1 + part.targets.size())) *
                         static_cast<double>(stills_.size());
            limits_.check_elements(vertices_, "vertices in the copies");
            for (Index i = 0; i < count_of(copies); ++i)
                copies[i].push_back(
                    add_mesh(copy_for(part, i), index, std::exchange(free_place, no_index)));
        }
        return copies;
    }

    Mesh copy_for(Mesh part, Index still) const {
        const Index material = part.face_materials[0];
        shift_uvs(part, *scene_.materials[material].map(TextureMap::Role::diffuse),
                  stills_[still].placement);
        std::ranges::fill(part.face_materials, materials_.at(material)[still]);
        if (!part.name.empty()) part.name += fmt::format("_{}", still);
        part.origin = no_index;
        return part;
    }

    /// At `place`, or else at the end and with the morph tracks of the original.
    Index add_mesh(Mesh copy, Index original, Index place) {
        if (place != no_index) {
            scene_.meshes[place] = std::move(copy);
            return place;
        }
        place = append(scene_.meshes, std::move(copy));
        for (Clip& clip : scene_.clips) {
            const auto track = std::ranges::find(clip.morph_tracks, original, &MorphTrack::mesh);
            if (track != clip.morph_tracks.end())
                clip.morph_tracks.emplace_back(MorphTrack(*track)).mesh = place;
        }
        return place;
    }

    void hang_copies(Index holder, const std::vector<MeshesByStill>& copies) {
        MeshesByStill held(stills_.size());
        for (const Index mesh : scene_.nodes[holder].meshes)
            for (std::size_t i = 0; i < copies[mesh].size(); ++i)
                held[i].insert(held[i].end(), copies[mesh][i].begin(), copies[mesh][i].end());
        if (held[0].empty()) return;
        for (const Index copy : held[0]) std::erase(scene_.nodes[holder].meshes, copy);

        const std::string own_name = scene_.nodes[holder].name;
        Clip& clip = scene_.clips[clip_];
        for (Index i = 0; i < count_of(held); ++i) {
            const std::string name =
                node_names_.claim(fmt::format("{}_{}", own_name.empty() ? "copy" : own_name, i));
            const Srt rest{.scale = Vec3(i == 0 ? 1 : 0)};
            Track track{.node_name = name,
                        .node = append(scene_.nodes, {name, holder, rest, std::move(held[i])}),
                        .scale = scale_keys(steps_, i),
                        .stepped = {.scale = true}};
            add_holds(track, clip.ticks_per_second);
            clip.tracks.push_back(std::move(track));
        }
    }

    Scene& scene_;
    Index clip_;
    std::span<const Still> stills_;
    const Channel<Index>& steps_;
    const Limits& limits_;
    UniqueNames node_names_;
    UniqueNames material_names_;
    std::map<Index, std::vector<Index>> materials_;  // For each that moves, one for each still.
    double vertices_ = 0;
};

}  // namespace

std::vector<Still> stills_of(const Loop& loop, Index count) {
    std::vector<Still> stills(count);
    for (Index i = 1; i < count; ++i)
        stills[i].placement = loop.after({}, static_cast<double>(i) / count);
    return stills;
}

void add_copies(Scene& scene, Index clip, std::span<const Index> materials,
                std::span<const Still> stills, const Channel<Index>& steps, const Limits& limits) {
    Copier(scene, clip, materials, stills, steps, limits).run();
}

}  // namespace rigmill::uv
