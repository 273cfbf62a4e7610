#include "formats/md2/document.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/core/diagnostic.h"

namespace rigmill::md2 {
namespace {

constexpr std::int32_t version = 8;
constexpr std::int64_t frame_header_size = 40;

struct Header {
    std::array<char, 4> signature;
    std::int32_t version;
    std::int32_t skin_width, skin_height;
    std::int32_t frame_size;
    std::int32_t skins, vertices, texels, triangles, gl_commands, frames;
    Offsets offsets;
    std::int32_t file_size;
};
static_assert(sizeof(Header) == 68 && sizeof(Triangle) == 12 && sizeof(Vertex) == 4);

Header read_header(const ByteReader& file) {
    const auto header = quake::read_versioned_header<Header>(file, "MD2", signature, version);
    if (header.frames < 1) throw Error("wrong-count", at_offset(40), "there are no frames");
    if (header.frame_size < frame_header_size + std::int64_t{4} * std::max(header.vertices, 0)) {
        throw Error("wrong-count", at_offset(16),
                    fmt::format("a frame of {} bytes cannot hold {} vertices", header.frame_size,
                                header.vertices));
    }
    return header;
}

std::vector<Frame> read_frames(const ByteReader& file, const Header& header) {
    ByteReader all = file.at(header.offsets.frames, "the frames");
    std::vector<Frame> frames(all.checked_count(header.frames, header.frame_size, "frames"));
    for (Frame& frame : frames) {
        ByteReader in = all.sub_reader(header.frame_size, "a frame");
        frame.scale = in.read<Vec3>();
        frame.translation = in.read<Vec3>();
        frame.name = in.read<FixedText<16>>();
        frame.vertices = in.read_array<Vertex>(header.vertices, "vertices");
    }
    return frames;
}

std::size_t end_of_sections(const Header& header) {
    const auto end = [](std::int64_t offset, std::int64_t count, std::int64_t size) {
        return count == 0 ? 0 : offset + count * size;
    };
    const Offsets& at = header.offsets;
    return static_cast<std::size_t>(
        std::max({end(at.skins, header.skins, 64), end(at.texels, header.texels, sizeof(Texel)),
                  end(at.triangles, header.triangles, sizeof(Triangle)),
                  end(at.frames, header.frames, header.frame_size),
                  end(at.gl_commands, header.gl_commands, 4)}));
}

}  // namespace

Vec2 Document::uv_of(Texel texel) const {
    const auto fraction = [](float at, std::int32_t size) {
        return (at + 0.5f) / static_cast<float>(size > 0 ? size : 256);
    };
    return {fraction(texel.s, skin_width), fraction(texel.t, skin_height)};
}

Document parse(std::string_view bytes) {
    using quake::read_section;
    const ByteReader file(bytes);
    const Header header = read_header(file);
    const Offsets& at = header.offsets;

    Document document;
    document.skin_width = header.skin_width;
    document.skin_height = header.skin_height;
    document.skins = read_section<FixedText<64>>(file, at.skins, header.skins, "skins");
    document.texels = read_section<Texel>(file, at.texels, header.texels, "texture coordinates");
    document.triangles = read_section<Triangle>(file, at.triangles, header.triangles, "triangles");
    document.frames = read_frames(file, header);
    document.gl_commands =
        read_section<std::int32_t>(file, at.gl_commands, header.gl_commands, "GL command words");
    document.offsets = at;
    document.trailer = bytes.substr(end_of_sections(header));
    document.size_includes_trailer = std::cmp_equal(header.file_size, bytes.size());
    return document;
}

std::string print(const Document& document) {
    const auto count = [](const auto& items) { return static_cast<std::int32_t>(items.size()); };
    ByteWriter frames;
    for (const Frame& frame : document.frames) {
        frames.write(frame.scale);
        frames.write(frame.translation);
        frames.write(frame.name);
        frames.write_array(frame.vertices);
    }
    const std::string frame_bytes = frames.finish();

    Header header{
        .version = version,
        .skin_width = document.skin_width,
        .skin_height = document.skin_height,
        .frame_size = static_cast<std::int32_t>(frame_bytes.size() / document.frames.size()),
        .skins = count(document.skins),
        .vertices = count(document.frames[0].vertices),
        .texels = count(document.texels),
        .triangles = count(document.triangles),
        .gl_commands = count(document.gl_commands),
        .frames = count(document.frames),
        .offsets = document.offsets};
    signature.copy(header.signature.data(), signature.size());
    Offsets& at = header.offsets;
    const std::string sections =
        quake::lay_out(sizeof(Header), {{at.skins, quake::bytes_of(document.skins)},
                                        {at.texels, quake::bytes_of(document.texels)},
                                        {at.triangles, quake::bytes_of(document.triangles)},
                                        {at.frames, frame_bytes},
                                        {at.gl_commands, quake::bytes_of(document.gl_commands)}});
    header.file_size =
        static_cast<std::int32_t>(sizeof(Header) + sections.size() +
                                  (document.size_includes_trailer ? document.trailer.size() : 0));

    ByteWriter out;
    out.write(header);
    out.append(sections);
    out.append(document.trailer);
    return out.finish();
}

}  // namespace rigmill::md2
