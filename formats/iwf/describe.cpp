#include "formats/iwf/describe.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/iwf/lights.h"

namespace rigmill::iwf {
namespace {

// The kind of an entity, and what else there is to say of it.
using Description = std::pair<const char*, std::string>;

Description describe(const OtherEntity& other) {
    return {"entity", fmt::format("type {:#06x}", other.type)};
}

Description describe(const LightEntity& light) {
    constexpr const char* kinds[] = {"point", "spot", "directional", "ambient"};
    return {"light", kinds[static_cast<int>(to_light(light).kind)]};
}

Description describe(const SkyboxEntity& skybox) {
    return {"skybox", "front " + skybox.images[0]};
}

Description describe(const ReferenceEntity& reference) {
    const bool is_file = reference.kind == ReferenceEntity::external_file;
    return {"reference", is_file ? reference.file : fmt::format("kind {}", reference.kind)};
}

Description describe(const TerrainEntity& terrain) {
    const bool is_plain = terrain.kind == TerrainEntity::plain_heightmap;
    return {"terrain", is_plain ? terrain.heightmap : "splat terrain"};
}

Description describe(const FogEntity& fog) {
    using enum FogEntity::Mode;
    const std::string reach = fog.mode() == linear
                                  ? fmt::format("from {:g} to {:g}", fog.start, fog.end)
                                  : fmt::format("density {:g}", fog.density);
    return {"fog", fmt::format("#{:06x}, {}", fog.colour & 0xFFFFFF, reach)};
}

Description describe(const TreeProperties& tree) {
    return {"tree", fmt::format("seed {}{}", tree.seed, tree.include_wind ? ", with wind" : "")};
}

template <class... Content>
bool has_entity(const LevelContents& contents) {
    return std::ranges::any_of(contents.entities, [](const Entity& entity) {
        return (std::holds_alternative<Content>(entity.content) || ...);
    });
}

bool is_modelled(const Chunk& chunk) {
    using enum ChunkType;
    return std::ranges::any_of(
        std::array{group, mesh, surfaces, indices, vertices, entity, materials, textures},
        [&](ChunkType type) { return chunk.is(type); });
}

bool has_unmodelled_lighting(const Entity& entity) {
    const auto* light = std::get_if<LightEntity>(&entity.content);
    if (!light || light->kind == LightEntity::Kind::ambient) return false;
    const bool fades = light->kind != LightEntity::Kind::directional &&
                       light->attenuation != LightEntity{}.attenuation;
    return fades || Vec3(light->specular) != Vec3(0) || Vec3(light->ambient) != Vec3(0);
}

}  // namespace

std::vector<std::pair<std::string, std::string>> details_of(const Document& document,
                                                            const LevelContents& contents) {
    std::size_t groups = 0;
    std::size_t table_entries = 0;
    for (const Chunk& chunk : document.chunks) {
        groups += chunk.is(ChunkType::group);
        if (chunk.is(ChunkType::materials) && chunk.parent == no_index)
            table_entries += chunk.reader().read<std::uint32_t>();
    }
    std::vector<std::pair<std::string, std::string>> details{
        {"chunks", std::to_string(document.chunks.size())},
        {"groups", std::to_string(groups)},
        {"surfaces", std::to_string(contents.surfaces)},
        {"material table", std::to_string(table_entries)}};

    for (const Entity& entity : contents.entities) {
        const Description description =
            std::visit([](const auto& content) { return describe(content); }, entity.content);
        // As the editor shows it. Adding 0 turns -0 into 0.
        const Vec3 at = Vec3(entity.world[3]) * Vec3(1, 1, -1) + 0.0f;
        details.emplace_back(description.first,
                             fmt::format("'{}' at ({:g}, {:g}, {:g}): {}", entity.name, at.x, at.y,
                                         at.z, description.second));
    }
    return details;
}

std::vector<std::string> unmodelled_kinds(const Document& document, const LevelContents& contents) {
    std::vector<std::string> kinds;
    const auto list = [&](bool present, std::string_view kind) {
        if (present) kinds.emplace_back(kind);
    };
    list(has_entity<TerrainEntity, TreeProperties, ReferenceEntity>(contents), unbaked_entities);
    list(has_entity<SkyboxEntity>(contents), unbaked_skyboxes);
    list(has_entity<OtherEntity>(contents), "the data of unknown entities");
    list(std::ranges::any_of(contents.entities, has_unmodelled_lighting),
         "the attenuation and further colours of lights");
    list(contents.has_unread_surface_fields, "the effects and further data of surfaces");
    list(std::ranges::any_of(
             document.chunks,
             [](const Chunk& c) { return !is_modelled(c) && c.author != our_author; }),
         "private and unknown chunks");
    return kinds;
}

}  // namespace rigmill::iwf
