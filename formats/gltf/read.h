#pragma once

#include <span>
#include <vector>

#include "formats/gltf/accessors.h"
#include "lib/image/colour_space.h"

// From a Document to a Scene. The origin of a node, mesh, material or clip is its index in the
// file.
namespace rigmill::gltf {

Scene to_scene(const Document& document, Diagnostics& diagnostics);

/// A scene in the making.
struct Input {
    const Document& document;
    Diagnostics& diagnostics;
    Element root;
    AccessorReader accessors;
    Scene scene;
    std::vector<Index> node_of;  ///< The scene's node for each of the file's.

    /// For each of the scene's meshes, the morph weights that are built into its positions.
    std::vector<std::vector<float>> resting_weights;

    /// One of the file's colours as a scene has it.
    template <class Colour>
    Colour displayed(const Colour& linear) const {
        return document.has_raw_colours ? linear : converted(linear, to_display);
    }
};

/// With the images, which become the scene's textures in their order.
void read_materials(Input& in);

/// `skin` may be absent.
Mesh read_mesh(Input& in, const Element& mesh, const Element& skin);

/// The mesh's primitives, without those that the reader drops.
std::vector<Element> primitives_with_positions(const Element& mesh);

/// The attributes that become the mesh's vertex data, in their order there.
std::vector<std::string_view> names_of_vertex_data(const Element& mesh);

void read_animations(Input& in);

}  // namespace rigmill::gltf
