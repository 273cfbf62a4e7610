#include "lib/anim/collision/shape.h"

#include <algorithm>

#include "lib/scene/hierarchy.h"

namespace rigmill::physics {
namespace {

/// How far along the line from `a` to `b` it is nearest to `point`, from 0 to 1.
double fraction_nearest(const Vector& a, const Vector& b, const Vector& point) {
    const double span = squared(b - a);
    return span > 0 ? std::clamp(dot(point - a, b - a) / span, 0.0, 1.0) : 0;
}

Shape placed_shape(const Collider& collider, const Mat4& world) {
    const Vector a = transform_point(world, collider.a);
    if (collider.kind == Collider::Kind::plane)
        return plane_through(a, direction_or(normal_matrix(world) * collider.normal, {0, 1, 0}));
    const bool is_sphere = collider.kind == Collider::Kind::sphere;
    return {a, is_sphere ? a : Vector(transform_point(world, collider.b)),
            collider.radius * largest_scale(world)};
}

}  // namespace

double largest_scale(const Mat4& m) {
    return std::max({length(Vector(m[0])), length(Vector(m[1])), length(Vector(m[2]))});
}

[[gnu::flatten]] Gap gap_to(const Shape& shape, const Vector& point) {
    if (shape.is_plane) return {dot(point - shape.a, shape.normal), shape.normal};
    const double along = fraction_nearest(shape.a, shape.b, point);
    const Vector out = point - (shape.a + (shape.b - shape.a) * along);
    const double distance = length(out);
    if (distance > 0) return {distance - shape.radius, out * (1 / distance), along};
    return {-shape.radius, any_across(direction_or(shape.b - shape.a, {1, 0, 0})), along};
}

Vector nearest_on_line(const Vector& a, const Vector& b, const Shape& shape) {
    if (shape.is_plane) return dot(b - a, shape.normal) < 0 ? b : a;
    // Seen along the shape's axis, the axis is a point. Then allow for the ends of both lines.
    const Vector axis = shape.b - shape.a;
    const Vector view = direction_or(axis, Vector(0));
    const Vector first =
        a + (b - a) * fraction_nearest(across(a, view), across(b, view), across(shape.a, view));
    const Vector other = shape.a + axis * fraction_nearest(shape.a, shape.b, first);
    return a + (b - a) * fraction_nearest(a, b, other);
}

Shape between(const Shape& from, const Shape& to, double fraction) {
    Shape shape = to;
    shape.a = from.a + (to.a - from.a) * fraction;
    shape.b = from.b + (to.b - from.b) * fraction;
    shape.radius = from.radius + (to.radius - from.radius) * fraction;
    if (from.normal != to.normal)
        shape.normal = direction_or(from.normal + (to.normal - from.normal) * fraction, to.normal);
    return shape;
}

Colliders::Colliders(const Scene& scene, const Environment& environment)
    : colliders_(environment.colliders) {
    if (environment.floor == Environment::Floor::at_height)
        colliders_.push_back({Collider::Kind::plane, Vec3(0, environment.floor_height, 0)});
    nodes_.reserve(colliders_.size());
    for (const Collider& collider : colliders_)
        nodes_.push_back(collider.node_index != no_index || collider.node.empty()
                             ? collider.node_index
                             : find_node(scene, collider.node));
}

std::vector<Shape> Colliders::shapes_in(const Pose& pose) const {
    std::vector<Shape> shapes;
    shapes.reserve(colliders_.size());
    for (std::size_t i = 0; i < colliders_.size(); ++i)
        shapes.push_back(
            placed_shape(colliders_[i], nodes_[i] == no_index ? Mat4(1) : pose.world[nodes_[i]]));
    return shapes;
}

}  // namespace rigmill::physics
