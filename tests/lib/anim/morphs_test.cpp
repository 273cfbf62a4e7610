#include "lib/anim/deform.h"
#include "lib/anim/freeze.h"
#include "lib/anim/merge.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test::morphs {
namespace {

/// A triangle whose first corner goes to `goal` in one second.
Scene morphing_triangle(const Vec3& goal) {
    const Mesh mesh{.positions = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}},
                    .corners = {0, 1, 2},
                    .face_sizes = {3},
                    .targets = {{.positions = {goal, {1, 0, 0}, {0, 1, 0}}}}};
    const MorphTrack track{0, {{0, MorphWeights{}}, {30, MorphWeights{{0, 1}}}}};
    return {.nodes = {{.name = "face", .meshes = {0}}},
            .meshes = {mesh},
            .clips = {{.name = "move", .morph_tracks = {track}}}};
}

TEST_CASE("merged vertex animation brings its targets, if a mesh has the same faces") {
    Scene model = morphing_triangle({0, 0, 2});
    Scene source = morphing_triangle({0, 0, -4});
    Diagnostics diagnostics;
    merge_clips(model, source, "other", diagnostics);
    CHECK(positions_at(model, 0, 0.5).front() == Vec3(0, 0, 1));
    CHECK(positions_at(model, 1, 0.5).front() == Vec3(0, 0, -2));

    source.meshes[0].corners = {2, 1, 0};
    CHECK(error_of([&] { merge_clips(model, source, "other", diagnostics); }).rule ==
          "track-without-node");
}

TEST_CASE("a frozen pose has the morphed shape and no targets") {
    Scene scene = morphing_triangle({0, 0, 2});
    freeze_pose(scene, pose_at(scene, scene.clips[0], 15));
    CHECK(positions_at_rest(scene).front() == Vec3(0, 0, 1));
    CHECK(scene.meshes.at(0).targets.empty());
}

TEST_CASE("tangents follow a pose, and a mirror turns their handedness") {
    Scene scene = morphing_triangle({});
    scene.meshes[0].vertex_data = {{.usage = VertexData::Usage::tangent,
                                    .width = 4,
                                    .values = {1, 0, 0, 1, 1, 0, 0, 1, 0, 1, 0, 1}}};
    scene.nodes[0].rest = Srt{.scale = {-2, 1, 1}};
    CHECK(posed_mesh(scene, {0, 0}, rest_pose(scene)).vertex_data.at(0).values ==
          std::vector<float>{-1, 0, 0, -1, -1, 0, 0, -1, 0, 1, 0, -1});
}

}  // namespace
}  // namespace rigmill::test::morphs
