#include <cmath>

#include "lib/anim/deform.h"
#include "lib/anim/freeze.h"
#include "lib/anim/merge.h"
#include "lib/anim/reduce.h"
#include "lib/anim/reduce_morphs.h"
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

TEST_CASE("reduce thins the weights of a skinned, enlarged mesh within the tolerance") {
    for (std::uint64_t seed = 1; seed <= 3; ++seed) {
        Scene scene = random_rig(seed, {.bones = 3});
        Random random(seed);
        Mesh& mesh = scene.meshes[0];
        mesh.targets.assign(2, {.positions = mesh.positions});
        for (MorphTarget& target : mesh.targets)
            for (Vec3& position : target.positions) position += random_vector(random, -0.2f, 0.2f);
        for (Bone& bone : mesh.bones) bone.inverse_bind *= to_matrix(Srt{Vec3(5)});
        Channel<MorphWeights>& keys =
            scene.clips[0].morph_tracks.emplace_back(MorphTrack{0}).weights;
        for (int i = 0; i <= 100; ++i) {
            const float wave = std::sin(static_cast<float>(i) / 12) / 5;
            keys.push_back({32.0 * i, {{0, 0.3f + wave}, {1, 0.3f - wave * wave}}});
        }
        scene.clips.push_back(scene.clips[0]);
        const Drift drift = reduce_clip(scene, scene.clips[1], 0.05f);
        CHECK(drift.distance <= 0.05f);
        CHECK(scene.clips[1].morph_tracks[0].weights.size() < 40);
        for (int i = 0; i <= 100; ++i)
            CHECK(gap(positions_at(scene, 0, i / 150.0), positions_at(scene, 1, i / 150.0)) <=
                  0.05f);
    }
}

TEST_CASE("vertex frames that lie between their neighbours go, and the rest are renumbered") {
    Scene scene = morphing_triangle({0, 0, 0});
    Mesh& mesh = scene.meshes[0];
    Channel<MorphWeights>& keys = scene.clips[0].morph_tracks[0].weights;
    keys.clear();
    for (const float z : {1.0f, 2.0f, 3.0f, 2.0f, 1.0f}) {
        const Index frame = append(mesh.targets, {.positions = {{0, 0, z}, {1, 0, 0}, {0, 1, 0}}});
        keys.push_back({15.0 * (frame - 1), {{frame, 1}}});
    }
    const std::vector<Clip> before = scene.clips;
    reduce_clip(scene, scene.clips[0], 0.01f);
    CHECK(drop_unused_frames(scene, before) == 2);
    CHECK(mesh.targets.size() == 4);  // The first was never a frame of the clip.
    CHECK(positions_at(scene, 0, 1).front() == Vec3(0, 0, 3));
    CHECK(positions_at(scene, 0, 1.5).front() == Vec3(0, 0, 2));
    CHECK(seconds_of(scene.clips[0]) == 2);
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
