#include "lib/morph/side_by_side.h"

#include <algorithm>

#include "lib/scene/bounds.h"

namespace rigmill::morph {
namespace {

/// A pose leaves most of a model as it is, so the median is how far the whole was moved.
Vec3 median_offset(const Mesh& base, const Mesh& pose, const Pairing& pairing) {
    std::vector<Vec3> offsets;
    offsets.reserve(base.positions.size());
    for (std::size_t i = 0; i < base.positions.size(); ++i)
        if (pairing.in_pose[i] != no_index)
            offsets.push_back(pose.positions[pairing.in_pose[i]] - base.positions[i]);

    Vec3 median(0);
    const auto middle = offsets.begin() + std::ssize(offsets) / 2;
    for (int axis = 0; axis < 3 && !offsets.empty(); ++axis) {
        std::ranges::nth_element(offsets, middle, {}, [&](const Vec3& v) { return v[axis]; });
        median[axis] = (*middle)[axis];
    }
    return median;
}

/// Any step would clear a flat mesh along its normal, so that is taken for motion.
bool clears(const Vec3& offset, const Box& box) {
    for (int axis = 0; axis < 3; ++axis) {
        const float breadth = box.extent()[axis];
        if (breadth > box.diagonal() / 10 && std::abs(offset[axis]) > 0.99f * breadth) return true;
    }
    return false;
}

}  // namespace

bool move_onto_base(const Mesh& base, Mesh& pose, const Pairing& pairing) {
    const Box box = box_around(base.positions);
    const Vec3 offset = median_offset(base, pose, pairing);
    if (!clears(offset, box)) return false;

    for (Vec3& position : pose.positions) position -= offset;
    return true;
}

}  // namespace rigmill::morph
