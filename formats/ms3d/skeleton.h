#pragma once

#include <vector>

#include "formats/common/format.h"
#include "formats/ms3d/document.h"
#include "lib/anim/pose.h"

namespace rigmill::ms3d {

/// The pose to store the vertices in. An MS3D model rests in the pose that its skin was bound in,
/// so this is the scene's rest pose unless that would spoil the blending of an animated skin.
Pose pose_to_store(const WriteJob& job);

struct Skeleton {
    std::vector<Joint> joints;
    std::vector<Index> nodes;                 ///< For each joint, the node that it stands for.
    std::vector<std::uint8_t> joint_of_node;  ///< The joint that carries the node, or `none`.
};

/// Joints for the nodes of `rigid`, which is the job's scene as refit_nodes gives it. A static
/// model without a skin gets none. If there are too many nodes, only those stay that move vertices.
Skeleton build_skeleton(const WriteJob& job, const Scene& rigid);

}  // namespace rigmill::ms3d
