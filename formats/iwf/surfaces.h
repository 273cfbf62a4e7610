#pragma once

#include <array>

#include "formats/iwf/document.h"

// The surfaces chunk of a mesh with its vertices and indices, in Direct3D's left-handed space.
namespace rigmill::iwf {

/// Direct3D 9 has no more texture stages than this, nor sets of coordinates.
constexpr std::size_t most_channels = 8;

/// Of one surface's vertices, and of its indices.
constexpr std::size_t most_per_surface = 0xFFFF;

/// How a surface is drawn.
struct Look {
    static constexpr std::int16_t none = -1;

    std::int16_t material = none;  ///< Into the file's table; likewise a texture for each channel.
    std::array<std::int16_t, most_channels> textures{none, none, none, none,
                                                     none, none, none, none};
    bool blended = false;
    bool invisible = false;
    bool unlit = false;
    bool two_sided = false;

    auto operator<=>(const Look&) const = default;  // NOLINT(modernize-use-nullptr): false alarm
};

enum class Primitive : std::uint8_t {
    triangle_strip = 0x04,
    triangle_list = 0x08,
    triangle_fan = 0x10,
    line_strip = 0x20,
    line_list = 0x40,
    point_list = 0x80,
};

struct Surface {
    Look look;
    Vec3 normal{0};
    Primitive primitive = Primitive::triangle_fan;
    Index vertex_count = 0;
    Index index_count = 0;  ///< 0 to take the vertices in order.
};

/// Each surface owns the next run of vertices and of indices, which count from its first vertex.
/// An array of vertex values is either empty or as long as `positions`.
struct Geometry {
    std::vector<Surface> surfaces;
    std::vector<Vec3> positions;
    std::vector<Vec3> normals;           ///< Zero for a vertex that has none.
    std::vector<std::uint32_t> colours;  ///< 0xAARRGGBB.
    std::vector<std::vector<Vec2>> uv_sets;
    std::vector<Index> indices;
    bool has_unread_fields = false;  ///< Such as depth bias, shaders or specular colours.
};

/// `vertices` and `indices` are the children of `surfaces`, and may be null.
Geometry read_geometry(const Chunk& surfaces, const Chunk* vertices, const Chunk* indices,
                       Diagnostics& diagnostics);

/// Adds the three chunks to the mesh. The geometry must have normals and a set of coordinates, and
/// each surface must be an indexed list within most_per_surface.
void add_geometry(Document& document, Index mesh, const Geometry& geometry);

}  // namespace rigmill::iwf
