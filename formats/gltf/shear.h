#pragma once

#include <array>
#include <vector>

#include "formats/common/format.h"

// glTF's nodes and keys have scale, rotation and translation, and so cannot be sheared.
namespace rigmill::gltf {

/// An affine matrix as an outer and an inner transform without shear. The inner one only turns.
std::array<Srt, 2> factor_shear(const Mat4& m);

/// A node's transform at one instant.
struct ShearSample {
    float amount = 0;  ///< By shear_of.
    Index node = no_index;
    Index clip = no_index;  ///< None for the rest pose.
    double tick = 0;
};

/// If `worst` is real shear, warns how far the model moves at that instant when the nodes marked in
/// `unsheared` lose theirs.
void report_lost_shear(const WriteJob& job, const ShearSample& worst,
                       const std::vector<bool>& unsheared);

}  // namespace rigmill::gltf
