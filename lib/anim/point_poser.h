#pragma once

#include <optional>
#include <vector>

#include "lib/anim/packed_skin.h"

namespace rigmill {

/// Says where the vertices that faces use are, in pose after pose. Exporters repeat a vertex for
/// each of its normals and UVs, often sixfold; in an animated skin it is posed only once.
class PointPoser {
public:
    PointPoser(const Scene& scene, std::vector<MeshInstance> instances);

    std::size_t size() const { return size_; }

    /// In world space, one instance after another.
    void pose(const Pose& pose, std::vector<Vec3>& points) const;

    struct Owner {
        MeshInstance instance;
        Index bone = no_index;  ///< That of the mesh's bones which weighs most on the point.
    };
    Owner owner_of(Index point) const;

private:
    std::vector<MeshInstance> instances_;
    std::vector<Mesh> shapes_;  ///< Per mesh, only what places its vertices; empty if not posed.
    std::vector<std::optional<PackedSkin>> skins_;  ///< Parallel to `shapes_`.
    std::size_t size_ = 0;
};

}  // namespace rigmill
