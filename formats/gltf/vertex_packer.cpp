#include "formats/gltf/vertex_packer.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include <glm/geometric.hpp>

#include "lib/anim/pose.h"
#include "lib/core/text.h"
#include "lib/scene/measures.h"
#include "lib/scene/sole_target.h"

namespace rigmill::gltf {
namespace {

using Use = BufferBuilder::Use;

constexpr Storage grid_points{Component::i16};

// Of the normals of a vertex frame, in degrees. MD2's own are up to ten degrees off.
constexpr float largest_frame_normal_error = 3;

Vec3 rounded_vector(const Vec3& v, Storage storage) {
    return {rounded(v.x, storage), rounded(v.y, storage), rounded(v.z, storage)};
}

// Whether the rounding error is only that of a value between two steps.
bool is_in_range(std::span<const float> values, Storage storage) {
    return rounding_error(values, storage) * full_scale(storage.component) < 1;
}

// The meshes that clips show one whole target after another.
std::vector<bool> meshes_with_vertex_frames(const Scene& scene) {
    std::vector<bool> has_frames(scene.meshes.size());
    std::vector<bool> has_blends(scene.meshes.size());
    for (const Clip& clip : scene.clips)
        for (const MorphTrack& track : clip.morph_tracks)
            (std::ranges::all_of(track.weights, is_vertex_frame) ? has_frames
                                                                 : has_blends)[track.mesh] = true;
    for (std::size_t i = 0; i < has_frames.size(); ++i)
        if (has_blends[i]) has_frames[i] = false;
    return has_frames;
}

// A normal that turns round changes by up to 2, and a normalised integer holds 1. But players bring
// a morphed normal back to unit length, so the offset may end at a shorter one in that direction.
Vec3 offset_towards(const Vec3& base, const Vec3& direction) {
    float length = 1;
    for (int axis = 0; axis < 3; ++axis)
        if (std::abs(direction[axis] - base[axis]) > 1)
            length = std::min(length, (1 - std::abs(base[axis])) / std::abs(direction[axis]));
    return direction * length - base;
}

float error_of_offsets(const std::vector<Vec3>& base, const std::vector<Vec3>& offsets,
                       const std::vector<Vec3>& directions, Storage storage) {
    float worst = 0;
    for (std::size_t i = 0; i < base.size(); ++i) {
        const Vec3 reached = base[i] + rounded_vector(offsets[i], storage);
        worst = std::max(worst, reached == Vec3(0) ? 180 : degrees_between(reached, directions[i]));
    }
    return worst;
}

std::vector<Vec3> offsets_between(const std::vector<Vec3>& base, std::vector<Vec3> target) {
    for (std::size_t i = 0; i < target.size(); ++i) target[i] -= base[i];
    return target;
}

// A face's blend shapes leave most of a body alone.
bool is_sparse(const std::vector<Vec3>& offsets) {
    constexpr std::size_t description_in_vertices = 10;
    const std::size_t moved =
        offsets.size() - static_cast<std::size_t>(std::ranges::count(offsets, Vec3(0)));
    return moved > 0 && moved + description_in_vertices < offsets.size() / 4;
}

}  // namespace

VertexPacker::VertexPacker(Output& out)
    : out_(out),
      is_compact_(out.job.options.compact),
      position_errors_(out.job.scene.meshes.size()) {
    if (is_compact_) plays_vertex_frames_ = meshes_with_vertex_frames(out.job.scene);
}

// For attributes that core glTF allows only as floats. Any other storage declares the extension.
Index VertexPacker::add_extended(std::span<const float> values, std::size_t width, Storage storage,
                                 Bounds bounds) {
    if (storage.component != Component::f32) out_.extensions.emplace(quantization_extension);
    return out_.buffer.add_floats(values, width, Use::vertices, bounds, storage);
}

Index VertexPacker::add_offsets(const std::vector<Vec3>& offsets, Storage storage, Bounds bounds) {
    if (!is_compact_ || !is_sparse(offsets))
        return add_extended(numbers_of(offsets), 3, storage, bounds);
    std::vector<Index> places;
    std::vector<Vec3> values;
    for (Index i = 0; i < count_of(offsets); ++i) {
        if (offsets[i] == Vec3(0)) continue;
        places.push_back(i);
        values.push_back(offsets[i]);
    }
    return out_.buffer.add_sparse(offsets.size(), places, numbers_of(values), bounds);
}

std::vector<Vec3> VertexPacker::on_grid(const std::vector<Vec3>& positions) {
    const PositionGrid& grid = *placed_->grid;
    float& error = position_errors_[placed_->source];
    std::vector<Vec3> points;
    points.reserve(positions.size());
    for (const Vec3& position : positions) {
        points.push_back(grid.nearest_point(position));
        error = std::max(error, glm::distance(points.back() * grid.step + grid.origin, position));
    }
    return points;
}

Index VertexPacker::positions(const std::vector<Vec3>& values) {
    if (!placed_->grid) return out_.buffer.add_elements(values, Use::vertices, Bounds::stated);
    return add_extended(numbers_of(on_grid(values)), 3, grid_points, Bounds::stated);
}

Index VertexPacker::target_positions(const std::vector<Vec3>& base,
                                     const std::vector<Vec3>& target) {
    if (!placed_->grid) return add_offsets(offsets_between(base, target), {}, Bounds::stated);
    return add_offsets(offsets_between(on_grid(base), on_grid(target)), grid_points,
                       Bounds::stated);
}

Storage VertexPacker::storage_of_normals() const {
    return plays_vertex_frames() ? snorm16 : snorm8;
}

// No offset could turn round a normal that is exactly on an axis. So under vertex frames it is a
// little short, by less than 8 bits may leave any normal.
Vec3 VertexPacker::stored_normal(const Vec3& normal) const {
    constexpr float longest_component = 0.995f;
    const Vec3 size = glm::abs(normal);
    const float shrink = longest_component / std::max({size.x, size.y, size.z, longest_component});
    return rounded_vector(plays_vertex_frames() ? normal * shrink : normal, storage_of_normals());
}

Index VertexPacker::normals(const std::vector<Vec3>& values) {
    if (!is_compact_) return out_.buffer.add_elements(values, Use::vertices);
    std::vector<Vec3> stored;
    stored.reserve(values.size());
    for (const Vec3& normal : values) {
        stored.push_back(stored_normal(normal));
        direction_error_ = std::max(direction_error_, degrees_between(stored.back(), normal));
    }
    return add_extended(numbers_of(stored), 3, storage_of_normals());
}

Index VertexPacker::target_normals(const std::vector<Vec3>& base, const std::vector<Vec3>& target) {
    std::vector<Vec3> offsets = offsets_between(base, target);
    if (!is_compact_) return add_offsets(offsets, {}, Bounds::omitted);

    std::vector<Vec3> stored_base = base;
    for (Vec3& normal : stored_base) normal = stored_normal(normal);
    Storage storage = snorm8;
    if (plays_vertex_frames()) {
        for (std::size_t i = 0; i < offsets.size(); ++i)
            if (offsets[i] != Vec3(0)) offsets[i] = offset_towards(stored_base[i], target[i]);
        if (error_of_offsets(stored_base, offsets, target, snorm8) > largest_frame_normal_error)
            storage = snorm16;
    }
    // Blend shapes are played at any weight, which a shortened normal would not follow evenly.
    if (is_sparse(offsets) || !is_in_range(numbers_of(offsets), storage)) storage = {};
    direction_error_ =
        std::max(direction_error_, error_of_offsets(stored_base, offsets, target, storage));
    return add_offsets(offsets, storage, Bounds::omitted);
}

Index VertexPacker::tangents(const std::vector<Vec4>& values) {
    if (!is_compact_) return out_.buffer.add_elements(values, Use::vertices);
    for (const Vec4& tangent : values)
        direction_error_ =
            std::max(direction_error_,
                     degrees_between(rounded_vector(Vec3(tangent), snorm8), Vec3(tangent)));
    return add_extended(numbers_of(values), 4, snorm8);
}

// UVs of a tiled texture stay floats: scaling them back would take over the map's placement.
Index VertexPacker::uvs(const std::vector<Vec2>& values) {
    const std::span<const float> numbers = numbers_of(values);
    for (const Storage storage : {unorm16, snorm16}) {
        if (!is_compact_ || !is_in_range(numbers, storage)) continue;
        uv_error_ = std::max(uv_error_, rounding_error(numbers, storage));
        return add_extended(numbers, 2, storage);
    }
    return out_.buffer.add_elements(values, Use::vertices);
}

// They are linear, so 8 bits would show as bands in the dark.
Index VertexPacker::colours(const std::vector<Vec4>& values) {
    if (!is_compact_) return out_.buffer.add_elements(values, Use::vertices);
    const Storage storage = rounding_error(numbers_of(values), unorm8) == 0 ? unorm8 : unorm16;
    colour_error_ = std::max(colour_error_, rounding_error(numbers_of(values), storage));
    return out_.buffer.add_elements(values, Use::vertices, Bounds::omitted, storage);
}

void VertexPacker::round_weights(Influences& influences) {
    if (!is_compact_) return;
    std::vector<float>& weights = influences.weights;
    storage_of_weights_ = rounding_error(weights, unorm8) == 0 ? unorm8 : unorm16;
    const auto round_to = [&](float& weight, float wanted) {
        const float stored = rounded(wanted, storage_of_weights_);
        weight_error_ = std::max(weight_error_, std::abs(stored - weight));
        weight = stored;
    };
    for (std::size_t first = 0; first < weights.size(); first += influences.per_vertex) {
        if (weights[first] == 0) continue;
        float others = 0;
        for (std::size_t slot = first + 1; slot < first + influences.per_vertex; ++slot) {
            round_to(weights[slot], weights[slot]);
            others += weights[slot];
        }
        round_to(weights[first], 1 - others);  // The strongest makes up the sum.
    }
}

Index VertexPacker::weights(const std::vector<Vec4>& values) {
    return out_.buffer.add_elements(values, Use::vertices, Bounds::omitted, storage_of_weights_);
}

void VertexPacker::report() const {
    if (!is_compact_) return;
    const Scene& scene = out_.job.scene;
    const Pose rest = rest_pose(scene);
    float distance = 0;
    for (const MeshInstance instance : mesh_instances(scene))
        for (int axis = 0; axis < 3; ++axis)
            distance = std::max(distance, position_errors_[instance.mesh] *
                                              glm::length(Vec3(rest.world[instance.node][axis])));

    std::vector<std::string> changes;
    const auto tell_of = [&](const char* what, float error, const char* unit = "") {
        if (error > 0) changes.push_back(fmt::format("{} by up to {:.2g}{}", what, error, unit));
    };
    tell_of("positions", distance, " units");
    tell_of("normals", direction_error_, " degrees");
    tell_of("UVs", uv_error_);
    tell_of("colours", colour_error_);
    tell_of("weights", weight_error_);
    if (!changes.empty())
        out_.job.diagnostics.note("quantised", {}, "rounding changes " + join(changes, ", "));
}

}  // namespace rigmill::gltf
