#include "formats/iwf/surfaces.h"

#include <algorithm>

#include <fmt/core.h>

namespace rigmill::iwf {
namespace {

namespace surface_has {
constexpr std::uint32_t normal = 0x1, depth_bias = 0x2, effect = 0x4, style = 0x8, textures = 0x10,
                        materials = 0x20, shaders = 0x40, blend_modes = 0x80, custom_data = 0x100,
                        channels = textures | materials | shaders | blend_modes;
}
namespace vertex_has {
constexpr std::uint32_t position = 0x1, reciprocal_w = 0x2, normal = 0x4, point_size = 0x8,
                        diffuse = 0x10, specular = 0x20, coordinates = 0x40, set_sizes = 0x80;
}
namespace surface_is {
constexpr std::uint32_t invisible = 0x1, unlit = 0x2, two_sided = 0x8;
}

constexpr std::uint8_t pool_per_surface = 1;
constexpr std::uint8_t vertices_not_planar = 0x1;
constexpr std::uint8_t indices_of_16_bits = 0x1;
constexpr std::uint8_t primitive_bits = 0xFC;
constexpr std::uint32_t opaque_white = 0xFFFFFFFF;

// Direct3D's factors for the source and the destination.
using BlendMode = std::array<std::uint8_t, 2>;
constexpr BlendMode no_blending{0, 0}, one_and_zero{2, 1}, by_source_alpha{5, 6};

void read_channels(ByteReader& in, std::uint32_t components, Look& look) {
    const std::size_t count = in.read<std::uint8_t>("a surface");
    const auto pairs = [&](std::uint32_t component) {
        return in.sub_reader(components & component ? 2 * count : 0, "a surface's channels");
    };
    ByteReader textures = pairs(surface_has::textures);
    ByteReader materials = pairs(surface_has::materials);
    pairs(surface_has::shaders);
    ByteReader modes = pairs(surface_has::blend_modes);

    for (std::int16_t& texture : look.textures)
        if (!textures.at_end()) texture = textures.read<std::int16_t>();
    if (!materials.at_end()) look.material = materials.read<std::int16_t>();
    const BlendMode mode = modes.at_end() ? no_blending : modes.read<BlendMode>();
    look.blended = mode != no_blending && mode != one_and_zero;
}

void read_surface(ByteReader& in, Geometry& geometry) {
    using namespace surface_has;
    Surface& surface = geometry.surfaces.emplace_back();
    const auto components = in.read<std::uint32_t>("a surface");
    if (components & normal) surface.normal = in.read<Vec3>("a surface");
    if (components & depth_bias) in.take(1, "a surface");
    const std::uint32_t bits = components & style ? in.read<std::uint32_t>("a surface") : 0;
    if (components & effect) in.take(2, "a surface");
    if (components & channels) read_channels(in, components, surface.look);
    if (components & custom_data) in.take(in.read<std::uint16_t>("a surface"), "a surface");

    surface.look.invisible = (bits & surface_is::invisible) != 0;
    surface.look.unlit = (bits & surface_is::unlit) != 0;
    surface.look.two_sided = (bits & surface_is::two_sided) != 0;
    geometry.has_unread_fields |= (components & (depth_bias | effect | shaders | custom_data)) != 0;
}

// For the vertex that was added last. Earlier ones that lack the value get `otherwise`.
template <class T>
void set_last(std::vector<T>& values, const Geometry& geometry, T value, T otherwise = T(0)) {
    values.resize(geometry.positions.size(), otherwise);
    values.back() = value;
}

void read_vertex(ByteReader& in, std::uint32_t components, std::string_view floats_in_sets,
                 Geometry& geometry) {
    using namespace vertex_has;
    geometry.positions.push_back(in.read<Vec3>("a vertex"));
    if (components & reciprocal_w) in.take(4, "a vertex");
    if (components & normal) set_last(geometry.normals, geometry, in.read<Vec3>("a vertex"));
    if (components & point_size) in.take(4, "a vertex");
    if (components & diffuse)
        set_last(geometry.colours, geometry, in.read<std::uint32_t>("a vertex"), opaque_white);
    if (components & specular) in.take(4, "a vertex");

    for (std::size_t set = 0; set < floats_in_sets.size(); ++set) {
        const std::size_t floats = static_cast<std::uint8_t>(floats_in_sets[set]);
        ByteReader values = in.sub_reader(floats * sizeof(float), "a vertex");
        geometry.has_unread_fields |= floats > 2 || set >= most_channels;
        if (floats == 0 || set >= most_channels) continue;
        const auto u = values.read<float>();
        if (set >= geometry.uv_sets.size()) geometry.uv_sets.resize(set + 1);
        set_last(geometry.uv_sets[set], geometry, Vec2(u, floats > 1 ? values.read<float>() : 0));
    }
}

void read_surface_vertices(ByteReader& in, Surface& surface, Geometry& geometry) {
    using namespace vertex_has;
    surface.primitive = Primitive(in.read<std::uint8_t>("a surface's vertices") & primitive_bits);
    surface.vertex_count = in.read<std::uint16_t>("a surface's vertices");
    const auto components = in.read<std::uint32_t>("a surface's vertices");
    std::string_view floats_in_sets = "\2";
    if (components & set_sizes)
        floats_in_sets = in.take(in.read<std::uint8_t>("a surface's vertices"), "its UV sets");
    if (!(components & coordinates)) floats_in_sets = {};
    if (!(components & position) && surface.vertex_count > 0)
        throw Error("bad-chunk", at_offset(in.offset()), "a surface's vertices have no positions");

    for (Index i = 0; i < surface.vertex_count; ++i)
        read_vertex(in, components, floats_in_sets, geometry);
    geometry.has_unread_fields |= (components & (reciprocal_w | point_size | specular)) != 0;
}

// The totals are skipped: GILES counts indices that it does not store.
void check_surface_count(ByteReader& in, const Geometry& geometry, std::string_view what) {
    in.take(sizeof(std::uint32_t), what);
    const auto count = in.read<std::uint32_t>(what);
    if (count == geometry.surfaces.size()) return;
    throw Error("wrong-count", at_offset(in.offset() - sizeof(count)),
                fmt::format("there are {} for {} surfaces, but the mesh has {}", what, count,
                            geometry.surfaces.size()));
}

void read_vertices(ByteReader in, Geometry& geometry) {
    check_surface_count(in, geometry, "vertices");
    for (Surface& surface : geometry.surfaces) read_surface_vertices(in, surface, geometry);

    const std::size_t count = geometry.positions.size();
    if (!geometry.normals.empty()) geometry.normals.resize(count, Vec3(0));
    if (!geometry.colours.empty()) geometry.colours.resize(count, opaque_white);
    for (std::vector<Vec2>& uvs : geometry.uv_sets) uvs.resize(count, Vec2(0));
}

void read_indices(ByteReader in, Geometry& geometry) {
    check_surface_count(in, geometry, "indices");
    for (Surface& surface : geometry.surfaces) {
        surface.index_count = in.read<std::uint16_t>("a surface's indices");
        const auto flags = in.read<std::uint8_t>("a surface's indices");
        in.take(1, "a surface's indices");  // The pool, which can only be that of the vertices.
        if (surface.index_count > 0) surface.primitive = Primitive(flags & primitive_bits);
        for (Index i = 0; i < surface.index_count; ++i) {
            geometry.indices.push_back(flags & indices_of_16_bits
                                           ? in.read<std::uint16_t>("an index")
                                           : in.read<std::uint32_t>("an index"));
        }
    }
}

void write_surface(ByteWriter& out, const Surface& surface) {
    using namespace surface_has;
    const Look& look = surface.look;
    std::uint8_t count = most_channels;
    while (count > 1 && look.textures[count - 1] == Look::none) --count;

    out.write(normal | style | textures | materials | blend_modes);
    out.write(surface.normal);
    out.write((look.invisible ? surface_is::invisible : 0) | (look.unlit ? surface_is::unlit : 0) |
              (look.two_sided ? surface_is::two_sided : 0));
    out.write(count);
    out.write_array(std::span(look.textures).first(count));
    for (int i = 0; i < count; ++i) out.write(look.material);
    for (int i = 0; i < count; ++i) out.write(look.blended ? by_source_alpha : no_blending);
}

std::string vertices_data(const Geometry& geometry) {
    using namespace vertex_has;
    const std::size_t sets = geometry.uv_sets.size();
    const std::uint32_t components = position | normal | coordinates | (sets > 1 ? set_sizes : 0) |
                                     (geometry.colours.empty() ? 0 : diffuse);
    ByteWriter out;
    out.write(pool_per_surface);
    out.write(count_of(geometry.positions));
    out.write(count_of(geometry.surfaces));
    Index vertex = 0;
    for (const Surface& surface : geometry.surfaces) {
        out.write<std::uint8_t>(static_cast<std::uint8_t>(surface.primitive) | vertices_not_planar);
        out.write(static_cast<std::uint16_t>(surface.vertex_count));
        out.write(components);
        if (components & set_sizes) out.append(static_cast<char>(sets) + std::string(sets, '\2'));
        for (const Index end = vertex + surface.vertex_count; vertex < end; ++vertex) {
            out.write(geometry.positions[vertex]);
            out.write(geometry.normals[vertex]);
            if (components & diffuse) out.write(geometry.colours[vertex]);
            for (const std::vector<Vec2>& uvs : geometry.uv_sets) out.write(uvs[vertex]);
        }
    }
    return out.finish();
}

std::string indices_data(const Geometry& geometry) {
    ByteWriter out;
    out.write(count_of(geometry.indices));
    out.write(count_of(geometry.surfaces));
    Index next = 0;
    for (const Surface& surface : geometry.surfaces) {
        out.write(static_cast<std::uint16_t>(surface.index_count));
        out.write<std::uint8_t>(static_cast<std::uint8_t>(surface.primitive) | indices_of_16_bits);
        out.write(pool_per_surface);
        for (Index i = 0; i < surface.index_count; ++i)
            out.write(static_cast<std::uint16_t>(geometry.indices[next++]));
    }
    return out.finish();
}

}  // namespace

Geometry read_geometry(const Chunk& surfaces, const Chunk* vertices, const Chunk* indices,
                       Diagnostics& diagnostics) {
    Geometry geometry;
    ByteReader in = surfaces.reader();
    const std::size_t count =
        in.checked_count(in.read<std::uint32_t>("the surfaces"), sizeof(std::uint32_t), "surfaces");
    for (std::size_t i = 0; i < count; ++i) read_surface(in, geometry);
    if (count == 0) return geometry;

    ByteReader pool = vertices ? vertices->reader() : ByteReader({});
    if (pool.at_end() || pool.read<std::uint8_t>() != pool_per_surface) {
        diagnostics.warn("unsupported", at_offset(surfaces.offset),
                         "a mesh is left empty: its surfaces have no vertices of their own");
        return {};
    }
    read_vertices(pool, geometry);
    if (indices) read_indices(indices->reader(), geometry);
    return geometry;
}

void add_geometry(Document& document, Index mesh, const Geometry& geometry) {
    ByteWriter out;
    out.write(count_of(geometry.surfaces));
    for (const Surface& surface : geometry.surfaces) write_surface(out, surface);
    const Index surfaces = append(document.chunks, {ChunkType::surfaces, mesh, "", out.finish()});
    document.chunks.push_back({ChunkType::vertices, surfaces, "", vertices_data(geometry)});
    document.chunks.push_back({ChunkType::indices, surfaces, "", indices_data(geometry)});
}

}  // namespace rigmill::iwf
