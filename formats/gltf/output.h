#pragma once

#include <set>
#include <string>
#include <string_view>

#include "formats/common/format.h"
#include "formats/gltf/accessor_copier.h"
#include "formats/gltf/buffer_builder.h"
#include "formats/gltf/carry_over.h"
#include "formats/gltf/pointers.h"
#include "formats/syntax/json/writer.h"
#include "lib/image/colour_space.h"

namespace rigmill::gltf {

/// A file in the making. Each part of the writer adds members to the open top-level object.
struct Output {
    const WriteJob& job;
    const CarryOver& carried;
    json::Writer json;
    BufferBuilder buffer;
    std::set<std::string> extensions;
    MovingMaps moving_maps{job};
    AccessorCopier copier{carried.document(), buffer, job.diagnostics};

    /// Writes the member "name", unless it is empty.
    void write_name(std::string_view name) {
        if (!name.empty()) json.field("name", to_utf8(name, job.scene.source.codepage));
    }

    /// One of the scene's colours as the file has it.
    template <class Colour>
    Colour linear(const Colour& displayed) const {
        return job.options.raw_colours ? displayed : converted(displayed, to_linear);
    }

    /// Opens that member of an "extensions" object, and declares its use.
    json::Writer& begin_extension(std::string_view name) {
        extensions.emplace(name);
        return json.key(name).begin_object();
    }
};

// glTF allows no empty array, so these write nothing for one.

template <class Values>
void write_list(json::Writer& json, std::string_view key, const Values& values) {
    if (values.empty()) return;
    json.key(key).begin_array();
    for (const auto& value : values) json.value(value);
    json.end();
}

template <class Parts, class WriteMembers>
void write_objects(json::Writer& json, std::string_view key, const Parts& parts,
                   WriteMembers write_members) {
    if (parts.empty()) return;
    json.key(key).begin_array();
    for (const auto& part : parts) {
        json.begin_object();
        write_members(part);
        json.end();
    }
    json.end();
}

/// A glm vector, unless it has the value that glTF assumes.
template <class Vector>
void write_vector(json::Writer& json, std::string_view key, const Vector& v, const Vector& usual) {
    if (v == usual) return;
    json.key(key).begin_array();
    for (int i = 0; i < Vector::length(); ++i) json.value(v[i]);
    json.end();
}

inline void copy_member(json::Writer& json, const Element& owner, std::string_view key) {
    if (owner[key]) json.key(key).verbatim(owner[key].json_text());
}

inline void write_index(json::Writer& json, std::string_view key, Index index) {
    if (index != no_index) json.field(key, index);
}

inline Vec4 to_xyzw(const Quat& q) {
    return {q.x, q.y, q.z, q.w};
}

}  // namespace rigmill::gltf
