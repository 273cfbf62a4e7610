#include "formats/x/export/parts.h"
#include "formats/x/space.h"

namespace rigmill::x {
namespace {

Meaning filename_meaning(TextureMap::Role role) {
    switch (role) {
        case TextureMap::Role::diffuse: return Meaning::texture_filename;
        case TextureMap::Role::normal: return Meaning::normal_map_filename;
        case TextureMap::Role::bump: return Meaning::bump_map_filename;
        default: return Meaning::none;
    }
}

}  // namespace

void export_material(Exporter& exporter, const Material& material, std::string name) {
    Values values;
    const Vec4& diffuse = material.diffuse;
    put_numbers(values.reals, {diffuse.r, diffuse.g, diffuse.b, diffuse.a, material.shininess});
    for (const Vec3& colour : {material.specular, material.emissive})
        put_numbers(values.reals, {colour.r, colour.g, colour.b});
    exporter.out.open(Meaning::material, std::move(name), std::move(values));

    // Some loaders take the first file name for the texture, whatever its type.
    for (const bool is_diffuse : {true, false}) {
        for (const TextureMap& map : material.maps) {
            const Meaning meaning = filename_meaning(map.role);
            if ((meaning == Meaning::texture_filename) != is_diffuse) continue;
            if (meaning == Meaning::none)
                exporter.job.dropped("texture maps other than diffuse, normal and bump maps",
                                     ".X has no place for them");
            else
                exporter.out.add(meaning, {.strings = {exporter.job.texture_names[map.texture]}});
        }
    }
    exporter.carry_children(
        material.origin, Meaning::material,
        {Meaning::texture_filename, Meaning::normal_map_filename, Meaning::bump_map_filename});
    exporter.out.close();
}

}  // namespace rigmill::x
