#include "lib/fit/vertex_frames.h"

#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

// A triangle whose target i lies at z = i.
Scene flip_book(Index frames) {
    Mesh mesh{
        .positions = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, .corners = {0, 1, 2}, .face_sizes = {3}};
    for (Index i = 0; i < frames; ++i) {
        mesh.targets.push_back({.positions = mesh.positions});
        for (Vec3& position : mesh.targets.back().positions) position.z = static_cast<float>(i);
    }
    return {.nodes = {{.meshes = {0}}}, .meshes = {mesh}};
}

Clip clip_showing(const std::vector<Index>& targets, double ticks_apart = 1) {
    Clip clip{.ticks_per_second = 12, .morph_tracks = {{0}}};
    Channel<MorphWeights>& keys = clip.morph_tracks[0].weights;
    for (const Index target : targets)
        keys.push_back({count_of(keys) * ticks_apart, {{target, 1}}});
    return clip;
}

TEST_CASE("vertex frames show a rig's poses, clip after clip") {
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        const Scene rig = random_rig(seed, {.clips = 2, .frames = 6, .matrix_keys = seed % 2 == 1});
        const VertexFrames frames(rig, plan_frames(rig, {}));
        REQUIRE(frames.frame_count() == 14);
        CHECK(frames.plan().runs[1].first == 7);
        CHECK(frames.plan().runs[1].fps == 30);
        for (Index f = 0; f < 14; ++f) {
            const MorphTarget shape = frames.shape(frames.parts()[0], frames.pose(f));
            CHECK(gap(shape.positions, positions_at(rig, f / 7, f % 7 / 30.0)) < 1e-4f);
        }
    }
}

TEST_CASE("a clip that is not a whole number of frames still ends on its last pose") {
    const Scene rig = random_rig(1, {.frames = 10});
    const FramePlan plan = plan_frames(rig, {.fps = 10});
    REQUIRE(plan.frames.size() == 5);
    CHECK(plan.frames[3].tick == 1440);
    CHECK(plan.frames[4].tick == 1600);
}

TEST_CASE("the rate is the one asked for, else the clip's own, else the usual one") {
    Scene scene = flip_book(3);
    scene.clips = {clip_showing({0, 1, 2}, 3), clip_showing({0, 2}, 24)};
    const FramePlan plan = plan_frames(scene, {.usual_fps = 10});
    CHECK(plan.runs[0].fps == 4);
    CHECK(plan.runs[0].count == 3);
    CHECK(plan.runs[1].fps == 10);
    CHECK(plan.runs[1].count == 21);
    CHECK(plan_frames(scene, {.fps = 8}).runs[0].count == 5);
}

TEST_CASE("stretches of one run of frames may share it") {
    Scene scene = flip_book(4);
    scene.clips = {clip_showing({3, 2}), clip_showing({0, 1, 2})};
    const FramePlan plan = plan_frames(scene, {.share_frames = true});
    CHECK(plan.frames.size() == 4);
    CHECK(plan.runs[0].first == 2);
    CHECK(plan.runs[0].reversed);
    CHECK(plan.runs[1].first == 0);

    SUBCASE("but not if a node is elsewhere in a shared frame") {
        scene.clips[0].tracks = {{.node = 0, .translation = {{0, {5, 0, 0}}}}};
        CHECK(plan_frames(scene, {.share_frames = true}).frames.size() == 5);
    }
    SUBCASE("nor if one is missing") {
        scene.clips[1] = clip_showing({1, 2});
        CHECK(plan_frames(scene, {.share_frames = true}).runs[0].first == 0);
    }
}

TEST_CASE("the blending error of a quarter turn is the sagitta of its arc") {
    Scene scene = flip_book(0);
    const Quat quarter = unit(Quat(1, 0, 0, 1));
    scene.clips = {{.ticks_per_second = 1,
                    .tracks = {{.node = 0, .rotation = {{0, Quat(1, 0, 0, 0)}, {1, quarter}}}}}};
    const BlendingError worst =
        VertexFrames(scene, plan_frames(scene, {.fps = 1})).blending_error();
    CHECK(worst.distance == doctest::Approx(1 - std::sqrt(0.5)));
    CHECK(worst.when.tick == 0.5);
}

TEST_CASE("each instance is a part, and a mirrored one says so") {
    Scene scene = flip_book(0);
    scene.meshes.push_back({.positions = {Vec3(0)}, .corners = {0}, .face_sizes = {1}});
    scene.nodes.push_back({.rest = Srt{.scale = {1, 1, -1}}, .meshes = {0, 1}});
    const VertexFrames frames(scene, plan_frames(scene, {}));
    REQUIRE(frames.parts().size() == 2);
    CHECK(frames.frame_count() == 1);
    CHECK_FALSE(frames.parts()[0].mirrored);
    CHECK(frames.parts()[1].mirrored);
    CHECK(frames.shape(frames.parts()[1], frames.pose(0)).normals[0] == Vec3(0, 0, -1));
}

TEST_CASE("too many frames are refused before any is made") {
    const Scene rig = random_rig(1);
    CHECK(contains(error_of([&] { plan_frames(rig, {.fps = 1e12}); }).hint, "--max-elements"));
}

}  // namespace
}  // namespace rigmill::test
