#include "lib/physics/cloth/pins.h"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "lib/core/encoding.h"
#include "lib/core/text.h"
#include "lib/mesh/vertices.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::physics::cloth {
namespace {

using Points = std::set<Index>;

Box bounds_at_rest(const Fabric& fabric) {
    Box bounds;
    for (const Vector& place : fabric.rest) bounds.add(place);
    return bounds;
}

std::string box_text(const Box& box) {
    // Adding 0 turns -0 into 0.
    const Vec3 low = box.low + 0.0f;
    const Vec3 high = box.high + 0.0f;
    return fmt::format("{:.4g},{:.4g},{:.4g},{:.4g},{:.4g},{:.4g}", low.x, low.y, low.z, high.x,
                       high.y, high.z);
}

Points points_in(const Fabric& fabric, const Box& box) {
    // A box that is given by the mesh's own bounds, to a few digits, holds what lies on them.
    const Vector slack(1e-4 * fabric.size);
    Points points;
    for (Index point = 0; point < count_of(fabric.rest); ++point) {
        const Vector& place = fabric.rest[point];
        if (clamp(place, Vector(box.low) - slack, Vector(box.high) + slack) == place)
            points.insert(point);
    }
    return points;
}

/// For each point, the node that moves it most as a bone, or no_index.
std::vector<Index> strongest_nodes(const Mesh& mesh, const Fabric& fabric) {
    const Influences influences = strongest_influences(mesh, 1);
    std::vector<Index> nodes(fabric.rest.size(), no_index);
    for (std::size_t point = 0; point < nodes.size() && influences.per_vertex > 0; ++point)
        if (const Index vertex = fabric.vertex_of[point]; influences.weights[vertex] > 0)
            nodes[point] = mesh.bones[influences.bones[vertex]].node;
    return nodes;
}

Points points_of_node(const std::vector<Index>& strongest, Index node) {
    Points points;
    for (Index point = 0; point < count_of(strongest); ++point)
        if (strongest[point] == node) points.insert(point);
    return points;
}

Points named_pins(const Scene& scene, const Subject& subject, const Parameters& parameters,
                  const std::vector<Index>& strongest, Diagnostics& diagnostics) {
    const Fabric& fabric = subject.fabric;
    Points pins;
    for (std::size_t vertex = 0; vertex < parameters.masses.size(); ++vertex)
        if (parameters.masses[vertex] == 0) pins.insert(fabric.point_of[vertex]);
    for (const Index vertex : parameters.pin_vertices) pins.insert(fabric.point_of[vertex]);
    for (const Box& box : parameters.pin_boxes) {
        Points inside = points_in(fabric, box);
        if (inside.empty())
            diagnostics.warn("no-pins", {},
                             fmt::format("no vertex is in the box {}", box_text(box)),
                             "the mesh spans " + box_text(bounds_at_rest(fabric)));
        pins.merge(inside);
    }
    for (const std::string& bone : parameters.pin_bones) {
        Points moved = points_of_node(strongest, find_node(scene, bone));
        if (moved.empty())
            diagnostics.warn("no-pins", {},
                             fmt::format("'{}' is the strongest bone of no vertex of the mesh",
                                         printable(bone)));
        pins.merge(moved);
    }
    return pins;
}

/// Whether the node is a bone of some skin, or hangs below one.
bool hangs_on_skeleton(const Scene& scene, Index node) {
    const auto has_bone = [&](const Mesh& mesh) {
        return std::ranges::count(mesh.bones, node, &Bone::node) > 0;
    };
    for (; node != no_index; node = scene.nodes[node].parent)
        if (std::ranges::any_of(scene.meshes, has_bone)) return true;
    return false;
}

Points guessed_pins(const Scene& scene, const Subject& subject, const std::vector<Index>& strongest,
                    Diagnostics& diagnostics) {
    const auto accept = [&](const Points& pins, const std::string& which) {
        if (pins.empty() || pins.size() == strongest.size()) return false;
        diagnostics.note("guessed-pins", {},
                         fmt::format("pinned the {} {}", counted(pins.size(), "point"), which),
                         "--pin-box and --pin-bone choose others");
        return true;
    };
    Points skinned;
    for (Index point = 0; point < count_of(strongest); ++point)
        if (strongest[point] != no_index) skinned.insert(point);
    const bool is_worn = !skinned.empty() || subject.pin_to != no_index ||
                         hangs_on_skeleton(scene, subject.instance.node);
    if (!is_worn) return {};
    if (accept(skinned, "that the skin has weights for")) return skinned;

    // Parents come first, so the least node is the top of a chain of bones.
    const Index top = subject.pin_to != no_index ? subject.pin_to : std::ranges::min(strongest);
    if (top != no_index) {
        const std::string name = printable(to_utf8(scene.nodes[top].name, scene.source.codepage));
        if (Points moved = points_of_node(strongest, top);
            accept(moved, fmt::format("that '{}' moves most", name)))
            return moved;
    }

    Box upper_edge = bounds_at_rest(subject.fabric);
    upper_edge.low.y = upper_edge.high.y - 0.02f * upper_edge.extent().y;
    if (Points highest = points_in(subject.fabric, upper_edge); accept(highest, "at the top"))
        return highest;
    diagnostics.warn("no-pins", {}, "nothing pins the cloth, so it falls off the model",
                     "--pin-box says where it is held; the mesh spans " +
                         box_text(bounds_at_rest(subject.fabric)));
    return {};
}

}  // namespace

std::vector<Index> pins_of(const Scene& scene, const Subject& subject, const Parameters& parameters,
                           Diagnostics& diagnostics) {
    const std::vector<Index> strongest =
        strongest_nodes(scene.meshes[subject.instance.mesh], subject.fabric);
    Points pins = named_pins(scene, subject, parameters, strongest, diagnostics);
    if (pins.empty() && parameters.pin_boxes.empty() && parameters.pin_bones.empty() &&
        parameters.kind == Parameters::Kind::cloth)
        pins = guessed_pins(scene, subject, strongest, diagnostics);
    if (pins.size() == strongest.size())
        diagnostics.warn("no-pins", {}, "every point is pinned, so nothing is left to simulate");
    return {pins.begin(), pins.end()};
}

}  // namespace rigmill::physics::cloth
