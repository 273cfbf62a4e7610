#pragma once

#include <vector>

#include "lib/anim/collision/vector.h"
#include "lib/anim/environment.h"
#include "lib/anim/pose.h"

namespace rigmill::physics {

/// A collider in world space: all within `radius` of the line from `a` to `b`, which makes a
/// capsule or a sphere, or else all behind a plane through `a`.
struct Shape {
    Vector a{0};
    Vector b{0};
    double radius = 0;
    bool is_plane = false;
    Vector normal{0, 1, 0};  ///< Of a plane, at unit length.

    bool operator==(const Shape&) const = default;
};

inline Shape plane_through(const Vector& point, const Vector& normal) {
    return {point, point, 0, true, normal};
}

/// How a point lies to a shape.
struct Gap {
    double distance = 0;     ///< From the surface; negative inside.
    Vector normal{0, 1, 0};  ///< The shortest way out.
    double along = 0;        ///< Where the shape is nearest, from 0 at `a` to 1 at `b`.
};

Gap gap_to(const Shape& shape, const Vector& point);

/// The point of the line from `a` to `b` that is nearest to a shape.
Vector nearest_on_line(const Vector& a, const Vector& b, const Shape& shape);

/// A shape on its way from one place to another.
Shape between(const Shape& from, const Shape& to, double fraction);

/// What a transform multiplies a collider's radius by.
double largest_scale(const Mat4& m);

/// An environment's colliders, ready to be placed, and last its floor if that is `at_height`.
class Colliders {
public:
    /// Throws an Error if a collider follows a node that the scene lacks.
    Colliders(const Scene& scene, const Environment& environment);

    std::vector<Shape> shapes_in(const Pose& pose) const;

    /// For each, the node that it follows or no_index.
    const std::vector<Index>& nodes() const { return nodes_; }

private:
    std::vector<Collider> colliders_;
    std::vector<Index> nodes_;
};

}  // namespace rigmill::physics
