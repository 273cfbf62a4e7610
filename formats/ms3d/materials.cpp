#include "formats/ms3d/materials.h"

#include <algorithm>

#include <fmt/core.h>

namespace rigmill::ms3d {
namespace {

constexpr std::size_t most_materials = 128;

MaterialRecord record_of(const Material& material, const WriteJob& job) {
    const float opacity = material.alpha == Material::Alpha::opaque ? 1 : material.diffuse.a;
    MaterialRecord record{.name = Name::of(material.name.empty() ? "material" : material.name),
                          .ambient = Vec4(material.ambient, opacity),
                          .diffuse = Vec4(Vec3(material.diffuse), opacity),
                          .specular = Vec4(material.specular, opacity),
                          .emissive = Vec4(material.emissive, opacity),
                          .shininess = std::clamp(material.shininess, 0.0f, 128.0f),
                          .opacity = opacity};
    if (record.shininess != material.shininess)
        job.diagnostics.note("quantised", {}, "lowered shininess to 128, the most that MS3D holds");
    if (const auto* source = job.source_document<Document>(); source && material.origin != no_index)
        record.mode = source->materials.at(material.origin).mode;
    if (material.alpha == Material::Alpha::blend || material.alpha == Material::Alpha::cut_out)
        record.mode |= MaterialRecord::has_alpha;

    name_textures(record, material, job);
    const std::size_t kept = (material.map(TextureMap::Role::diffuse) ? 1 : 0) +
                             (material.map(TextureMap::Role::opacity) ? 1 : 0);
    if (material.maps.size() > kept)
        job.dropped("texture maps other than the diffuse and opacity ones",
                    "MS3D has no place for that");
    return record;
}

bool look_alike(Material a, const Material& b) {
    a.name = b.name;
    a.origin = b.origin;
    return a == b;
}

}  // namespace

void name_textures(MaterialRecord& record, const Material& material, const WriteJob& job) {
    const auto name = [&](FileName& field, TextureMap::Role role) {
        const TextureMap* map = material.map(role);
        if (!map || field.text() == job.texture_names[map->texture]) return;
        std::string_view path = job.texture_names[map->texture];
        if (path.size() > FileName::longest) {
            path = base_name(path);
            job.dropped("the folders of a texture's path", "MS3D holds 127 bytes of it",
                        "--copy-textures puts the textures beside the model");
        }
        field = FileName::of(path);
    };
    name(record.texture, TextureMap::Role::diffuse);
    name(record.alpha_map, TextureMap::Role::opacity);
}

MaterialTable add_materials(Document& document, const WriteJob& job) {
    const std::vector<Material>& materials = job.scene.materials;
    const bool all_fit = materials.size() <= most_materials;
    std::vector<bool> wanted(materials.size(), all_fit);
    for (const Mesh& mesh : job.scene.meshes)
        for (const Index material : mesh.face_materials)
            if (material != no_index) wanted[material] = true;

    MaterialTable table{.numbers = std::vector<std::uint8_t>(materials.size(), none)};
    for (Index i = 0; i < count_of(materials); ++i) {
        if (!wanted[i]) continue;
        const auto serves = [&](Index other) {
            return !all_fit && look_alike(materials[other], materials[i]);
        };
        const auto number = std::ranges::find_if(table.sources, serves) - table.sources.begin();
        if (number == std::ssize(table.sources)) table.sources.push_back(i);
        if (table.sources.size() > most_materials) {
            throw Error("format-limit", {},
                        fmt::format("the model uses more than the {} materials that MS3D holds",
                                    most_materials),
                        "a format such as .x, .glb or .3ds holds more");
        }
        table.numbers[i] = static_cast<std::uint8_t>(number);
    }
    if (!all_fit)
        job.dropped("unused and repeated materials", fmt::format("MS3D holds {}", most_materials));
    for (const Index material : table.sources)
        document.materials.push_back(record_of(materials[material], job));
    return table;
}

}  // namespace rigmill::ms3d
