#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/3ds/ids.h"
#include "formats/common/format.h"
#include "lib/core/bytes.h"

// A 3D Studio file as its tree of chunks.
namespace rigmill::tds {

/// A chunk that we do not know is all data, so the tree is only as deep as the format's grammar.
struct Chunk {
    static constexpr std::size_t header_size = 6;

    Id id{};
    std::string data;
    std::vector<Chunk> children;
    std::string slack;       ///< What follows the children without being a chunk.
    std::size_t offset = 0;  ///< In the file that it was read from.

    ByteReader reader() const { return ByteReader(data, offset + header_size); }

    /// The name that the data starts with.
    std::string text() const { return std::string(until_nul(data)); }

    /// The first child with that id, or null.
    const Chunk* find(Id child) const;
    Chunk* find(Id child);

    /// The value that a child's data starts with, if there is such a child.
    template <class T>
    T value_of(Id child, const T& otherwise) const {
        const Chunk* found = find(child);
        return found && found->data.size() >= sizeof(T) ? found->reader().read<T>() : otherwise;
    }

    /// Puts `child` in place of the first with its id, or else at the end.
    void set(Chunk child);
};

/// A chunk whose data is these values, one after another.
template <class... Values>
Chunk chunk_of(Id id, const Values&... values) {
    ByteWriter out;
    (out.write(values), ...);
    return {id, out.finish()};
}

/// A chunk whose data is `text` and a NUL.
Chunk text_chunk(Id id, std::string_view text);

Chunk parent_chunk(Id id, std::vector<Chunk> children);

/// The origin of a mesh or material is its place among the editor's children, and that of a node
/// its place among the keyframer's.
struct Document : SourceDocument {
    Chunk root;
    std::string trailing;

    /// What holds the objects and materials; in a material library that is the root.
    const Chunk& editor() const { return root.find(Id::editor) ? *root.find(Id::editor) : root; }
    Chunk& editor() { return root.find(Id::editor) ? *root.find(Id::editor) : root; }
};

bool has_signature(std::string_view bytes);

/// Lengths that reach beyond their parent are cut back, with a warning.
Document parse(std::string_view bytes, const Limits& limits, Diagnostics& diagnostics);

std::string serialise(const Document& document);

}  // namespace rigmill::tds
