#include "lib/fit/vertex_frames.h"

#include <algorithm>

#include <glm/geometric.hpp>

#include "lib/anim/deform.h"
#include "lib/core/parallel.h"
#include "lib/mesh/normals.h"
#include "lib/mesh/triangulate.h"
#include "lib/mesh/vertices.h"
#include "lib/scene/faces.h"

namespace rigmill {
namespace {

void give_normals(Mesh& mesh, bool keep_hard_edges) {
    if (!keep_hard_edges) {
        mesh.normals = {};
        mesh.smoothing_groups.clear();
    }
    if (!mesh.normals.empty()) return;
    mesh.normals = computed_normals(mesh);
    for (MorphTarget& target : mesh.targets) {
        target.normals = mesh.normals.indices.empty() ? smooth_normals(mesh, target.positions)
                                                      : std::vector<Vec3>();
    }
}

Mesh prepared_for_frames(Mesh mesh, const VertexLayout& layout) {
    mesh.colours = {};
    mesh.vertex_data.clear();
    if (mesh.uv_sets.empty()) mesh.uv_sets.push_back({std::vector(mesh.positions.size(), Vec2(0))});
    mesh.uv_sets.resize(1);
    give_normals(mesh, layout.split_at_hard_edges);
    triangulate(mesh);
    if (layout.split_at_uv_seams) {
        unify_vertices(mesh);
        return mesh;
    }
    Attribute<Vec2> uvs = std::move(mesh.uv_sets[0]);
    if (uvs.indices.empty()) uvs.indices = mesh.corners;
    mesh.uv_sets.clear();
    unify_vertices(mesh);
    mesh.uv_sets.push_back(std::move(uvs));
    return mesh;
}

}  // namespace

VertexFrames::VertexFrames(const Scene& scene, FramePlan plan, const VertexLayout& layout,
                           const Limits& limits)
    : scene_(scene), plan_(std::move(plan)) {
    for (const Mesh& source : scene.meshes) {
        const bool has_triangles = triangle_count(source) > 0;
        prepared_.meshes.push_back(has_triangles ? prepared_for_frames(source, layout) : Mesh());
    }
    const Pose first = pose(0);
    double vertices = 0;
    for (const MeshInstance instance : mesh_instances(scene)) {
        const Mesh& prepared = prepared_.meshes[instance.mesh];
        if (prepared.corners.empty()) continue;
        parts_.push_back({instance, is_mirrored(prepared_, instance, first)});
        vertices += static_cast<double>(prepared.positions.size());
    }
    limits.check_elements(vertices * frame_count(), "posed vertices");
}

Pose VertexFrames::pose(Index frame) const {
    const Instant instant = plan_.frames[frame];
    return instant.clip == no_index ? rest_pose(scene_)
                                    : pose_at(scene_, scene_.clips[instant.clip], instant.tick);
}

MorphTarget VertexFrames::shape(const Part& part, const Pose& pose) const {
    return {.positions = posed_positions(prepared_, part.instance, pose),
            .normals = posed_normals(prepared_, part.instance, pose).values};
}

std::vector<Vec3> VertexFrames::all_positions(const Clip& clip, double tick) const {
    const Pose posed = pose_at(scene_, clip, tick);
    std::vector<Vec3> all;
    for (const Part& part : parts_) {
        const std::vector<Vec3> positions = posed_positions(prepared_, part.instance, posed);
        all.insert(all.end(), positions.begin(), positions.end());
    }
    return all;
}

BlendingError VertexFrames::blending_error_of(Index clip_index) const {
    const Clip& clip = scene_.clips[clip_index];
    const FrameRun& run = plan_.runs[clip_index];
    const double step = clip.ticks_per_second / run.fps;
    BlendingError worst;
    std::vector<Vec3> before = all_positions(clip, 0);
    for (Index frame = 1; frame < run.count; ++frame) {
        const double tick = (frame - 0.5) * step;
        const std::vector<Vec3> halfway = all_positions(clip, tick);
        std::vector<Vec3> after = all_positions(clip, frame * step);
        for (std::size_t v = 0; v < halfway.size(); ++v) {
            const Vec3 blended = (before[v] + after[v]) * 0.5f;
            worst.keep_worse({distance(blended, halfway[v]), {clip_index, tick}});
        }
        before = std::move(after);
    }
    return worst;
}

BlendingError VertexFrames::blending_error() const {
    std::vector<BlendingError> per_clip(plan_.runs.size());
    parallel_for(per_clip.size(), [&](std::size_t clip) {
        per_clip[clip] = blending_error_of(static_cast<Index>(clip));
    });
    BlendingError worst;
    for (const BlendingError& error : per_clip) worst.keep_worse(error);
    return worst;
}

}  // namespace rigmill
