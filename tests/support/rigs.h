#pragma once

#include <cstdint>
#include <vector>

#include "lib/core/random.h"
#include "lib/scene/scene.h"

namespace rigmill::test {

struct RigOptions {
    Index bones = 6;
    Index clips = 1;
    Index frames =
        20;  ///< Each clip has keys at some of the frames up to this one, and at both ends.
    bool matrix_keys = false;
    bool mirrored_bones = false;
    bool scale_keys = true;
};

/// A tree of bones named "bone0", "bone1", ..., and a node "body" that holds a skinned mesh of one
/// closed tetrahedron a bone, with normals, UVs and two materials. Its clips, "clip0", "clip1",
/// ..., have 30 frames a second and 160 ticks a frame.
Scene random_rig(std::uint64_t seed, const RigOptions& options = {});

Vec3 random_vector(Random& random, float low, float high);
Quat random_rotation(Random& random);

/// The world positions of every mesh instance, one after another.
std::vector<Vec3> positions_at(const Scene& scene, Index clip, double seconds);
std::vector<Vec3> positions_at_rest(const Scene& scene);

}  // namespace rigmill::test
