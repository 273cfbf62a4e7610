#pragma once

#include <vector>

#include "formats/gltf/layout.h"
#include "formats/gltf/output.h"
#include "lib/mesh/vertices.h"

namespace rigmill::gltf {

/// Puts the attributes of vertices into an output's buffer, and returns their accessors. They are
/// floats, unless the output is compact: then each takes the fewest bits that serve, as far as
/// KHR_mesh_quantization allows, and what that changes is measured.
class VertexPacker {
public:
    explicit VertexPacker(Output& out);

    /// What follows belongs to this mesh.
    void start(const Layout::Mesh& placed) { placed_ = &placed; }

    Index positions(const std::vector<Vec3>& values);
    Index normals(const std::vector<Vec3>& values);
    Index tangents(const std::vector<Vec4>& values);
    Index uvs(const std::vector<Vec2>& values);
    Index colours(const std::vector<Vec4>& values);

    /// Must come before `weights`, since a vertex's weights must add up to 1 over all their sets.
    void round_weights(Influences& influences);
    Index weights(const std::vector<Vec4>& values);

    /// These store the offsets from the base shape to a morph target. Normals have unit length.
    Index target_positions(const std::vector<Vec3>& base, const std::vector<Vec3>& target);
    Index target_normals(const std::vector<Vec3>& base, const std::vector<Vec3>& target);

    /// Notes the errors of a compact output.
    void report() const;

private:
    using Bounds = BufferBuilder::Bounds;

    Index add_extended(std::span<const float> values, std::size_t width, Storage storage,
                       Bounds bounds = Bounds::omitted);
    Index add_offsets(const std::vector<Vec3>& offsets, Storage storage, Bounds bounds);
    std::vector<Vec3> on_grid(const std::vector<Vec3>& positions);
    bool plays_vertex_frames() const { return plays_vertex_frames_[placed_->source]; }
    Storage storage_of_normals() const;
    Vec3 stored_normal(const Vec3& normal) const;

    Output& out_;
    bool is_compact_;
    std::vector<bool> plays_vertex_frames_;  // For each of the scene's meshes.
    const Layout::Mesh* placed_ = nullptr;
    Storage storage_of_weights_;

    std::vector<float> position_errors_;  // For each of the scene's meshes, in its own space.
    float direction_error_ = 0;           // In degrees.
    float uv_error_ = 0;
    float colour_error_ = 0;
    float weight_error_ = 0;
};

}  // namespace rigmill::gltf
