#include "formats/iwf/document.h"

#include <limits>

#include <fmt/core.h>

#include "lib/core/text.h"

namespace rigmill::iwf {
namespace {

constexpr std::string_view head_mark = "HEAD";
constexpr std::string_view foot_mark = "FOOT";
constexpr std::uint16_t sibling_follows = 0xF000;
constexpr std::uint16_t last_of_level = 0xF001;
constexpr std::size_t head_size = 15;
constexpr std::size_t foot_size = 6;

void read_file_header(ByteReader& in, Document& document) {
    constexpr std::uint32_t compressed = 0x1;
    constexpr std::uint32_t encrypted = 0x4;
    if (in.take(signature.size(), "the header") != signature)
        throw Error("bad-signature", at_offset(0), "an IWF file starts with 'IIWF'");

    document.version = in.read<std::uint32_t>("the header");
    if (document.version >> 16 != 0x0200) {
        throw Error("unsupported-version", at_offset(4),
                    fmt::format("this is IWF version {}.{}, and only 2.0 is known",
                                document.version >> 24, document.version >> 16 & 0xFF));
    }
    document.flags = in.read<std::uint32_t>("the header");
    std::vector<std::string> obstacles;
    if (document.flags & compressed) obstacles.emplace_back("compressed");
    if (document.flags & encrypted) obstacles.emplace_back("encrypted");
    if (!obstacles.empty()) {
        throw Error("unsupported", at_offset(8),
                    fmt::format("this IWF file is {}, by a method that is not public",
                                join(obstacles, " and ")),
                    "save it again from the editor without that option");
    }
    for (std::uint32_t& word : document.checksum_and_reserved)
        word = in.read<std::uint32_t>("the header");
}

void expect_mark(ByteReader& in, std::string_view mark) {
    const std::size_t offset = in.offset();
    if (in.take(mark.size(), "a chunk") != mark)
        throw Error("bad-chunk", at_offset(offset), fmt::format("'{}' should be here", mark));
}

struct FramedChunk {
    Chunk chunk;
    ByteReader children;
    std::uint16_t end_code;
};

FramedChunk read_chunk(ByteReader& in, Index parent) {
    expect_mark(in, head_mark);
    Chunk chunk{.type = in.read<ChunkType>("a chunk's header"), .parent = parent};
    const auto body_size = in.read<std::uint32_t>("a chunk's header");
    const auto data_size = in.read<std::uint32_t>("a chunk's header");
    chunk.author = in.take(in.read<std::uint8_t>("a chunk's header"), "a chunk's author");
    chunk.offset = in.offset();
    ByteReader body = in.sub_reader(body_size, "a chunk");
    chunk.data = body.take(data_size, "a chunk's data");
    expect_mark(in, foot_mark);
    return {std::move(chunk), body, in.read<std::uint16_t>("a chunk's end code")};
}

// Reads a top-level chunk with all that is inside it, and returns its end code.
std::uint16_t read_chunk_tree(ByteReader& in, Document& document, const Limits& limits) {
    FramedChunk top = read_chunk(in, no_index);
    std::vector<std::pair<Index, ByteReader>> open{
        {append(document.chunks, std::move(top.chunk)), top.children}};
    while (!open.empty()) {
        if (open.back().second.at_end()) {
            open.pop_back();
            continue;
        }
        limits.check_depth(open.size() + 1, "the nesting of chunks");
        FramedChunk next = read_chunk(open.back().second, open.back().first);
        open.emplace_back(append(document.chunks, std::move(next.chunk)), next.children);
    }
    return top.end_code;
}

std::size_t framed_size(const Chunk& chunk, std::size_t children_size) {
    return head_size + chunk.author.size() + chunk.data.size() + children_size + foot_size;
}

std::string chunk_head(const Chunk& chunk, std::size_t children_size) {
    const std::size_t body_size = chunk.data.size() + children_size;
    if (body_size > std::numeric_limits<std::uint32_t>::max())
        throw Error("too-large", {}, "an IWF chunk cannot hold more than 4 GiB");
    ByteWriter head;
    head.append(head_mark);
    head.write(chunk.type);
    head.write(static_cast<std::uint32_t>(body_size));
    head.write(static_cast<std::uint32_t>(chunk.data.size()));
    head.write(static_cast<std::uint8_t>(chunk.author.size()));
    head.append(chunk.author);
    return head.finish();
}

std::string chunk_foot(bool is_last) {
    ByteWriter foot;
    foot.append(foot_mark);
    foot.write(is_last ? last_of_level : sibling_follows);
    return foot.finish();
}

}  // namespace

Document read_document(std::string_view bytes, Diagnostics& diagnostics, const Limits& limits) {
    Document document;
    ByteReader in(bytes);
    read_file_header(in, document);

    std::uint16_t end_code = last_of_level;
    while (end_code == sibling_follows || in.rest().starts_with(head_mark) ||
           (document.chunks.empty() && !in.at_end()))
        end_code = read_chunk_tree(in, document, limits);

    document.trailer = in.rest();
    if (!in.at_end()) {
        diagnostics.note("trailing-data", at_offset(in.offset()),
                         counted(in.remaining(), "byte") + " after the last chunk");
    }
    return document;
}

std::string write_document(const Document& document) {
    // With every size known, each chunk can be put straight into its place, in any order.
    const std::vector<Chunk>& chunks = document.chunks;
    const Index top = count_of(chunks);
    const auto level_of = [&](const Chunk& chunk) { return std::min(chunk.parent, top); };
    std::vector<std::size_t> children_size(top + 1);
    for (Index i = top; i-- > 0;)
        children_size[level_of(chunks[i])] += framed_size(chunks[i], children_size[i]);

    ByteWriter header;
    header.append(signature);
    header.write(document.version);
    header.write(document.flags);
    header.write_array(document.checksum_and_reserved);
    std::vector<std::size_t> next_child(top + 1, header.size());
    std::string bytes = header.finish();
    bytes.resize(bytes.size() + children_size[top]);
    const auto put = [&](std::size_t position, std::string_view part) {
        return position + part.copy(bytes.data() + position, part.size());
    };

    std::vector<std::size_t> unwritten = children_size;
    for (Index i = 0; i < top; ++i) {
        const Chunk& chunk = chunks[i];
        const Index level = level_of(chunk);
        unwritten[level] -= framed_size(chunk, children_size[i]);
        next_child[i] =
            put(put(next_child[level], chunk_head(chunk, children_size[i])), chunk.data);
        next_child[level] =
            put(next_child[i] + children_size[i], chunk_foot(unwritten[level] == 0));
    }
    bytes += document.trailer;
    return bytes;
}

std::vector<bool> level_members(const Document& document) {
    using enum ChunkType;
    std::vector<bool> members;
    for (const Chunk& chunk : document.chunks) {
        const bool in_level = chunk.parent == no_index ||
                              (members[chunk.parent] && document.chunks[chunk.parent].is(group));
        members.push_back(in_level && (chunk.is(group) || chunk.is(mesh) || chunk.is(entity)));
    }
    return members;
}

}  // namespace rigmill::iwf
