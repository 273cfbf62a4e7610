#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lib/scene/clip.h"
#include "lib/scene/material.h"
#include "lib/scene/mesh.h"

namespace rigmill {

struct Node {
    std::string name;           ///< May be empty, and need not be unique.
    Index parent = no_index;    ///< Always less than the node's own index.
    Transform rest = Mat4(1);   ///< Relative to the parent.
    std::vector<Index> meshes;  ///< A mesh is drawn once for each node that holds it.

    Index origin = no_index;  ///< See Source::document.

    bool operator==(const Node&) const = default;
};

/// Looks along its node's -z with +y up.
struct Camera {
    std::string name;
    Index node = no_index;
    float field_of_view = 0.8f;  ///< Vertical, in radians.
    float near_clip = 0.1f;
    float far_clip = 1000;

    bool operator==(const Camera&) const = default;
};

/// Shines along its node's -z.
struct Light {
    enum class Kind { point, spot, directional, ambient };

    std::string name;
    Index node = no_index;
    Kind kind = Kind::point;
    Vec3 colour{1};
    float intensity = 1;
    float range = 0;       ///< 0 for no limit.
    float inner_cone = 0;  ///< From the axis, in radians.
    float outer_cone = 0.7853982f;

    bool operator==(const Light&) const = default;
};

/// Haze that hides what is far away, as in Direct3D 9's fixed pipeline.
struct Fog {
    enum class Kind { linear, exponential, exponential_squared };

    Kind kind = Kind::linear;
    Vec3 colour{1};
    float start = 0;    ///< For linear fog: the distance at which it begins,
    float end = 1;      ///< and that from which it hides all.
    float density = 1;  ///< For the other kinds, per unit of distance.

    bool operator==(const Fog&) const = default;
};

/// A file as its own format sees it. Each format derives its own kind, which only it looks into.
struct SourceDocument {
    virtual ~SourceDocument() = default;
};

/// Where a scene came from.
struct Source {
    std::string format;    ///< "x", "md2", ...; empty for a scene made in memory.
    std::string encoding;  ///< The flavour of that format, such as "txt" or "bzip".
    int codepage = 1252;   ///< Of the names in the scene that are not UTF-8.

    /// Every file that was read, in UTF-8, the main one first.
    std::vector<std::string> files;

    /// Facts for `info` to list, as label and text.
    std::vector<std::pair<std::string, std::string>> details;

    /// The kinds of thing, such as "EffectInstance objects", that only `document` holds and that
    /// another format will therefore lose.
    std::vector<std::string> unmodelled;

    /// Lets the same format's writer carry over what the scene does not model. The `origin` of a
    /// node, mesh, material, clip or track says which part of the document it came from, in a way
    /// that the format chooses. A part taken from another scene must have its origin cleared.
    std::shared_ptr<const SourceDocument> document;
};

/// A model and its animation, in one space whatever the file used: right-handed with +y up, as in
/// glTF. Names are the file's bytes. validate.h checks the invariants that the comments state.
struct Scene {
    std::vector<Node> nodes;
    std::vector<Mesh> meshes;
    std::vector<Material> materials;
    std::vector<Texture> textures;
    std::vector<Camera> cameras;
    std::vector<Light> lights;
    std::vector<Clip> clips;
    Source source;
    std::optional<Fog> fog;
};

/// Whether they hold exactly the same, wherever it came from.
bool same_contents(const Scene& a, const Scene& b);

/// One place where a mesh is drawn.
struct MeshInstance {
    Index node = no_index;
    Index mesh = no_index;
};

std::vector<MeshInstance> mesh_instances(const Scene& scene);

/// The clip of that name or, for "#N", at that position from 0. Letter case counts only if it
/// must. Throws an Error that lists the clips if there is none.
Index find_clip(const Scene& scene, std::string_view name);

/// For messages: "'Walk'", or "#2" for a clip without a name.
std::string clip_label(const Scene& scene, Index clip);

}  // namespace rigmill
