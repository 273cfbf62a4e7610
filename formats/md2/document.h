#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/common/quake/cube_look.h"
#include "formats/common/quake/records.h"
#include "lib/scene/scene.h"

namespace rigmill::md2 {

constexpr std::string_view signature = "IDP2";

/// None is stored; the game shows ten frames a second.
constexpr double usual_fps = 10;

/// Where a file had its sections. All 0 in a new one.
struct Offsets {
    std::int32_t skins, texels, triangles, frames, gl_commands;
};

struct Texel {
    std::int16_t s, t;
};

/// Clockwise from the front.
struct Triangle {
    std::array<std::uint16_t, 3> vertices;
    std::array<std::uint16_t, 3> texels;
};

struct Vertex {
    std::array<std::uint8_t, 3> position;
    std::uint8_t normal;  ///< See normals.h.
};

struct Frame {
    Vec3 scale{0};
    Vec3 translation{0};
    FixedText<16> name;
    std::vector<Vertex> vertices;

    float coordinate(std::size_t vertex, int axis) const {
        return static_cast<float>(vertices[vertex].position[axis]) * scale[axis] +
               translation[axis];
    }
    Vec3 position(std::size_t vertex) const {
        return {coordinate(vertex, 0), coordinate(vertex, 1), coordinate(vertex, 2)};
    }
};

/// An MD2 file. There is at least one frame, and all have the same number of vertices.
struct Document : quake::ScriptedDocument {
    std::int32_t skin_width = 0;
    std::int32_t skin_height = 0;
    std::vector<FixedText<64>> skins;
    std::vector<Texel> texels;
    std::vector<Triangle> triangles;
    std::vector<Frame> frames;
    std::vector<std::int32_t> gl_commands;  ///< See gl_commands.h.

    Offsets offsets{};
    std::string trailer;  ///< What follows the last section.
    bool size_includes_trailer = false;

    // How the scene was made from it.
    std::string shown_skin;  ///< One of `skins`, an image beside the file, or empty.
    bool whole_timeline = false;

    /// A texel's centre, as a fraction of the skin.
    Vec2 uv_of(Texel texel) const;
};

Document parse(std::string_view bytes);
std::string print(const Document& document);

}  // namespace rigmill::md2
