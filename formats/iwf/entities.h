#pragma once

#include <array>
#include <variant>

#include "formats/iwf/document.h"
#include "lib/tree/properties.h"

// What entities stand for. Only their known fields are here: the document keeps the rest.
namespace rigmill::iwf {

struct OtherEntity {
    std::uint16_t type = 0;

    bool operator==(const OtherEntity&) const = default;
};

struct LightEntity {
    enum class Kind : std::int32_t { point, spot, directional, ambient };
    static constexpr float endless = 1.8e19f;  ///< About the longest range that Direct3D takes.

    Kind kind = Kind::point;
    Vec4 diffuse{1};
    Vec4 specular{0};
    Vec4 ambient{0, 0, 0, 1};
    float range = endless;
    float falloff = 1;
    Vec3 attenuation{1, 0, 0};
    float inner_angle = 0;  ///< Across the whole cone, in radians.
    float outer_angle = 0;

    bool operator==(const LightEntity&) const = default;
};

struct SkyboxEntity {
    std::uint32_t flags = 0;
    std::array<std::string, 6> images;  ///< Front, back, left, right, top, bottom.
    std::string folder;                 ///< Where the editor looked for them.

    bool operator==(const SkyboxEntity&) const = default;
};

struct ReferenceEntity {
    static constexpr std::uint32_t external_file = 1;

    std::uint32_t kind = external_file;
    std::uint32_t flags = 2;
    std::string file;
    Vec3 editor_scale{0};  ///< Already part of the entity's matrix.
    std::string folder;    ///< Where the editor looked for the file.

    bool operator==(const ReferenceEntity&) const = default;
};

struct TerrainEntity {
    static constexpr std::uint32_t plain_heightmap = 0;

    std::uint32_t kind = plain_heightmap;  ///< Of any other kind, no further field is known.
    std::uint32_t flags = 0;
    std::uint32_t columns = 0;  ///< 0 to derive it from the size of the heightmap; likewise rows.
    std::uint32_t rows = 0;
    std::string heightmap;
    std::string base_texture;
    std::string detail_texture;
    Vec3 scale{1};  ///< Between columns, for each unit of height, and between rows.
    Vec2 detail_repeats{1};

    bool operator==(const TerrainEntity&) const = default;
};

struct FogEntity {
    enum class Mode : std::uint32_t { none, exponential, exponential_squared, linear };

    std::uint32_t flags = 0;
    std::uint32_t colour = 0;  ///< 0xAARRGGBB.
    Mode pixel_mode = Mode::none;
    Mode vertex_mode = Mode::none;
    float start = 0;
    float end = 1;
    float density = 1;

    Mode mode() const { return pixel_mode == Mode::none ? vertex_mode : pixel_mode; }

    bool operator==(const FogEntity&) const = default;
};

using EntityContent = std::variant<OtherEntity, LightEntity, SkyboxEntity, ReferenceEntity,
                                   TerrainEntity, FogEntity, TreeProperties>;

struct Entity {
    std::string name;
    Mat4 world{1};  ///< In the scene's space, as are the directions of a tree.
    EntityContent content;
    Index chunk = no_index;
};

/// The level's entities in the order of the file. One whose payload is too short for its kind
/// becomes an OtherEntity, with a warning.
std::vector<Entity> read_entities(const Document& document, Diagnostics& diagnostics);

/// Adds it at the end of the group that is the chunk `parent`, or of the level.
void add_entity(Document& document, const Entity& entity, Index parent = no_index);

/// Overwrites the known fields of the light or the fog that the chunk holds.
void replace_light(Chunk& chunk, const LightEntity& light);
void replace_fog(Chunk& chunk, const FogEntity& fog);

}  // namespace rigmill::iwf
