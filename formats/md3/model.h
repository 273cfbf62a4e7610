#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/common/quake/records.h"
#include "lib/scene/index.h"

// One .md3 file, record for record.
namespace rigmill::md3 {

constexpr std::string_view signature = "IDP3";

/// Positions are 16-bit counts of this fraction of a unit.
constexpr float steps_per_unit = 64;

/// The bounds serve only for culling.
struct Frame {
    Vec3 low{0};
    Vec3 high{0};
    Vec3 centre{0};
    float radius = 0;
    FixedText<16> name;
};

/// Where another model attaches, in one frame.
struct Tag {
    FixedText<64> name;
    Vec3 origin{0};
    Mat3 axes{1};

    /// With the axes at unit length, as the game makes them. The identity if it is not finite.
    Mat4 matrix() const;
    bool is_finite() const;
};

struct Shader {
    FixedText<64> name;
    std::int32_t slot = 0;
};

/// Clockwise from the front.
using Triangle = std::array<Index, 3>;

/// Two angles in 256ths of a turn: down from +z, and around it from +x.
struct Normal {
    std::uint8_t polar = 0;
    std::uint8_t azimuth = 0;

    static Normal nearest_to(const Vec3& direction);
    Vec3 direction() const;
};

struct Vertex {
    std::array<std::int16_t, 3> steps;
    Normal normal;

    Vec3 position() const { return Vec3(steps[0], steps[1], steps[2]) / steps_per_unit; }
};

struct Surface {
    /// Where a file had the sections, from the start of the surface. All 0 in a new one.
    struct Offsets {
        std::int32_t triangles, shaders, uvs, vertices;
    };

    std::array<char, 4> signature{'I', 'D', 'P', '3'};
    FixedText<64> name;
    std::int32_t flags = 0;
    std::int32_t frame_count = 0;  ///< The model's, in all but broken files.
    std::vector<Shader> shaders;   ///< Alternatives.
    std::vector<Triangle> triangles;
    std::vector<Vec2> uvs;         ///< One for each vertex.
    std::vector<Vertex> vertices;  ///< Frame after frame.
    Offsets offsets{};

    /// Of the last frame if there is no such frame. There must be one.
    std::span<const Vertex> vertices_in(Index frame) const;
};

struct Model {
    struct Offsets {
        std::int32_t frames, tags, surfaces;
    };

    FixedText<64> name;
    std::int32_t flags = 0;
    std::int32_t skin_count = 0;  ///< Unused.
    std::vector<Frame> frames;    ///< At least one.
    std::vector<Tag> tags;        ///< Frame after frame.
    std::vector<Surface> surfaces;

    Offsets offsets{};
    std::string trailer;  ///< What follows the last section.
    bool size_includes_trailer = false;

    Index tag_count() const { return count_of(tags) / count_of(frames); }
    const Tag& tag(Index frame, Index index) const { return tags[frame * tag_count() + index]; }
};

Model parse(std::string_view bytes);
std::string print(const Model& model);

}  // namespace rigmill::md3
