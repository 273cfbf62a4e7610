#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/common/fixed_text.h"
#include "lib/core/diagnostic.h"
#include "lib/scene/scene.h"

// A MilkShape 3D file, field for field.
namespace rigmill::ms3d {

constexpr std::string_view signature = "MS3D000000";

using Name = FixedText<32>;
using FileName = FixedText<128>;

/// Joints and materials are numbered by one byte. MilkShape takes it as signed, and so stops at
/// 128, but some exporters go on.
constexpr std::uint8_t none = 0xFF;

/// Of vertices, of triangles, and of the other things that are counted in 16 bits.
constexpr std::size_t most_records = 65534;

struct Vertex {
    std::uint8_t flags = 0;
    Vec3 position{0};
    std::uint8_t joint = none;
    std::uint8_t references = 0;
};

struct Triangle {
    std::uint16_t flags = 0;
    std::array<std::uint16_t, 3> vertices{};
    std::array<Vec3, 3> normals{};
    Vec3 s{0};
    Vec3 t{0};
    std::uint8_t smoothing_group = 0;  ///< From 1 to 32, or 0 for none.
    std::uint8_t group = 0;
};

struct Group {
    std::uint8_t flags = 0;
    Name name;
    std::vector<std::uint16_t> triangles;
    std::uint8_t material = none;
};

struct MaterialRecord {
    static constexpr std::uint8_t sphere_map = 0x80;
    static constexpr std::uint8_t has_alpha = 0x40;

    Name name;
    Vec4 ambient{0};
    Vec4 diffuse{0};
    Vec4 specular{0};
    Vec4 emissive{0};
    float shininess = 0;
    float opacity = 1;
    std::uint8_t mode = 0;
    FileName texture;
    FileName alpha_map;
};

/// An offset from the joint's rest, in the joint's own axes: Euler angles or a position.
struct JointKey {
    float seconds = 0;
    Vec3 value{0};
};

struct Joint {
    std::uint8_t flags = 0;
    Name name;
    Name parent;
    Vec3 rotation{0};  ///< About x, then y, then z, in radians.
    Vec3 position{0};
    std::vector<JointKey> rotation_keys;
    std::vector<JointKey> position_keys;
};

struct Comment {
    std::int32_t subject = 0;
    std::string text;
};

struct Comments {
    std::vector<Comment> groups;
    std::vector<Comment> materials;
    std::vector<Comment> joints;
    std::optional<std::string> model;
};

/// The weights are those of the vertex's own joint and the first two of these. The third has what
/// is left.
struct VertexExtra {
    std::array<std::uint8_t, 3> joints{none, none, none};
    std::array<std::uint8_t, 3> weights{};
    std::array<std::uint32_t, 2> user_data{};  ///< Version 1 has none of them, and version 2 one.
};

struct VertexExtras {
    std::int32_t version = 2;
    std::vector<VertexExtra> vertices;

    int full_weight() const { return version == 1 ? 255 : 100; }
};

struct ModelExtra {
    float joint_size = 1;
    std::int32_t transparency_mode = 0;
    float alpha_reference = 0.5f;
};

/// The optional sections. Each needs all those before it.
struct Extensions {
    std::optional<Comments> comments;
    std::optional<VertexExtras> extras;
    std::optional<std::vector<Vec3>> joint_colours;
    std::optional<ModelExtra> model;
    std::string unknown;  ///< All that follows them.

    /// In a file that has lost bytes among its keys, by how many the last joint reaches into these.
    std::size_t overlap = 0;
};

/// A node's origin is its joint, a mesh's its group and a material's its record.
struct Document : SourceDocument {
    std::int32_t version = 4;
    std::vector<Vertex> vertices;
    std::vector<Triangle> triangles;
    std::vector<Group> groups;
    std::vector<MaterialRecord> materials;
    bool has_animation_section = true;  ///< Some exporters of static models stop before it.
    float fps = 24;
    float current_frame = 1;
    std::int32_t total_frames = 1;
    std::vector<Joint> joints;
    Extensions extensions;
};

Document parse(std::string_view bytes, Diagnostics& diagnostics);

/// The counts must fit their 16 bits.
std::string serialise(const Document& document);

}  // namespace rigmill::ms3d
