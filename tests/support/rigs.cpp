#include "tests/support/rigs.h"

#include "lib/anim/deform.h"
#include "lib/mesh/normals.h"

namespace rigmill::test {
namespace {

constexpr double rig_ticks_per_frame = 160;

void add_tetrahedron(Mesh& mesh, const Vec3& centre, Index material) {
    const Index first = count_of(mesh.positions);
    for (const Vec3& corner : {Vec3(1, 1, 1), Vec3(1, -1, -1), Vec3(-1, 1, -1), Vec3(-1, -1, 1)})
        mesh.positions.push_back(centre + corner * 0.4f);
    for (const Index corner : {0, 1, 2, 0, 3, 1, 0, 2, 3, 1, 3, 2})
        mesh.corners.push_back(first + corner);
    mesh.face_sizes.insert(mesh.face_sizes.end(), 4, 3);
    mesh.face_materials.insert(mesh.face_materials.end(), 4, material);
}

Mesh random_skin(Random& random, const Scene& scene) {
    const Pose rest = rest_pose(scene);
    Mesh mesh{.name = "skin"};
    for (Index node = 0; node < count_of(scene.nodes); ++node) {
        mesh.bones.push_back({scene.nodes[node].name, node, inverse_or_identity(rest.world[node])});
        add_tetrahedron(mesh, Vec3(rest.world[node][3]), node % 2);
    }
    mesh.uv_sets.emplace_back();
    for (Index vertex = 0; vertex < count_of(mesh.positions); ++vertex) {
        const auto pull = [&](Index bone, float weight) {
            mesh.bones[bone].vertices.push_back(vertex);
            mesh.bones[bone].weights.push_back(weight);
        };
        const Index parent = scene.nodes[vertex / 4].parent;
        const float share = parent == no_index ? 0 : static_cast<float>(1 + random.below(3)) / 8;
        pull(vertex / 4, 1 - share);
        if (share > 0) pull(parent, share);
        mesh.uv_sets[0].values.emplace_back(random_vector(random, 0, 1));
    }
    mesh.normals.values = smooth_normals(mesh, mesh.positions);
    return mesh;
}

Track random_track(Random& random, const Node& node, const RigOptions& options) {
    const Srt rest = std::get<Srt>(node.rest);
    Track track{.node_name = node.name};
    for (Index frame = 0; frame <= options.frames; ++frame) {
        if (frame > 0 && frame < options.frames && random.chance(0.5f)) continue;
        const double tick = frame * rig_ticks_per_frame;
        const Srt key{
            rest.scale * (options.scale_keys ? random_vector(random, 0.8f, 1.2f) : Vec3(1)),
            slerp(rest.rotation, random_rotation(random), 0.3f),
            rest.translation + random_vector(random, -0.3f, 0.3f)};
        if (options.matrix_keys) {
            track.matrix.push_back({tick, to_matrix(key)});
            continue;
        }
        if (options.scale_keys) track.scale.push_back({tick, key.scale});
        track.rotation.push_back({tick, key.rotation});
        track.translation.push_back({tick, key.translation});
    }
    return track;
}

std::vector<Vec3> all_positions(const Scene& scene, const Pose& pose) {
    std::vector<Vec3> all;
    for (const MeshInstance instance : mesh_instances(scene)) {
        const std::vector<Vec3> positions = posed_positions(scene, instance, pose);
        all.insert(all.end(), positions.begin(), positions.end());
    }
    return all;
}

}  // namespace

Vec3 random_vector(Random& random, float low, float high) {
    return Vec3{random.between(low, high), random.between(low, high), random.between(low, high)};
}

Quat random_rotation(Random& random) {
    const Vec3 axis = random_vector(random, -1, 1);
    return unit(Quat(random.between(-1, 1), axis));
}

Scene random_rig(std::uint64_t seed, const RigOptions& options) {
    Random random(seed);
    Scene scene;
    for (Index i = 0; i < options.bones; ++i) {
        Srt rest{Vec3(1), random_rotation(random), random_vector(random, -2, 2)};
        if (options.mirrored_bones && i % 3 == 2)
            rest.scale[static_cast<int>(random.below(3))] = -1;
        scene.nodes.push_back(
            {"bone" + std::to_string(i), i == 0 ? no_index : random.below(i), rest});
    }
    scene.materials = {{.name = "red", .diffuse = {1, 0, 0, 1}},
                       {.name = "blue", .diffuse = {0, 0, 1, 1}}};
    scene.meshes.push_back(random_skin(random, scene));

    for (Index i = 0; i < options.clips; ++i) {
        Clip clip{.name = "clip" + std::to_string(i),
                  .ticks_per_second = 30 * rig_ticks_per_frame,
                  .ticks_per_frame = rig_ticks_per_frame};
        for (Index node = 0; node < options.bones; ++node) {
            clip.tracks.push_back(random_track(random, scene.nodes[node], options));
            clip.tracks.back().node = node;
        }
        scene.clips.push_back(std::move(clip));
    }
    scene.nodes.push_back({.name = "body", .meshes = {0}});
    return scene;
}

std::vector<Vec3> positions_at(const Scene& scene, Index clip, double seconds) {
    const Clip& motion = scene.clips.at(clip);
    return all_positions(scene, pose_at(scene, motion, seconds * motion.ticks_per_second));
}

std::vector<Vec3> positions_at_rest(const Scene& scene) {
    return all_positions(scene, rest_pose(scene));
}

}  // namespace rigmill::test
