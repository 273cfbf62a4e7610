#include "lib/physics/cloth/to_morphs.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/core/names.h"
#include "lib/mesh/gather.h"
#include "lib/mesh/vertices.h"
#include "lib/scene/faces.h"

namespace rigmill::physics::cloth {
namespace {

/// Weighted by area: angles would need std::atan2, which differs between platforms.
std::vector<Vec3> normals_of_shape(const Mesh& mesh, std::span<const Vec3> positions) {
    std::vector<Vec3> normals(mesh.normals.values.size(), Vec3(0));
    for_each_face(mesh, [&](Index /*face*/, Index first, Index size) {
        const Vec3 area =
            rigmill::area_vector(positions, std::span(mesh.corners).subspan(first, size));
        for (Index corner = first; corner < first + size; ++corner)
            normals[mesh.normals.indices[corner]] += area;
    });
    for (std::size_t i = 0; i < normals.size(); ++i)
        normals[i] = unit_or(normals[i], mesh.normals.values[i]);
    return normals;
}

/// What places a vertex in the world.
Mat4 matrix_of_vertex(const Mesh& mesh, const Influences& influences, Index vertex,
                      const Mat4& holder, const Pose& pose) {
    const std::size_t first = std::size_t{vertex} * influences.per_vertex;
    if (influences.per_vertex == 0 || influences.weights[first] == 0) return holder;
    Mat4 sum(0);
    for (std::size_t i = first; i < first + influences.per_vertex && influences.weights[i] > 0;
         ++i) {
        const Bone& bone = mesh.bones[influences.bones[i]];
        sum += pose.world[bone.node] * bone.inverse_bind * influences.weights[i];
    }
    return sum;
}

MorphTarget unposed(const Mesh& mesh, const Subject& subject, const Influences& influences,
                    const Places& places, const Pose& pose) {
    const Mat4& holder = pose.world[subject.instance.node];
    std::vector<Vec3> world;
    std::vector<Mat3> normals_back;
    MorphTarget target;
    Mat4 matrix(0);
    Mat4 inverse(1);
    for (Index vertex = 0; vertex < count_of(mesh.positions); ++vertex) {
        const Mat4 own = matrix_of_vertex(mesh, influences, vertex, holder, pose);
        if (std::exchange(matrix, own) != own) inverse = inverse_or_identity(own);
        world.emplace_back(places[subject.fabric.point_of[vertex]]);
        target.positions.push_back(transform_point(inverse, world.back()));
        normals_back.push_back(transpose(Mat3(own)) * (mirrors(own) ? -1.0f : 1.0f));
    }
    const std::vector<Vec3> normals = normals_of_shape(mesh, world);
    target.normals = mesh.normals.values;
    for (std::size_t corner = 0; corner < mesh.corners.size(); ++corner) {
        const Index i = mesh.normals.indices[corner];
        target.normals[i] = unit_or(normals_back[mesh.corners[corner]] * normals[i], normals[i]);
    }
    return target;
}

}  // namespace

void give_points_own_normals(Mesh& mesh, const Fabric& fabric) {
    const bool had_normals = !mesh.normals.empty();
    if (!had_normals) mesh.normals = {{Vec3(0, 1, 0)}, std::vector<Index>(mesh.corners.size())};

    constexpr float least_smooth_cosine = 0.99f;
    std::vector<std::vector<Index>> normals_at(fabric.rest.size());
    std::vector<Index> sources;
    std::vector<Index> indices;
    indices.reserve(mesh.corners.size());
    for (std::size_t corner = 0; corner < mesh.corners.size(); ++corner) {
        const Index source = mesh.index_at(mesh.normals, corner);
        const Vec3 normal = unit_or(mesh.normals.values[source], Vec3(0, 1, 0));
        std::vector<Index>& known = normals_at[fabric.point_of[mesh.corners[corner]]];
        const auto same = std::ranges::find_if(known, [&](Index other) {
            return dot(normal, unit_or(mesh.normals.values[sources[other]], Vec3(0, 1, 0))) >
                   least_smooth_cosine;
        });
        indices.push_back(same != known.end() ? *same
                                              : known.emplace_back(append(sources, source)));
    }
    mesh.normals = {gather(mesh.normals.values, sources), std::move(indices)};
    for (MorphTarget& target : mesh.targets) target.normals = gather(target.normals, sources);
    if (!had_normals) mesh.normals.values = normals_of_shape(mesh, mesh.positions);
}

MorphTrack add_frames_as_morphs(Scene& scene, const Subject& subject, const Backdrop& backdrop,
                                const std::vector<Frame>& frames) {
    Mesh& mesh = scene.meshes[subject.instance.mesh];
    const Influences influences = strongest_influences(mesh, no_index);
    UniqueNames names = names_taken_by(mesh.targets);
    MorphTrack track{subject.instance.mesh};
    for (const Frame& frame : frames) {
        MorphTarget target =
            unposed(mesh, subject, influences, frame.places, backdrop.pose_at(frame.seconds));
        target.name = names.claim(fmt::format("frame{:03}", track.weights.size()));
        track.weights.push_back({frame.tick, {{append(mesh.targets, std::move(target)), 1}}});
    }
    if (backdrop.loops()) track.weights.push_back({backdrop.end_tick(), track.weights[0].value});
    return track;
}

}  // namespace rigmill::physics::cloth
