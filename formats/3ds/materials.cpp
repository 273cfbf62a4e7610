#include "formats/3ds/materials.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

namespace rigmill::tds {
namespace {

using Role = TextureMap::Role;
using ByteColour = std::array<std::uint8_t, 3>;

// As MilkShape's exporter has it. 3D Studio itself defines no exponent.
constexpr float exponent_at_full_shininess = 128;
constexpr std::uint16_t tiling_mirrors = 0x02;
constexpr std::uint16_t tiling_is_off = 0x10;

struct MapSlot {
    Id id;
    Role role;
};
constexpr MapSlot map_slots[] = {
    {Id::diffuse_map, Role::diffuse},       {Id::second_diffuse_map, Role::diffuse},
    {Id::opacity_map, Role::opacity},       {Id::bump_map, Role::bump},
    {Id::specular_map, Role::specular},     {Id::shininess_map, Role::shininess},
    {Id::reflection_map, Role::reflection}, {Id::self_illumination_map, Role::emissive}};

// The chunk with the file name of the map in a slot, if there is one.
auto* file_of_map(auto& material, Id slot) {
    auto* map = material.find(slot);
    auto* file = map ? map->find(Id::map_file) : nullptr;
    return file && !file->text().empty() ? file : nullptr;
}

// From 0 to 1.
float fraction_in(const Chunk* holder, float otherwise) {
    if (!holder) return otherwise;
    if (holder->find(Id::whole_percentage)) {
        const float percent = holder->value_of<std::int16_t>(Id::whole_percentage, 0);
        return std::clamp(percent / 100, 0.0f, 1.0f);
    }
    // Exporters disagree on whether this one runs to 1 or to 100.
    const float value = holder->value_of(Id::float_percentage, otherwise);
    return value >= 0 ? std::min(value > 1 ? value / 100 : value, 1.0f) : 0;
}

Chunk percentage_chunk(Id id, float fraction) {
    const auto percent = std::lround(std::clamp(fraction, 0.0f, 1.0f) * 100);
    return parent_chunk(id, {chunk_of(Id::whole_percentage, static_cast<std::int16_t>(percent))});
}

Chunk colour_chunk(Id id, const Vec3& colour) {
    ByteColour bytes{};
    for (int i = 0; i < 3; ++i)
        bytes[i] = static_cast<std::uint8_t>(std::lround(std::clamp(colour[i], 0.0f, 1.0f) * 255));
    return parent_chunk(id, {chunk_of(Id::byte_colour, bytes)});
}

// Between the file's offset, with v upwards, and ours, either way.
Vec2 offset_with_v_flipped(const Vec2& offset, const Vec2& scale) {
    return {offset.x, 1 - scale.y - offset.y};
}

TextureMap read_map(const Chunk& chunk, const FiniteNumbers& finite) {
    const auto pair = [&](Id u, Id v, float otherwise) {
        return finite(Vec2(chunk.value_of(u, otherwise), chunk.value_of(v, otherwise)));
    };
    TextureMap map{.scale = pair(Id::map_u_scale, Id::map_v_scale, 1)};
    for (int i = 0; i < 2; ++i)
        if (map.scale[i] == 0) map.scale[i] = 1;  // Some exporters leave it unset.
    map.offset = offset_with_v_flipped(pair(Id::map_u_offset, Id::map_v_offset, 0), map.scale);
    const auto tiling = chunk.value_of<std::uint16_t>(Id::map_tiling, 0);
    if (tiling & tiling_is_off) map.wrap = TextureMap::Wrap::clamp;
    if (tiling & tiling_mirrors) map.wrap = TextureMap::Wrap::mirror;
    return map;
}

Chunk map_chunk(Id id, const TextureMap& map, std::string_view file) {
    std::uint16_t tiling = 0;
    if (map.wrap == TextureMap::Wrap::clamp) tiling = tiling_is_off;
    if (map.wrap == TextureMap::Wrap::mirror) tiling = tiling_mirrors;
    const Vec2 offset = offset_with_v_flipped(map.offset, map.scale);
    Chunk chunk = percentage_chunk(id, 1);
    chunk.children.insert(
        chunk.children.end(),
        {text_chunk(Id::map_file, file), chunk_of(Id::map_tiling, tiling),
         chunk_of(Id::map_u_scale, map.scale.x), chunk_of(Id::map_v_scale, map.scale.y),
         chunk_of(Id::map_u_offset, offset.x), chunk_of(Id::map_v_offset, offset.y)});
    return chunk;
}

// The share of the diffuse colour that comes nearest to the emissive one.
float self_illumination_of(const Material& material, const WriteJob& job) {
    if (material.map(Role::emissive)) return 0;
    const Vec3 diffuse = material.map(Role::diffuse) ? Vec3(1) : Vec3(material.diffuse);
    const float share = dot(material.emissive, diffuse) / std::max(dot(diffuse, diffuse), 1e-6f);
    if (distance(diffuse * std::min(share, 1.0f), material.emissive) > 0.01f)
        job.dropped("the hue of emissive colours", "3DS has only a share of the diffuse colour");
    return share;
}

}  // namespace

Vec3 colour_in(const Chunk* holder, const Vec3& otherwise) {
    if (!holder) return otherwise;
    for (const Id id : {Id::linear_byte_colour, Id::byte_colour}) {
        const auto bytes = holder->value_of(id, ByteColour());
        if (holder->find(id)) return Vec3(bytes[0], bytes[1], bytes[2]) / 255.0f;
    }
    return holder->value_of(Id::linear_float_colour, holder->value_of(Id::float_colour, otherwise));
}

Material read_material(const Chunk& chunk, TexturesByName& textures, const FiniteNumbers& finite) {
    const auto colour = [&](Id id, float grey) {
        return finite(colour_in(chunk.find(id), Vec3(grey)));
    };
    const auto fraction = [&](Id id, float otherwise) {
        return fraction_in(chunk.find(id), otherwise);
    };
    const Chunk* name = chunk.find(Id::material_name);
    // At its full amount a map replaces the colour, where ours multiplies it.
    const auto amount = [&](Id slot) { return file_of_map(chunk, slot) ? fraction(slot, 1) : 0; };
    const auto under = [&](Id slot, const Vec3& own) {
        return glm::mix(own, Vec3(1), amount(slot));
    };
    const Vec3 diffuse = under(Id::diffuse_map, colour(Id::diffuse, 1));
    Material material{
        .name = name ? name->text() : "",
        .diffuse = Vec4(diffuse, 1 - fraction(Id::transparency, 0)),
        .ambient = colour(Id::ambient, 0),
        .specular = colour(Id::specular, 0) * fraction(Id::shininess_strength, 1),
        .emissive = under(Id::self_illumination_map, diffuse * fraction(Id::self_illumination, 0)),
        .shininess = exponent_at_full_shininess * fraction(Id::shininess, 0),
        .two_sided = chunk.find(Id::two_sided) != nullptr};
    for (const MapSlot& slot : map_slots) {
        const Chunk* file = file_of_map(chunk, slot.id);
        if (!file) continue;
        TextureMap& map = material.maps.emplace_back(read_map(*chunk.find(slot.id), finite));
        map.role = slot.role;
        map.texture = textures.named(file->text());
    }
    return material;
}

Chunk material_chunk(const Material& material, const WriteJob& job) {
    constexpr std::int16_t phong = 3;
    const float opacity = material.alpha == Material::Alpha::opaque ? 1 : material.diffuse.a;
    Chunk chunk = parent_chunk(
        Id::material,
        {text_chunk(Id::material_name, {}), colour_chunk(Id::ambient, material.ambient),
         colour_chunk(Id::diffuse, material.diffuse), colour_chunk(Id::specular, material.specular),
         percentage_chunk(Id::shininess, material.shininess / exponent_at_full_shininess),
         percentage_chunk(Id::shininess_strength, 1),
         percentage_chunk(Id::transparency, 1 - opacity),
         percentage_chunk(Id::self_illumination, self_illumination_of(material, job)),
         chunk_of(Id::shading, phong)});
    if (material.two_sided) chunk.children.push_back({Id::two_sided});
    job.diagnostics.note("quantised", {},
                         "rounded colours to 8 bits, and opacity and shininess to percentages");

    for (const TextureMap& map : material.maps) {
        const MapSlot* slot = std::ranges::find_if(
            map_slots, [&](const MapSlot& s) { return s.role == map.role && !chunk.find(s.id); });
        if (slot == std::end(map_slots))
            job.dropped("texture maps such as normal and occlusion maps",
                        "3DS has no slot for them");
        else
            chunk.children.push_back(map_chunk(slot->id, map, job.texture_names[map.texture]));
    }
    return chunk;
}

void rename_textures(Chunk& chunk, const Material& material, const WriteJob& job) {
    auto map = material.maps.begin();
    for (const MapSlot& slot : map_slots) {
        Chunk* file = file_of_map(chunk, slot.id);
        if (!file) continue;
        const std::string& name = job.texture_names[(map++)->texture];
        if (name != file->text()) *file = text_chunk(Id::map_file, name);
    }
}

}  // namespace rigmill::tds
