#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "lib/core/bytes.h"
#include "lib/core/diagnostic.h"
#include "lib/core/limits.h"
#include "lib/scene/scene.h"

// The container of an IWF file: a header and a tree of chunks.
namespace rigmill::iwf {

constexpr std::string_view signature = "IIWF";

/// What the GILES editor and we sign private chunks and entities with.
constexpr std::string_view giles_author = "GILES";
constexpr std::string_view our_author = "rigmill";

enum class ChunkType : std::uint16_t {
    thumbnail = 0x03,
    group = 0x10,
    mesh = 0x20,
    surfaces = 0x30,
    indices = 0x40,
    vertices = 0x50,
    entity = 0x80,
    materials = 0x90,
    textures = 0xA0,
};

struct Chunk {
    ChunkType type{};
    Index parent = no_index;  ///< Always less than the chunk's own index.
    std::string author;       ///< Whose numbering the type is in; empty for the standard's.
    std::string data;         ///< Its own, without its children.
    std::size_t offset = 0;   ///< Of the data in the file, for messages.

    /// On an entity the author qualifies the kind of entity, not the chunk.
    bool is(ChunkType standard) const {
        return type == standard && (author.empty() || standard == ChunkType::entity);
    }

    ByteReader reader() const { return ByteReader(data, offset); }
};

/// The origin of a node or mesh that was read from it is an index into `chunks`.
struct Document : SourceDocument {
    std::uint32_t version = 0x02000000;
    std::uint32_t flags = 0;
    std::array<std::uint32_t, 3> checksum_and_reserved{};
    std::vector<Chunk> chunks;  ///< Siblings are in the order of the file.
    std::string trailer;        ///< Whatever follows the last chunk.
};

Document read_document(std::string_view bytes, Diagnostics& diagnostics, const Limits& limits = {});

/// Lengths and end codes are worked out afresh.
std::string write_document(const Document& document);

/// For each chunk, whether it is a group, mesh or entity of the level: one that is inside nothing
/// but groups.
std::vector<bool> level_members(const Document& document);

}  // namespace rigmill::iwf
