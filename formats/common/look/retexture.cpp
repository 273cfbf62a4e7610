#include "formats/common/look/retexture.h"

#include <algorithm>

#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill {
namespace {

/// A file names the diffuse map again as the opacity map to say that its alpha is meant.
bool goes_with_diffuse(const Material& material, const TextureMap& map) {
    const TextureMap* diffuse = material.map(TextureMap::Role::diffuse);
    return &map == diffuse ||
           (diffuse && map.role == TextureMap::Role::opacity && map.texture == diffuse->texture);
}

}  // namespace

std::vector<Index> materials_named(const Scene& scene, std::string_view wanted) {
    std::vector<Index> found;
    for (Index i = 0; i < count_of(scene.materials); ++i)
        if (wanted.empty() || wanted == '#' + std::to_string(i) ||
            equals_ignoring_case(wanted, to_utf8(scene.materials[i].name, scene.source.codepage)))
            found.push_back(i);
    return found;
}

std::vector<bool> textures_replaced_in(const Scene& scene, std::span<const Index> materials) {
    std::vector<bool> is_chosen(scene.materials.size());
    std::vector<bool> is_replaced(scene.textures.size());
    for (const Index material : materials) {
        is_chosen[material] = true;
        if (const TextureMap* map = scene.materials[material].map(TextureMap::Role::diffuse))
            is_replaced[map->texture] = true;
    }
    for (Index m = 0; m < count_of(scene.materials); ++m)
        for (const TextureMap& map : scene.materials[m].maps)
            if (!is_chosen[m] || !goes_with_diffuse(scene.materials[m], map))
                is_replaced[map.texture] = false;
    return is_replaced;
}

void give_bare_faces_a_material(Scene& scene) {
    Index plain = no_index;
    for (Mesh& mesh : scene.meshes) {
        mesh.face_materials.resize(mesh.face_sizes.size(), no_index);
        for (Index& material : mesh.face_materials) {
            if (material != no_index) continue;
            if (plain == no_index) plain = append(scene.materials, {.name = "default"});
            material = plain;
        }
    }
}

void set_diffuse_map(Scene& scene, std::span<const Index> materials, const Texture& texture) {
    if (materials.empty()) return;
    const std::vector<bool> is_replaced = textures_replaced_in(scene, materials);
    Index place = no_index;
    for (Index t = 0; t < count_of(scene.textures); ++t) {
        if (!is_replaced[t]) continue;
        scene.textures[t] = texture;
        place = std::min(place, t);
    }
    if (place == no_index) place = append(scene.textures, texture);

    for (const Index index : materials) {
        const Material& old = scene.materials[index];
        std::vector<TextureMap> maps = old.maps;
        for (std::size_t i = 0; i < maps.size(); ++i)
            if (goes_with_diffuse(old, old.maps[i])) maps[i].texture = place;
        if (!old.map(TextureMap::Role::diffuse)) maps.insert(maps.begin(), {.texture = place});
        scene.materials[index].maps = std::move(maps);
    }
}

}  // namespace rigmill
