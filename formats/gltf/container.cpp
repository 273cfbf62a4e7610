#include "formats/gltf/container.h"

#include <limits>

#include <fmt/core.h>

#include "lib/core/bytes.h"
#include "lib/core/diagnostic.h"

namespace rigmill::gltf {
namespace {

constexpr std::string_view glb_magic = "glTF";
constexpr std::uint32_t glb_version = 2;
constexpr std::string_view json_chunk = "JSON";
constexpr std::string_view binary_chunk{"BIN\0", 4};
constexpr std::size_t glb_header_size = 12;
constexpr std::size_t chunk_header_size = 8;

struct Chunk {
    std::string_view type;
    std::string_view data;
};

Chunk read_chunk(ByteReader& reader) {
    const auto size = reader.read<std::uint32_t>("a chunk header");
    return {reader.take(4, "a chunk header"), reader.take(size, "a chunk")};
}

}  // namespace

bool is_glb(std::string_view bytes) {
    return bytes.starts_with(glb_magic);
}

Chunks split_glb(std::string_view bytes) {
    ByteReader header(bytes);
    header.take(glb_magic.size(), "the header");
    if (const auto version = header.read<std::uint32_t>("the header"); version != glb_version) {
        throw Error("unsupported-version", at_offset(glb_magic.size()),
                    fmt::format("this is binary glTF {}, and only version 2 is read", version));
    }
    const std::size_t size = header.read<std::uint32_t>("the header");
    ByteReader body = header.sub_reader(size - std::min(size, glb_header_size), "the chunks");

    const Chunk first = read_chunk(body);
    if (first.type != json_chunk)
        throw Error("invalid-gltf", at_offset(glb_header_size), "the first chunk is not JSON");
    Chunks chunks{.json = first.data, .others = body.rest()};
    if (body.remaining() < chunk_header_size) return {.json = first.data};
    if (const Chunk second = read_chunk(body); second.type == binary_chunk) {
        chunks.binary = second.data;
        chunks.others = body.rest();
    }
    return chunks;
}

std::string join_glb(std::string_view json, std::string binary, std::string_view others) {
    std::string text(json);
    pad_to_word(text, ' ');
    pad_to_word(binary);
    const std::uint64_t size = glb_header_size + chunk_header_size * (binary.empty() ? 1 : 2) +
                               text.size() + binary.size() + others.size();
    if (size > std::numeric_limits<std::uint32_t>::max())
        throw Error("format-limit", {}, "a .glb file holds at most 4 GiB", "write .gltf instead");

    ByteWriter front;
    front.append(glb_magic);
    front.write(glb_version);
    front.write(static_cast<std::uint32_t>(size));
    front.write(static_cast<std::uint32_t>(text.size()));
    front.append(json_chunk);
    front.append(text);
    if (!binary.empty()) {
        front.write(static_cast<std::uint32_t>(binary.size()));
        front.append(binary_chunk);
    }
    binary.insert(0, front.finish()).append(others);
    return binary;
}

}  // namespace rigmill::gltf
