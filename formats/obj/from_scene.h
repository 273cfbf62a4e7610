#pragma once

#include <optional>
#include <span>

#include "formats/obj/model.h"

// From the scene's meshes to a document. Neither function adds or changes `mtllib` statements.
namespace rigmill::obj {

/// The document that the scene was read from, if it would still be read as these meshes.
std::optional<Document> original_document(const Scene& scene, const Model& model);

/// A document with an object for each place where a mesh is drawn, at rest and in world space.
Document new_document(const WriteJob& job, std::span<const std::string> material_names);

}  // namespace rigmill::obj
