#pragma once

#include <algorithm>
#include <cmath>

#include "lib/scene/box.h"
#include "lib/scene/lanes.h"

namespace rigmill {

/// A box in the form that is quickest to transform and to measure.
struct LaneBox {
    Lanes centre{};
    Lanes half{};

    LaneBox() = default;
    LaneBox(Lanes middle, Lanes reach) : centre(middle), half(reach) {}
    explicit LaneBox(const Box& box)
        : centre(lanes_of(box.centre())), half(lanes_of(box.extent()) * 0.5f) {}

    /// The box around this one under a transform.
    LaneBox transformed(const LaneMatrix& m) const {
        return {m.point(centre),
                lanes_abs(m.x) * half[0] + lanes_abs(m.y) * half[1] + lanes_abs(m.z) * half[2]};
    }

    /// How far a corner gets from the origin under `m`. With the difference of two transforms, that
    /// is how far they move a corner apart.
    float furthest_under(const LaneMatrix& m) const {
        const Lanes middle = m.point(centre);
        const Lanes x = m.x * half[0];
        const Lanes y = m.y * half[1];
        const Lanes z = m.z * half[2];
        // Each lane has one of the four diagonals, and so two opposite corners.
        const auto diagonals = [&](int axis) {
            return x[axis] + y[axis] * Lanes{1, 1, -1, -1} + z[axis] * Lanes{1, -1, 1, -1};
        };
        const Lanes dx = diagonals(0);
        const Lanes dy = diagonals(1);
        const Lanes dz = diagonals(2);
        const Lanes squares = dx * dx + dy * dy + dz * dz +
                              2 * lanes_abs(dx * middle[0] + dy * middle[1] + dz * middle[2]);
        const float most =
            std::max(std::max(squares[0], squares[1]), std::max(squares[2], squares[3]));
        return std::sqrt(most + lanes_dot(middle, middle));
    }
};

}  // namespace rigmill
