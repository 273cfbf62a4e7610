#include "lib/mesh/place_uvs.h"

#include <algorithm>
#include <map>

#include "lib/scene/look.h"

namespace rigmill {
namespace {

/// `maps` has one for each material, and a last, plain one for faces without.
void place_uvs(Mesh& mesh, const std::vector<TextureMap>& maps) {
    const auto map_of = [&](Index material) -> const TextureMap& {
        return maps[std::min(material, count_of(maps) - 1)];
    };
    const auto is_plain = [&](Index material) { return same_placement(map_of(material), {}); };
    if (mesh.uv_sets.empty() || std::ranges::all_of(mesh.face_materials, is_plain)) return;

    const TextureMap& first = map_of(mesh.face_materials[0]);
    const auto is_like_first = [&](Index m) { return same_placement(map_of(m), first); };
    if (first.uv_set < mesh.uv_sets.size() &&
        std::ranges::all_of(mesh.face_materials, is_like_first)) {
        std::swap(mesh.uv_sets[0], mesh.uv_sets[first.uv_set]);
        for (Vec2& uv : mesh.uv_sets[0].values) uv = placed_uv(first, uv);
        return;
    }

    Attribute<Vec2> placed;
    std::map<std::pair<Index, Index>, Index> known;  // By material and old value.
    for_each_face(mesh, [&](Index face, Index first_corner, Index size) {
        const Index material = mesh.face_materials[face];
        const TextureMap& map = map_of(material);
        const Attribute<Vec2>& set =
            mesh.uv_sets[map.uv_set < mesh.uv_sets.size() ? map.uv_set : 0];
        for (Index corner = first_corner; corner < first_corner + size; ++corner) {
            const Index old = mesh.index_at(set, corner);
            const auto [entry, is_new] =
                known.try_emplace({material, old}, count_of(placed.values));
            if (is_new)
                placed.values.push_back(set.empty() ? Vec2(0) : placed_uv(map, set.values[old]));
            placed.indices.push_back(entry->second);
        }
    });
    mesh.uv_sets[0] = std::move(placed);
}

}  // namespace

void build_placement_into_uvs(Scene& scene) {
    std::vector<TextureMap> maps;
    for (Material& material : scene.materials) {
        const TextureMap* diffuse = material.map(TextureMap::Role::diffuse);
        const TextureMap& old = maps.emplace_back(diffuse ? *diffuse : TextureMap());
        for (TextureMap& map : material.maps) {
            if (same_placement(map, old))
                map = {.role = map.role, .texture = map.texture, .wrap = map.wrap};
            else if (map.uv_set == 0)
                map.uv_set = old.uv_set;
        }
    }
    maps.emplace_back();
    for (Mesh& mesh : scene.meshes) place_uvs(mesh, maps);
}

}  // namespace rigmill
