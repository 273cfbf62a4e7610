#pragma once

#include "lib/scene/mesh.h"

namespace rigmill {

/// Calls `visit(vertex, weight)` for each weight that moves something: those above 0, if the bone
/// has a node.
template <class Visit>
void for_each_weight(const Bone& bone, Visit visit) {
    if (bone.node == no_index) return;
    const float* weight = bone.weights.data();
    for (const Index vertex : bone.vertices) {
        if (*weight > 0) visit(vertex, *weight);
        ++weight;
    }
}

/// The same for each bone in turn, as `visit(bone, vertex, weight)`.
template <class Visit>
void for_each_weight(const Mesh& mesh, Visit visit) {
    for (Index bone = 0; bone < count_of(mesh.bones); ++bone)
        for_each_weight(mesh.bones[bone],
                        [&](Index vertex, float weight) { visit(bone, vertex, weight); });
}

}  // namespace rigmill
