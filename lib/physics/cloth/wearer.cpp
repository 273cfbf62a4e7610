#include "lib/physics/cloth/wearer.h"

#include <algorithm>

#include "lib/physics/body_capsules.h"
#include "lib/physics/flesh.h"

namespace rigmill::physics::cloth {
namespace {

/// The most that a capsule grows or shrinks by, as a share of its radius.
constexpr double leeway = 0.6;

/// A capsule that fills a limb leaves its corners out, and those would show through the cloth.
/// Spikes and straps stay out.
void enclose_skin(std::vector<Shape>& shapes, const std::vector<Collider>& capsules,
                  const std::vector<Flesh>& skin) {
    const std::vector<Shape> filling = shapes;
    for (Index node = 0; node < count_of(skin); ++node) {
        for (const Vector& vertex : skin[node].vertices) {
            std::pair<double, std::size_t> nearest{HUGE_VAL, 0};
            for (std::size_t i = 0; i < filling.size(); ++i)
                if (capsules[i].node_index == node)
                    nearest = std::min(nearest, {gap_to(filling[i], vertex).distance, i});
            const auto [outside, i] = nearest;
            if (outside < leeway * filling[i].radius)
                shapes[i].radius = std::max(shapes[i].radius, filling[i].radius + outside);
        }
    }
}

/// Away from the pins, cloth that was modelled inside a capsule shows that the capsule is too fat.
void clear_loose_cloth(std::vector<Shape>& shapes, const Subject& subject) {
    const Fabric& fabric = subject.fabric;
    const std::vector<Way> ways = ways_to(fabric, subject.pins);
    for (Shape& shape : shapes) {
        double overlap = 0;
        for (std::size_t point = 0; point < ways.size(); ++point)
            if (ways[point].length > fabric.size / 3)
                overlap = std::max(overlap, -gap_to(shape, fabric.rest[point]).distance);
        shape.radius -= std::min(overlap, leeway * shape.radius);
    }
}

}  // namespace

std::vector<Collider> capsules_of_wearer(const Scene& scene, Subject& subject) {
    const Index mesh = subject.instance.mesh;
    Environment body{.colliders = body_capsules(scene, mesh)};
    if (body.colliders.empty()) return {};
    const Pose rest = rest_pose(scene);
    const std::vector<Shape> filling = Colliders(scene, body).shapes_in(rest);
    std::vector<Shape> shapes = filling;
    enclose_skin(shapes, body.colliders, flesh_in(scene, rest, mesh).skin);
    clear_loose_cloth(shapes, subject);

    for (std::size_t i = 0; i < shapes.size(); ++i) {
        if (filling[i].radius > 0)
            body.colliders[i].radius *= static_cast<float>(shapes[i].radius / filling[i].radius);
        for (std::size_t point = 0; point < subject.clearances.size(); ++point)
            subject.clearances[point] = std::min(
                subject.clearances[point], gap_to(shapes[i], subject.fabric.rest[point]).distance);
    }
    return std::move(body.colliders);
}

}  // namespace rigmill::physics::cloth
