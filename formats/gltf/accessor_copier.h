#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "formats/gltf/accessors.h"
#include "formats/gltf/buffer_builder.h"

namespace rigmill::gltf {

/// Brings the source file's accessors, or just their names, into an output's buffer. A `reference`
/// is the source's JSON value that holds an accessor's index.
class AccessorCopier {
public:
    /// `source` is null for a scene from another format.
    AccessorCopier(const Document* source, BufferBuilder& buffer, Diagnostics& diagnostics);

    /// Returns its index in the output. What several refer to is copied once.
    Index copy(const Element& reference, BufferBuilder::Use use);

    /// Names an accessor of the output and its view as the source's, if there is one. Returns it,
    /// or its double if it has other names already.
    Index named_like(Index accessor, const Element& reference);

    /// Names the buffer, and notes the names that nothing in the output has taken over.
    void finish();

private:
    const Document* source_;
    BufferBuilder& buffer_;
    Diagnostics& diagnostics_;
    std::optional<AccessorReader> reader_;
    std::map<std::pair<std::uint64_t, BufferBuilder::Use>, Index> copies_;
    std::map<std::pair<Index, std::uint64_t>, Index> named_;  // By accessor, ours and the source's.
    std::set<std::pair<std::string_view, std::string>> kept_names_;  // By section.
};

}  // namespace rigmill::gltf
