#include "formats/3ds/document.h"

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include <fmt/core.h>

namespace rigmill::tds {
namespace {

bool is_file(Id id) {
    return id == Id::file || id == Id::project_file || id == Id::library_file;
}

bool is_section(Id id) {
    return id == Id::editor || id == Id::keyframer;
}

// For a chunk that has children, how much data of its own comes before them.
std::optional<std::size_t> data_before_children(Id parent, Id id, ByteReader body) {
    constexpr std::size_t point = sizeof(Vec3);
    const auto size_if = [](bool has_children, std::size_t size) {
        return has_children ? std::optional(size) : std::nullopt;
    };
    if (is_file(parent)) return size_if(is_section(id) || id == Id::material, 0);
    switch (parent) {
        case Id::editor:
            if (id == Id::object) return until_nul(body.rest()).size() + 1;
            return size_if(id == Id::material || id == Id::ambient_light, 0);
        case Id::material:
            return size_if((id >= Id::ambient && id <= Id::transparency) ||
                               id == Id::self_illumination ||
                               (id >= Id::diffuse_map && id <= Id::bump_map) ||
                               (id >= Id::second_diffuse_map && id <= Id::self_illumination_map),
                           0);
        case Id::object:
            if (id == Id::light) return point;
            if (id == Id::camera) return 2 * point + 2 * sizeof(float);
            return size_if(id == Id::mesh, 0);
        case Id::mesh:
            if (id != Id::faces) return std::nullopt;
            return 2 + 8 * body.checked_count(body.read<std::uint16_t>("a face count"), 8, "faces");
        case Id::light: return size_if(id == Id::spotlight, point + 2 * sizeof(float));
        case Id::keyframer: return size_if(is_node(id), 0);
        default: return std::nullopt;
    }
}

class ChunkParser {
public:
    ChunkParser(std::size_t file_size, const Limits& limits, Diagnostics& diagnostics)
        : file_size_(file_size), limits_(limits), diagnostics_(diagnostics) {}

    void read_children(Chunk& parent, ByteReader in) {
        while (in.remaining() >= Chunk::header_size) {
            ByteReader header = in;
            Chunk chunk{.id = header.read<Id>(), .offset = in.offset()};
            const auto length = header.read<std::uint32_t>();
            if (length < Chunk::header_size) break;
            limits_.check_bytes(++count_ * sizeof(Chunk), "the tree of chunks");

            ByteReader body = in.sub_reader(std::min<std::size_t>(length, in.remaining()), {});
            body.take(Chunk::header_size);
            const auto data_size = data_before_children(parent.id, chunk.id, body);
            if (length > Chunk::header_size + body.remaining())
                report_overrun(chunk, length, !data_size && in.offset() == file_size_);
            chunk.data = body.take(data_size.value_or(body.remaining()), "a chunk");
            if (data_size) read_children(chunk, body);
            parent.children.push_back(std::move(chunk));
        }
        parent.slack = in.rest();
        if (parent.slack.find_first_not_of('\0') != std::string::npos)
            diagnostics_.warn("bad-chunk", at_offset(in.offset()),
                              "skipped bytes that are no chunk");
    }

    // A wrong length on a chunk of chunks is common and harmless. Data that the file lacks is not.
    void report_overrun(const Chunk& chunk, std::uint32_t length, bool loses_data) {
        std::string message = fmt::format("chunk {:04X} claims {} bytes, more than there are",
                                          static_cast<unsigned>(chunk.id), length);
        if (loses_data)
            throw Error("truncated", at_offset(chunk.offset), message, "the file is cut short");
        diagnostics_.warn("bad-chunk", at_offset(chunk.offset), std::move(message));
    }

private:
    std::size_t file_size_;
    const Limits& limits_;
    Diagnostics& diagnostics_;
    std::size_t count_ = 0;
};

// Some exporters state too short a length for the whole, so go on for as long as sections follow.
std::size_t end_of_root(std::string_view bytes, std::size_t stated) {
    std::size_t end = Chunk::header_size;
    while (end + Chunk::header_size <= bytes.size()) {
        ByteReader in(bytes.substr(end));
        const Id id = in.read<Id>();
        const auto length = in.read<std::uint32_t>();
        const bool belongs = end < stated || is_section(id) || id == Id::file_version;
        if (!belongs || length < Chunk::header_size) break;
        end += length;
    }
    return std::min(std::max(end, stated), bytes.size());
}

void write_chunk(ByteWriter& out, const Chunk& chunk) {
    const std::size_t start = out.size();
    out.write(chunk.id);
    out.write(std::uint32_t{0});
    out.append(chunk.data);
    for (const Chunk& child : chunk.children) write_chunk(out, child);
    out.append(chunk.slack);
    if (out.size() - start > std::numeric_limits<std::uint32_t>::max())
        throw Error("format-limit", {}, "a 3DS file holds at most 4 GiB");
    out.patch(start + sizeof(Id), static_cast<std::uint32_t>(out.size() - start));
}

}  // namespace

const Chunk* Chunk::find(Id child) const {
    const auto found = std::ranges::find(children, child, &Chunk::id);
    return found == children.end() ? nullptr : &*found;
}

Chunk* Chunk::find(Id child) {
    return const_cast<Chunk*>(std::as_const(*this).find(child));
}

void Chunk::set(Chunk child) {
    if (Chunk* old = find(child.id))
        *old = std::move(child);
    else
        children.push_back(std::move(child));
}

Chunk text_chunk(Id id, std::string_view text) {
    return {id, std::string(until_nul(text)) + '\0'};
}

Chunk parent_chunk(Id id, std::vector<Chunk> children) {
    return {.id = id, .children = std::move(children)};
}

bool has_signature(std::string_view bytes) {
    if (bytes.size() < 2 * Chunk::header_size) return false;
    ByteReader in(bytes);
    const Id outer = in.read<Id>();
    in.take(sizeof(std::uint32_t));
    const Id first = in.read<Id>();
    return outer == Id::file && (first == Id::file_version || first == Id::editor);
}

Document parse(std::string_view bytes, const Limits& limits, Diagnostics& diagnostics) {
    ByteReader in(bytes);
    Document document;
    document.root.id = in.read<Id>("the header");
    if (!is_file(document.root.id))
        throw Error("bad-signature", at_offset(0), "this is no 3D Studio file",
                    "such a file starts with the bytes 4D 4D");
    const auto stated = in.read<std::uint32_t>("the header");
    const std::size_t end = end_of_root(bytes, stated);
    ChunkParser(bytes.size(), limits, diagnostics)
        .read_children(document.root, in.sub_reader(end - Chunk::header_size, {}));
    if (!document.root.find(Id::editor) && !document.root.find(Id::keyframer) &&
        !document.root.find(Id::material))
        throw Error("truncated", at_offset(end), "the file ends before its scene");
    if (end != stated)
        diagnostics.warn("bad-chunk", at_offset(0),
                         fmt::format("the file claims {} bytes and has {}", stated, end));
    document.trailing = in.rest();
    return document;
}

std::string serialise(const Document& document) {
    ByteWriter out;
    write_chunk(out, document.root);
    out.append(document.trailing);
    return out.finish();
}

}  // namespace rigmill::tds
