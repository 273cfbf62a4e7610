#include "formats/md3/model.h"

#include <algorithm>
#include <numbers>
#include <utility>

#include <fmt/core.h>

#include "lib/core/diagnostic.h"

namespace rigmill::md3 {
namespace {

using quake::bytes_of;
using quake::read_section;

constexpr std::int32_t version = 15;
constexpr double radians_per_step = std::numbers::pi / 128;

struct Header {
    std::array<char, 4> signature;
    std::int32_t version;
    FixedText<64> name;
    std::int32_t flags;
    std::int32_t frames, tags, surfaces, skins;
    Model::Offsets offsets;
    std::int32_t file_size;
};

struct SurfaceHeader {
    std::array<char, 4> signature;
    FixedText<64> name;
    std::int32_t flags;
    std::int32_t frames, shaders, vertices, triangles;
    Surface::Offsets offsets;
    std::int32_t size;
};

static_assert(sizeof(Header) == 108 && sizeof(SurfaceHeader) == 108 && sizeof(Frame) == 56 &&
              sizeof(Tag) == 112 && sizeof(Shader) == 68 && sizeof(Vertex) == 8);

Header read_header(const ByteReader& file) {
    const auto header = quake::read_versioned_header<Header>(file, "MD3", signature, version);
    if (header.frames < 1) throw Error("wrong-count", at_offset(76), "there are no frames");
    return header;
}

// `in` starts at the surface, and is left starting at the next.
Surface read_surface(ByteReader& in, bool is_last) {
    const auto header = ByteReader(in).read<SurfaceHeader>("a surface's header");
    const Surface::Offsets& at = header.offsets;
    Surface surface{
        .signature = header.signature,
        .name = header.name,
        .flags = header.flags,
        .frame_count = header.frames,
        .shaders = read_section<Shader>(in, at.shaders, header.shaders, "shaders"),
        .triangles = read_section<Triangle>(in, at.triangles, header.triangles, "triangles"),
        .uvs = read_section<Vec2>(in, at.uvs, header.vertices, "texture coordinates"),
        .vertices = read_section<Vertex>(in, at.vertices,
                                         std::int64_t{header.frames} * header.vertices, "vertices"),
        .offsets = at};

    // Surfaces may not share data, or a small file could hold any amount of it.
    std::size_t end = sizeof(SurfaceHeader);
    std::size_t size = sizeof(SurfaceHeader);
    for (const auto& [offset, bytes] : {std::pair(at.shaders, bytes_of(surface.shaders)),
                                        std::pair(at.triangles, bytes_of(surface.triangles)),
                                        std::pair(at.uvs, bytes_of(surface.uvs)),
                                        std::pair(at.vertices, bytes_of(surface.vertices))}) {
        if (!bytes.empty()) end = std::max(end, offset + bytes.size());
        size += bytes.size();
    }
    if (!is_last && std::cmp_less(header.size, size)) {
        throw Error("bad-offset", at_offset(in.offset()),
                    fmt::format("a surface of {} bytes says that it has {}", size, header.size));
    }
    const std::size_t taken = is_last ? end : header.size;
    in = in.at(static_cast<std::int64_t>(taken), "the next surface");
    return surface;
}

std::int32_t count(const auto& records) {
    return static_cast<std::int32_t>(records.size());
}

void write_surface(ByteWriter& out, const Surface& surface) {
    SurfaceHeader header{surface.signature,        surface.name,           surface.flags,
                         surface.frame_count,      count(surface.shaders), count(surface.uvs),
                         count(surface.triangles), surface.offsets};
    Surface::Offsets& at = header.offsets;
    const std::string sections =
        quake::lay_out(sizeof(header), {{at.shaders, bytes_of(surface.shaders)},
                                        {at.triangles, bytes_of(surface.triangles)},
                                        {at.uvs, bytes_of(surface.uvs)},
                                        {at.vertices, bytes_of(surface.vertices)}});
    header.size = static_cast<std::int32_t>(sizeof(header) + sections.size());
    out.write(header);
    out.append(sections);
}

}  // namespace

bool Tag::is_finite() const {
    return quake::is_finite(origin) && quake::is_finite(axes[0] + axes[1] + axes[2]);
}

Mat4 Tag::matrix() const {
    Mat4 m(1);
    if (!is_finite()) return m;
    for (int i = 0; i < 3; ++i) m[i] = Vec4(unit_or(axes[i], Vec3(m[i])), 0);
    m[3] = Vec4(origin, 1);
    return m;
}

// The exact inverse of the game's decoder. id's own encoder is not, and drifts with each pass.
Normal Normal::nearest_to(const Vec3& direction) {
    const auto steps = [](float radians) {
        return static_cast<std::uint8_t>(std::lround(radians / radians_per_step) & 0xFF);
    };
    const float across = std::sqrt(direction.x * direction.x + direction.y * direction.y);
    const std::uint8_t polar = steps(std::atan2(across, direction.z));
    if (polar % 128 == 0) return {polar, 0};
    return {polar, steps(std::atan2(direction.y, direction.x))};
}

Vec3 Normal::direction() const {
    static const std::array<float, 256> sines = [] {
        std::array<float, 256> table{};
        for (std::size_t i = 0; i < table.size(); ++i)
            if (i % 128 != 0)
                table[i] = static_cast<float>(std::sin(static_cast<double>(i) * radians_per_step));
        return table;
    }();
    const auto cosine = [](std::uint8_t angle) { return sines[(angle + 64) & 0xFF]; };
    return {cosine(azimuth) * sines[polar], sines[azimuth] * sines[polar], cosine(polar)};
}

std::span<const Vertex> Surface::vertices_in(Index frame) const {
    const std::size_t present = std::min<Index>(frame, frame_count - 1);
    return std::span(vertices).subspan(present * uvs.size(), uvs.size());
}

Model parse(std::string_view bytes) {
    const ByteReader file(bytes);
    const Header header = read_header(file);
    const Model::Offsets& at = header.offsets;
    Model model{
        .name = header.name,
        .flags = header.flags,
        .skin_count = header.skins,
        .frames = read_section<Frame>(file, at.frames, header.frames, "frames"),
        .tags = read_section<Tag>(file, at.tags, std::int64_t{header.frames} * header.tags, "tags"),
        .offsets = at};

    std::size_t end = at.frames + bytes_of(model.frames).size();
    if (!model.tags.empty()) end = std::max(end, at.tags + bytes_of(model.tags).size());
    if (header.surfaces != 0) {
        ByteReader in = file.at(at.surfaces, "the surfaces");
        const std::size_t surfaces =
            in.checked_count(header.surfaces, sizeof(SurfaceHeader), "surfaces");
        for (std::size_t i = 0; i < surfaces; ++i)
            model.surfaces.push_back(read_surface(in, i + 1 == surfaces));
        end = std::max(end, in.offset());
    }
    model.trailer = bytes.substr(end);
    model.size_includes_trailer = std::cmp_equal(header.file_size, bytes.size());
    return model;
}

std::string print(const Model& model) {
    ByteWriter surfaces;
    for (const Surface& surface : model.surfaces) write_surface(surfaces, surface);
    const std::string surface_bytes = surfaces.finish();

    Header header{.version = version,
                  .name = model.name,
                  .flags = model.flags,
                  .frames = count(model.frames),
                  .tags = static_cast<std::int32_t>(model.tag_count()),
                  .surfaces = count(model.surfaces),
                  .skins = model.skin_count,
                  .offsets = model.offsets};
    signature.copy(header.signature.data(), signature.size());
    Model::Offsets& at = header.offsets;
    const std::string sections =
        quake::lay_out(sizeof(header), {{at.frames, bytes_of(model.frames)},
                                        {at.tags, bytes_of(model.tags)},
                                        {at.surfaces, surface_bytes}});
    header.file_size =
        static_cast<std::int32_t>(sizeof(header) + sections.size() +
                                  (model.size_includes_trailer ? model.trailer.size() : 0));

    ByteWriter out;
    out.write(header);
    out.append(sections);
    out.append(model.trailer);
    return out.finish();
}

}  // namespace rigmill::md3
