#pragma once

#include "formats/x/export/exporter.h"
#include "formats/x/export/material_placer.h"

// The steps of the export. Each appends to Exporter::out.
namespace rigmill::x {

/// A Material object, under that name.
void export_material(Exporter& exporter, const Material& material, std::string name);

/// The mesh as a file can hold it: without lines, with polygons that are fans, and with one value
/// for each vertex of everything but the normals. Nothing if the scene's mesh needs no change.
std::optional<Mesh> prepared_mesh(const Exporter& exporter, Index index);

/// A Mesh object for a prepared mesh in that place. `is_mirrored`: see deform.h.
void export_mesh(Exporter& exporter, MaterialPlacer& materials, MeshInstance instance,
                 const Mesh& mesh, bool is_mirrored);

/// XSkinMeshHeader and SkinWeights.
void export_skin(Exporter& exporter, const Mesh& mesh, Index node);

/// The materials and the tree of frames with its meshes. Returns the prepared meshes.
std::vector<std::optional<Mesh>> export_model(Exporter& exporter);

/// AnimTicksPerSecond and the AnimationSet objects.
void export_animation(Exporter& exporter, std::span<const std::string> clip_names);

/// MorphPoses for the targets that have no name yet, and the MorphAnimationSet objects.
void export_morphs(Exporter& exporter, std::span<const std::optional<Mesh>> prepared,
                   std::span<const std::string> clip_names);

}  // namespace rigmill::x
