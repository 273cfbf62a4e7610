#pragma once

#include <glm/common.hpp>

#include "formats/iwf/fields.h"
#include "lib/scene/transform.h"

// The data of the standard chunks, in Direct3D's left-handed space; surfaces.h has the geometry.
// A `surplus` is what follows the known fields.
namespace rigmill::iwf {

/// Of a group, mesh, entity or material.
constexpr std::size_t longest_name = 0xFF;

/// From 0xAARRGGBB.
inline Vec4 unpacked_colour(std::uint32_t argb) {
    return Vec4(argb >> 16 & 0xFF, argb >> 8 & 0xFF, argb & 0xFF, argb >> 24) / 255.0f;
}

inline std::uint32_t packed_colour(const Vec4& colour) {
    const glm::vec<4, std::uint32_t> bytes(glm::round(glm::clamp(colour, 0.0f, 1.0f) * 255.0f));
    return bytes.a << 24 | bytes.r << 16 | bytes.g << 8 | bytes.b;
}

struct GroupRecord {
    std::string name;
    std::string surplus;
};

template <class Fields>
void lay_out(Fields& fields, GroupRecord& group) {
    fields.text(count8, group.name);
    fields.rest(group.surplus);
}

struct MeshRecord {
    enum : std::uint32_t { has_matrix = 0x1, has_bounds = 0x2, has_style = 0x4 };

    std::string name;
    std::uint64_t reserved = 0;
    std::uint32_t components = has_bounds | has_style;
    Mat4 matrix{1};
    Vec3 low{0};
    Vec3 high{0};
    std::uint32_t style = 0;
    std::string surplus;  ///< With any custom data.
};

template <class Fields>
void lay_out(Fields& fields, MeshRecord& mesh) {
    fields.text(count8, mesh.name);
    fields(mesh.reserved, mesh.components);
    if (mesh.components & MeshRecord::has_matrix) fields(mesh.matrix);
    if (mesh.components & MeshRecord::has_bounds) fields(mesh.low, mesh.high);
    if (mesh.components & MeshRecord::has_style) fields(mesh.style);
    fields.rest(mesh.surplus);
}

/// entities.h says what is in the payload.
struct EntityRecord {
    std::uint16_t type = 0;
    std::string name;
    std::uint32_t reserved = 0;
    Mat4 matrix{1};
    std::string payload;
    std::string surplus;
};

template <class Fields>
void lay_out(Fields& fields, EntityRecord& entity) {
    fields(entity.type);
    fields.text(count8, entity.name);
    fields(entity.reserved, entity.matrix);
    fields.text(count32, entity.payload);
    fields.rest(entity.surplus);
}

struct MaterialRecord {
    static constexpr std::size_t least_size = 69;

    std::string name;
    Vec4 diffuse{1};
    Vec4 ambient{0};
    Vec4 emissive{0};
    Vec4 specular{0};
    float power = 0;
};

template <class Fields>
void lay_out(Fields& fields, MaterialRecord& material) {
    fields.text(count8, material.name);
    fields(material.diffuse, material.ambient, material.emissive, material.specular,
           material.power);
}

struct TextureRecord {
    static constexpr std::size_t least_size = 8;
    enum class Source : std::uint8_t { file = 1, embedded };
    enum class Encoding : std::uint8_t { none, raw, custom, bmp, jpeg, tga, png, pcx };

    Source source = Source::file;
    std::string name;
    Encoding encoding = Encoding::none;
    std::string image;
};

template <class Fields>
void lay_out(Fields& fields, TextureRecord& texture) {
    fields(texture.source);
    fields.text(count16, texture.name);
    fields(texture.encoding);
    fields.text(count32, texture.image);
}

template <class Record>
struct Table {
    std::vector<Record> entries;
    std::string surplus;
};

template <class Fields, class Record>
void lay_out(Fields& fields, Table<Record>& table) {
    fields.length(count32, table.entries, Record::least_size);
    for (Record& entry : table.entries) lay_out(fields, entry);
    fields.rest(table.surplus);
}

}  // namespace rigmill::iwf
