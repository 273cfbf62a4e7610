#include <algorithm>

#include "formats/x/export/parts.h"
#include "formats/x/further_maps.h"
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

bool names_a_map(const Object& object) {
    const Meaning meaning = object.meaning();
    return meaning == Meaning::texture_filename || meaning == Meaning::normal_map_filename ||
           meaning == Meaning::bump_map_filename;
}

/// What the source's TextureFilename has after the texture's own name.
std::string_view sphere_map_of(const Exporter& exporter, const Material& material) {
    if (!exporter.origin(material.origin, Meaning::material)) return {};
    for (const Index child : exporter.source->children(material.origin)) {
        const Object& object = exporter.source->objects[child];
        if (object.meaning() != Meaning::texture_filename) continue;
        const std::string_view written = object.values->strings[0];
        return written.substr(without_sphere_map(written).size());
    }
    return {};
}

void export_standard_maps(Exporter& exporter, const Material& material,
                          const std::vector<FurtherMap>& further) {
    std::string_view sphere_map = sphere_map_of(exporter, material);
    // Some loaders take the first file name for the texture, whatever its type.
    for (const bool is_diffuse : {true, false}) {
        for (const TextureMap& map : material.maps) {
            const Meaning meaning = filename_meaning(map.role);
            if ((meaning == Meaning::texture_filename) != is_diffuse ||
                std::ranges::count(further, map.role, &FurtherMap::role) > 0)
                continue;
            std::string file = exporter.job.texture_names[map.texture];
            if (is_diffuse && sphere_map.starts_with('*')) file += std::exchange(sphere_map, {});
            if (meaning == Meaning::none)
                exporter.job.dropped("texture maps other than diffuse, normal and bump maps",
                                     ".X has no place for them");
            else
                exporter.out.add(meaning, {.strings = {std::move(file)}});
        }
    }
    if (!sphere_map.empty() && !sphere_map.starts_with('*'))
        exporter.out.add(Meaning::texture_filename, {.strings = {std::string(sphere_map)}});
}

/// Copies the rest of the source's Material object, with the new names of its further maps.
void carry_material_children(Exporter& exporter, const Material& material,
                             const std::vector<FurtherMap>& further) {
    const std::vector<Object>& objects = exporter.source->objects;
    std::vector<Index> ends;
    for (Index i = material.origin + 1; i < objects[material.origin].end;) {
        Object object = objects[i];
        if (ends.empty() && (object.kind == Object::Kind::reference || names_a_map(object))) {
            i = object.end;
            continue;
        }
        const auto named = std::ranges::find(further, i, &FurtherMap::object);
        if (const TextureMap* map = named == further.end() ? nullptr : material.map(named->role)) {
            Values values = *object.values;
            values.strings.back() = exporter.job.texture_names[map->texture];
            if (values.strings != object.values->strings) values.spellings.clear();
            object.values = std::make_shared<const Values>(std::move(values));
        }
        ends.push_back(object.end);
        exporter.out.open(std::move(object));
        for (++i; !ends.empty() && ends.back() == i; ends.pop_back()) exporter.out.close();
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

    const bool has_source = exporter.origin(material.origin, Meaning::material) != nullptr;
    std::vector<FurtherMap> further;
    if (has_source) further = further_maps_of(*exporter.source, material.origin);
    export_standard_maps(exporter, material, further);
    if (has_source) carry_material_children(exporter, material, further);
    exporter.out.close();
}

}  // namespace rigmill::x
