#include "formats/md2/pack_frame.h"

#include <algorithm>

#include <glm/geometric.hpp>

#include "formats/md2/normals.h"
#include "lib/scene/bounds.h"

namespace rigmill::md2 {
namespace {

// Whether the frame has the coordinates, give or take `tolerance`.
bool holds_axis(const Frame& frame, int axis, std::span<const Vec3> positions, float tolerance) {
    for (std::size_t v = 0; v < positions.size(); ++v)
        if (std::abs(frame.coordinate(v, axis) - positions[v][axis]) > tolerance) return false;
    return true;
}

// Tries the bytes of one of the source's axes, with whatever scale and translation fit them.
bool reuse_axis(Frame& frame, int axis, std::span<const Vec3> positions, const Box& box,
                const Frame& source, int source_axis) {
    std::size_t low = 0;
    std::size_t high = 0;
    const auto byte = [&](std::size_t v) { return source.vertices[v].position[source_axis]; };
    for (std::size_t v = 0; v < positions.size(); ++v) {
        frame.vertices[v].position[axis] = byte(v);
        if (byte(v) < byte(low)) low = v;
        if (byte(v) > byte(high)) high = v;
    }
    frame.scale[axis] = source.scale[source_axis];
    frame.translation[axis] = source.translation[source_axis];
    if (holds_axis(frame, axis, positions, 0)) return true;
    if (low == high) return false;

    const float span = positions[high][axis] - positions[low][axis];
    frame.scale[axis] = span / static_cast<float>(byte(high) - byte(low));
    frame.translation[axis] =
        positions[low][axis] - frame.scale[axis] * static_cast<float>(byte(low));
    const float noise = 1e-6f * std::max(std::abs(box.low[axis]), std::abs(box.high[axis]));
    return holds_axis(frame, axis, positions, noise);
}

void round_axis(Frame& frame, int axis, std::span<const Vec3> positions, const Box& box) {
    const float scale = box.high[axis] / 255 - box.low[axis] / 255;
    frame.scale[axis] = scale;
    frame.translation[axis] = box.low[axis];
    for (std::size_t v = 0; v < positions.size(); ++v) {
        const float steps = scale > 0 ? (positions[v][axis] - box.low[axis]) / scale : 0;
        frame.vertices[v].position[axis] = static_cast<std::uint8_t>(std::min(steps + 0.5f, 255.f));
    }
}

}  // namespace

PackedFrame pack_frame(const MorphTarget& shape, const Frame* source) {
    const std::vector<Vec3>& positions = shape.positions;
    const Box box = box_around(positions);
    if (source && source->vertices.size() != positions.size()) source = nullptr;

    PackedFrame packed;
    Frame& frame = packed.frame;
    frame.vertices.resize(positions.size());
    bool rounded = false;
    for (int axis = 0; axis < 3; ++axis) {
        const auto reuse = [&](int turn) {
            return reuse_axis(frame, axis, positions, box, *source, (axis + turn) % 3);
        };
        if (source && (reuse(0) || reuse(1) || reuse(2))) continue;
        round_axis(frame, axis, positions, box);
        rounded = true;
    }
    for (std::size_t v = 0; v < positions.size(); ++v) {
        frame.vertices[v].normal = nearest_normal(shape.normals[v]);
        if (rounded)
            packed.worst_distance =
                std::max(packed.worst_distance, distance(frame.position(v), positions[v]));
    }
    return packed;
}

}  // namespace rigmill::md2
