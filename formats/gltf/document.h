#pragma once

#include <memory>
#include <string>
#include <vector>

#include "formats/common/format.h"
#include "formats/gltf/element.h"

namespace rigmill::gltf {

/// A glTF file with its buffers loaded.
struct Document : SourceDocument {
    std::shared_ptr<const nlohmann::json> tree;
    std::string text;  ///< The JSON as it was spelt.
    std::vector<std::string> buffers;
    std::string other_chunks;
    bool is_binary = false;
    bool has_raw_colours = false;  ///< It was read with ReadOptions::raw_colours.
    Limits limits;                 ///< Those that it was read under.

    Element root() const { return Element(*tree); }

    /// Absent if the file has no scene.
    Element default_scene() const {
        return root()["scene"] ? root()["scene"].follow("scenes") : root()["scenes"].item(0);
    }

    /// The bytes of a buffer view.
    std::string_view view_bytes(const Element& view) const;
};

std::shared_ptr<Document> parse_document(const ReadJob& job);

/// Writes the document with everything in it, for a scene that is still as it was read. Only where
/// its buffers and images are kept changes.
std::string write_document(const Document& document, const WriteJob& job);

}  // namespace rigmill::gltf
