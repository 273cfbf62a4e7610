#include "formats/x/import/materials.h"

#include "formats/x/further_maps.h"

namespace rigmill::x {

Index MaterialImporter::material(Index object) {
    const auto [known, is_new] = materials_.try_emplace(object, count_of(scene_.materials));
    if (!is_new) return known->second;

    const std::span<const float> n = source_.finite_reals(object);
    // MeshConv gives the specular and emissive colours a fourth number.
    const std::size_t emissive =
        n.size() > 11 && n.size() + source_.values(object).integers.size() == 13 ? 9 : 8;
    Material material{.name = source_.object(object).name,
                      .diffuse = {n[0], n[1], n[2], n[3]},
                      .specular = {n[5], n[6], n[7]},
                      .emissive = {n[emissive], n[emissive + 1], n[emissive + 2]},
                      .shininess = n[4],
                      .origin = object};

    for (const Index child :
         source_.children(object, {Meaning::texture_filename, Meaning::normal_map_filename,
                                   Meaning::bump_map_filename})) {
        if (child == no_index) continue;
        const std::string& written = source_.values(child).strings[0];
        const std::string file(without_sphere_map(written));
        if (file != written) source_.set_unmodelled("sphere maps");
        if (file.empty()) continue;
        const Meaning meaning = source_.meaning(child);
        material.maps.push_back(
            {.role = meaning == Meaning::texture_filename    ? TextureMap::Role::diffuse
                     : meaning == Meaning::bump_map_filename ? TextureMap::Role::bump
                                                             : TextureMap::Role::normal,
             .texture = textures_.named(file)});
    }
    for (const FurtherMap& map : further_maps_of(source_.document(), object)) {
        material.maps.push_back(
            {map.role, textures_.named(source_.values(map.object).strings.back())});
        if (map.role == TextureMap::Role::emissive && material.emissive == Vec3(0))
            material.emissive = Vec3(1);
    }
    return append(scene_.materials, std::move(material));
}

}  // namespace rigmill::x
