#include "lib/anim/point_poser.h"

#include "lib/anim/deform.h"
#include "lib/core/processor.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {

TEST_CASE("a packed skin is posed as the mesh is, also where no bone moves a vertex") {
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        Scene scene = random_rig(seed, {.mirrored_bones = seed % 2 == 0});
        Mesh& mesh = scene.meshes[0];
        mesh.positions.resize(mesh.positions.size() + seed, Vec3(1, 2, 3));
        mesh.bones[0].node = no_index;
        for (float& weight : mesh.bones[1].weights) weight *= 3;

        const MeshInstance instance = mesh_instances(scene).front();
        const Pose pose = pose_at(scene, scene.clips[0], 777);
        std::vector<Vec3> placed(mesh.positions.size());
        PackedSkin(mesh).place(pose, instance.node, placed);
        CHECK(gap(placed, posed_positions(scene, instance, pose)) < 1e-5f * model_size(scene));

        const WithoutAvx2 plain_path;
        std::vector<Vec3> placed_plainly(placed.size());
        PackedSkin(mesh).place(pose, instance.node, placed_plainly);
        CHECK(placed_plainly == placed);
    }
}

TEST_CASE("repeated and unused vertices are not posed, and a point knows its bone") {
    const Mesh mesh{.positions = {{0, 0, 0}, {9, 9, 9}, {1, 0, 0}, {0, 1, 0}, {1, 0, 0}},
                    .corners = {0, 2, 3, 0, 3, 4},
                    .face_sizes = {3, 3},
                    .bones = {{.name = "arm", .node = 1, .vertices = {2, 4}, .weights = {1, 1}},
                              {.name = "without a node", .vertices = {2, 4}, .weights = {2, 2}}}};
    const Scene scene{
        .nodes = {{.name = "body", .meshes = {0}}, {"arm", 0, Srt{.translation = {0, 0, 5}}}},
        .meshes = {mesh},
        .clips = {Clip()}};
    const PointPoser poser(scene, mesh_instances(scene));
    std::vector<Vec3> points;
    poser.pose(rest_pose(scene), points);
    CHECK(points == std::vector<Vec3>{{0, 0, 0}, {0, 1, 0}, {1, 0, 5}});
    CHECK(poser.owner_of(1).bone == no_index);
    CHECK(poser.owner_of(2).bone == 0);
}

}  // namespace rigmill::test
