#pragma once

#include <vector>

#include "lib/anim/pose.h"
#include "lib/fit/frame_plan.h"

namespace rigmill {

/// What a vertex has only one of, and so where positions are copied.
struct VertexLayout {
    /// If false, the UVs keep indices of their own.
    bool split_at_uv_seams = true;
    /// If false, the normals are replaced by smooth ones.
    bool split_at_hard_edges = true;
};

/// The furthest that something lossy moved a vertex, and when.
struct BlendingError {
    float distance = 0;
    Instant when;

    void keep_worse(const BlendingError& other) {
        if (other.distance > distance) *this = other;
    }
};

/// A scene's skeletal, node and morph animation as vertex frames: fixed triangles whose vertices
/// have a position and a normal in each frame. Frames are computed on demand, from any thread, so
/// that a writer holds only its own packed form of them. The scene must outlive this.
class VertexFrames {
public:
    /// One place where triangles are drawn.
    struct Part {
        MeshInstance instance;
        bool mirrored = false;  ///< In the first frame its fronts run clockwise.
    };

    VertexFrames(const Scene& scene, FramePlan plan, const VertexLayout& layout = {},
                 const Limits& limits = {});

    const FramePlan& plan() const { return plan_; }
    Index frame_count() const { return count_of(plan_.frames); }
    const std::vector<Part>& parts() const { return parts_; }

    /// Triangles alone, with one normal for each position and exactly one UV set.
    const Mesh& mesh(const Part& part) const { return prepared_.meshes[part.instance.mesh]; }

    Pose pose(Index frame) const;

    /// In world space, parallel to the positions of mesh(part).
    MorphTarget shape(const Part& part, const Pose& pose) const;

    /// How far the straight lines between frames stray from the real motion, measured halfway.
    BlendingError blending_error() const;

private:
    std::vector<Vec3> all_positions(const Clip& clip, double tick) const;
    BlendingError blending_error_of(Index clip) const;

    const Scene& scene_;
    FramePlan plan_;
    Scene prepared_;  ///< Only meshes, parallel to the scene's.
    std::vector<Part> parts_;
};

}  // namespace rigmill
