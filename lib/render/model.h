#pragma once

#include <array>
#include <vector>

#include "lib/anim/point_poser.h"
#include "lib/render/camera.h"
#include "lib/render/surfaces.h"

namespace rigmill::render {

/// Two positions of a mesh, or two nodes. Twice the same is a point.
using Segment = std::array<Index, 2>;

/// The faces of a mesh that have one material.
struct Part {
    Index surface = 0;
    std::vector<Index> vertices;   ///< Into the mesh's positions.
    std::vector<Index> triangles;  ///< Three at a time, into `vertices`.
    std::vector<Segment> lines;    ///< Its faces of one or two corners.
};

/// A scene with all the work done that is the same for every picture of it.
struct Model {
    /// Each mesh has normals, and one value of every attribute for each position.
    Scene scene;
    std::vector<Surface> surfaces;
    std::vector<std::vector<Part>> parts;  ///< Per mesh.

    /// Each joint, and the nearest joint above it or else itself. Joints are the nodes that are
    /// bones or are animated; if there are none, all nodes are.
    std::vector<Segment> skeleton;

    /// If not, its skeleton is all there is to see.
    bool has_faces = false;

    /// Per mesh, whether it is a skybox around other things: drawn behind them, and not framed.
    std::vector<bool> is_backdrop;
    std::shared_ptr<const Mipmaps> fog_strip;  ///< If the scene has fog; see haze.h.
};

Model prepare_model(Scene scene, const TextureLoader& load);

/// The pose `seconds` into a clip, or at rest for no_index.
Pose pose_of(const Model& model, Index clip, double seconds);

/// The default direction, unless that would show a flat thing's invisible back: then its opposite.
Direction natural_direction(const Model& model);

/// Finds cameras that see all faces of a model but its backdrop. Making one takes longer than a
/// pose does, so keep it for several.
class Framer {
public:
    /// The model must outlive it.
    explicit Framer(const Model& model);

    /// A camera that keeps the model in view all through a clip, or at rest for no_index.
    Orbit frame_clip(Index clip, Direction direction, Size size) const;

    /// A camera that sees one pose.
    Orbit frame_pose(const Pose& pose, Direction direction, Size size) const;

private:
    void include_pose(Framing& framing, const Pose& pose) const;

    const Model& model_;
    PointPoser poser_;
};

}  // namespace rigmill::render
