#include "formats/iwf/materials.h"

#include <limits>

#include <fmt/core.h>

#include "formats/syntax/images/images.h"
#include "lib/core/paths.h"
#include "lib/scene/finite_numbers.h"

namespace rigmill::iwf {
namespace {

// Alpha has no effect without blending, and the editor's stock materials have 0.5.
Material opaque_material(const MaterialRecord& record) {
    return {.name = record.name,
            .diffuse = record.diffuse,
            .ambient = Vec3(record.ambient),
            .specular = Vec3(record.specular),
            .emissive = Vec3(record.emissive),
            .shininess = record.power,
            .alpha = Material::Alpha::opaque};
}

Material with_look(Material material, const Look& look) {
    if (look.blended || look.invisible) material.alpha = Material::Alpha::blend;
    if (!look.blended) material.diffuse.a = 1;
    if (look.invisible) material.diffuse.a = 0;
    material.unlit = look.unlit;
    material.two_sided = look.two_sided;
    for (Index channel = 0; channel < most_channels; ++channel) {
        if (look.textures[channel] != Look::none)
            material.maps.push_back({.texture = Index(look.textures[channel]), .uv_set = channel});
    }
    return material;
}

std::int16_t table_index(std::size_t index, std::string_view what) {
    constexpr std::size_t most = std::numeric_limits<std::int16_t>::max();
    if (index > most)
        throw Error("too-large", {},
                    fmt::format("IWF cannot have more than {} {}", most + 1, what));
    return static_cast<std::int16_t>(index);
}

Look look_of(const Material& material, std::size_t entry) {
    using enum Material::Alpha;
    Look look{
        .material = table_index(entry, "materials"),
        .blended = material.alpha == automatic ? material.diffuse.a < 1 : material.alpha != opaque,
        .unlit = material.unlit,
        .two_sided = material.two_sided};
    look.invisible = look.blended && material.diffuse.a == 0;
    std::size_t channel = 0;
    for (const TextureMap& map : material.maps) {
        if (map.role == TextureMap::Role::diffuse && channel < most_channels)
            look.textures[channel++] = table_index(map.texture, "textures");
    }
    return look;
}

TextureRecord::Encoding encoding_of(std::string_view image) {
    using enum TextureRecord::Encoding;
    switch (image_kind(image)) {
        case ImageKind::png: return png;
        case ImageKind::jpeg: return jpeg;
        case ImageKind::tga: return tga;
        case ImageKind::bmp: return bmp;
        case ImageKind::pcx: return pcx;
        default: return custom;
    }
}

}  // namespace

MaterialReader::MaterialReader(const Document& document, Scene& scene, Diagnostics& diagnostics)
    : scene_(scene), diagnostics_(diagnostics) {
    for (const Chunk& chunk : document.chunks) {
        if (chunk.parent != no_index) continue;
        if (chunk.is(ChunkType::textures)) {
            auto table = decode<Table<TextureRecord>>(chunk.reader(), "the textures");
            for (TextureRecord& entry : table.entries)
                scene.textures.push_back({.name = entry.name, .embedded = std::move(entry.image)});
        } else if (chunk.is(ChunkType::materials)) {
            auto table = decode<Table<MaterialRecord>>(chunk.reader(), "the materials");
            const FiniteNumbers finite(diagnostics, at_offset(chunk.offset));
            for (MaterialRecord& entry : table.entries) {
                finite.repair(entry.diffuse, entry.ambient, entry.emissive, entry.specular,
                              entry.power);
                table_.push_back(opaque_material(entry));
            }
        }
    }
    entry_is_used_.resize(table_.size());
    for (const Material& entry : table_) {
        looks_.push_back({.material = static_cast<std::int16_t>(looks_.size())});
        scene.materials.push_back(with_look(entry, looks_.back()));
    }
}

Index MaterialReader::material_for(const Look& look) {
    const Look valid = within_tables(look);
    if (valid == Look{}) return no_index;
    const auto [found, is_new] = material_of_look_.try_emplace(valid);
    if (is_new) found->second = add_material(valid);
    return found->second;
}

Look MaterialReader::within_tables(Look look) {
    const auto check = [&](std::int16_t& index, std::ptrdiff_t size, std::string_view what) {
        if (index >= Look::none && index < size) return;
        diagnostics_.warn("bad-index", {},
                          fmt::format("a surface uses {} {}, but there are {}", what, index, size));
        index = Look::none;
    };
    check(look.material, std::ssize(table_), "material");
    for (std::int16_t& texture : look.textures)
        check(texture, std::ssize(scene_.textures), "texture");
    return look;
}

Index MaterialReader::add_material(const Look& look) {
    const bool has_entry = look.material != Look::none;
    Material material =
        with_look(has_entry ? table_[look.material] : opaque_material({.name = "default"}), look);
    if (has_entry && !entry_is_used_[look.material]) {
        entry_is_used_[look.material] = true;
        looks_[look.material] = look;
        scene_.materials[look.material] = std::move(material);
        return look.material;
    }
    if (!material.maps.empty()) {
        const std::string_view file = base_name(scene_.textures[material.maps[0].texture].name);
        material.name.append(" ").append(file.substr(0, std::min(file.rfind('.'), longest_name)));
    }
    looks_.push_back(look);
    return append(scene_.materials, std::move(material));
}

MaterialTables tables_for(const Scene& scene, std::span<const std::string> texture_names) {
    MaterialTables tables;
    for (std::size_t i = 0; i < scene.textures.size(); ++i) {
        const std::string& image = scene.textures[i].embedded;
        TextureRecord record{.name = texture_names[i]};
        if (!image.empty())
            record = {TextureRecord::Source::embedded, record.name, encoding_of(image), image};
        tables.textures.entries.push_back(std::move(record));
    }
    for (const Material& material : scene.materials) {
        tables.looks.push_back(look_of(material, tables.looks.size()));
        tables.materials.entries.push_back({material.name.substr(0, longest_name), material.diffuse,
                                            Vec4(material.ambient, 1), Vec4(material.emissive, 1),
                                            Vec4(material.specular, 1), material.shininess});
    }
    return tables;
}

}  // namespace rigmill::iwf
