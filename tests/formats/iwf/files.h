#pragma once

#include <string>
#include <vector>

#include "lib/core/bytes.h"
#include "lib/scene/transform.h"

// IWF files put together byte by byte, with nothing of formats/iwf.
namespace rigmill::test::iwf_bytes {

using u8 = std::uint8_t;
using u16 = std::uint16_t;
using i16 = std::int16_t;
using u32 = std::uint32_t;

template <class... T>
std::string pack(const T&... values) {
    ByteWriter out;
    (out.write(values), ...);
    return out.finish();
}

inline std::string str8(const std::string& text) {
    return pack(u8(text.size())) + text;
}
inline std::string str16(const std::string& text) {
    return pack(u16(text.size())) + text;
}

/// Gives each chunk its end code.
inline std::string siblings(const std::vector<std::string>& chunks) {
    std::string bytes;
    for (const std::string& chunk : chunks)
        bytes += chunk + pack(u16(&chunk == &chunks.back() ? 0xF001 : 0xF000));
    return bytes;
}

inline std::string chunk(u16 type, const std::string& data,
                         const std::vector<std::string>& children = {},
                         const std::string& author = "") {
    const std::string body = data + siblings(children);
    return "HEAD" + pack(type, u32(body.size()), u32(data.size())) + str8(author) + body + "FOOT";
}

inline std::string file(const std::vector<std::string>& chunks, u32 flags = 0) {
    return "IIWF" + pack(0x02000001, flags, 0, 0, 0) + siblings(chunks);
}

/// At a position in Direct3D's space.
inline std::string entity(u16 type, const std::string& name, const std::string& payload,
                          Vec3 position = Vec3(0), const std::string& author = "GILES") {
    Mat4 matrix(1);
    matrix[3] = Vec4(position, 1);
    return chunk(0x80, pack(type) + str8(name) + pack(0, matrix, u32(payload.size())) + payload, {},
                 author);
}

inline std::string reference(const std::string& name, const std::string& target,
                             Vec3 position = Vec3(0), const std::string& folder = "") {
    return entity(0x203, name, pack(1, 2) + str16(target) + pack(Vec3(9)) + str16(folder),
                  position);
}

/// A spot light that fades with distance.
inline std::string lamp(Vec3 position) {
    return entity(
        0x10, "Lamp",
        pack(1, Vec4(1, 0.5f, 0, 1), Vec4(0), Vec4(0), 40.f, 1.f, Vec3(0, 0.25f, 0), 0.5f, 1.f) +
            "more",
        position, "");
}

inline std::string red_and_glass() {
    const auto material = [](const std::string& name, Vec4 diffuse) {
        return str8(name) + pack(diffuse, Vec4(0), Vec4(0.25f), Vec4(0.75f), 8.f);
    };
    return chunk(0x90,
                 pack(2) + material("Red", {1, 0, 0, 0.5f}) + material("Glass", {0, 0, 1, 0.5f}),
                 {chunk(0x2002, pack(-1, -1), {}, "GILES")});
}

/// One surface, as its records in the three chunks of a mesh.
struct SurfaceBytes {
    std::string surface;
    std::string vertices;
    std::string indices = pack(0);
};

inline std::string mesh(const std::string& name, const std::vector<SurfaceBytes>& surfaces,
                        const std::string& fields = pack(0)) {
    const std::string count = pack(u32(surfaces.size()));
    SurfaceBytes all{count, pack(u8(1), 999) + count, pack(999) + count};
    for (const SurfaceBytes& one : surfaces)
        all = {all.surface + one.surface, all.vertices + one.vertices, all.indices + one.indices};
    return chunk(0x20, str8(name) + pack(0, 0) + fields,
                 {chunk(0x30, all.surface,
                        {chunk(0x2001, "mapping", {}, "GILES"), chunk(0x50, all.vertices),
                         chunk(0x40, all.indices)})});
}

/// A unit square at that height, facing up, as GILES stores it.
inline SurfaceBytes floor_tile(float y, i16 material, u32 style = 0, bool blended = false) {
    std::string vertices = pack(u8(0x10), u16(4), 0x45);
    for (const Vec2 at : {Vec2(0, 0), Vec2(0, 1), Vec2(1, 1), Vec2(1, 0)})
        vertices += pack(Vec3(at.x, y, at.y), Vec3(0, 1, 0), at);
    return {pack(0xB9, Vec3(0, 1, 0), style, u8(1), i16(-1), material, u16(blended ? 0x0605 : 0)),
            vertices};
}

}  // namespace rigmill::test::iwf_bytes
