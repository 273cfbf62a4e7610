#include "lib/anim/timeline.h"

#include "lib/anim/pose.h"
#include "lib/anim/refit.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

Clip slide_clip(std::string name, Index node, double ticks_per_second, double ticks) {
    return {.name = std::move(name),
            .ticks_per_second = ticks_per_second,
            .tracks = {{.node = node, .translation = {{0, {1, 0, 0}}, {ticks, {5, 0, 0}}}}}};
}

TEST_CASE("clips lie end to end, and each range holds its clip's poses") {
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        Scene scene = random_rig(seed, {.clips = 3, .matrix_keys = seed % 2 == 1});
        scene.clips[1].tracks.erase(scene.clips[1].tracks.begin());
        if (seed == 4) scene.clips[2] = random_rig(seed, {.matrix_keys = true}).clips[0];
        const Timeline timeline = join_clips(scene, natural_fps(scene));
        Scene joined = scene;
        joined.clips = {timeline.clip};

        REQUIRE(timeline.ranges.size() == 3);
        for (Index clip = 0; clip < 3; ++clip) {
            const Range& range = timeline.ranges[clip];
            CHECK(range.name == scene.clips[clip].name);
            CHECK(range.first == clip * 21);
            CHECK(range.last == clip * 21 + 20);
            for (const double frame : {0.0, 0.5, 7.0, 19.25, 20.0})
                CHECK(gap(positions_at(joined, 0, (range.first + frame) / 30),
                          positions_at(scene, clip, frame / 30)) < 1e-3f);
        }
    }
}

TEST_CASE("a clip that ends between frames keeps its length, and what it does not move rests") {
    Scene scene{.nodes = {{.name = "a"}, {.name = "b"}},
                .meshes = {{.targets = {{}}}},
                .clips = {slide_clip("", 0, 1000, 250), slide_clip("second", 1, 10, 10)}};
    scene.clips[1].playback = Playback::loop;
    scene.clips[1].morph_tracks = {{0, {{5, {{0, 1}}}}}};
    const Timeline timeline = join_clips(scene, 10);
    CHECK(timeline.ranges[0].name == "clip0");
    CHECK(timeline.ranges[0].last == 2.5);
    CHECK(timeline.ranges[1].first == 4);
    CHECK(timeline.ranges[1].playback == Playback::loop);
    CHECK(pose_at(scene, timeline.clip, 3).world[0][3].x == 5);
    CHECK(pose_at(scene, timeline.clip, 3).world[1][3].x == 0);
    CHECK(pose_at(scene, timeline.clip, 4).world[0][3].x == 0);
    CHECK(pose_at(scene, timeline.clip, 3).morphs[0].empty());
    CHECK(pose_at(scene, timeline.clip, 4).morphs[0] == MorphWeights{{0, 1}});
    CHECK(needs_range_list(timeline));

    scene.clips = {slide_clip(std::string(timeline_name), 0, 10, 10)};
    CHECK_FALSE(needs_range_list(join_clips(scene, 10)));
    CHECK(error_of([&] { join_clips(scene, 1e9); }).rule == "limit");
}

TEST_CASE("the natural frame rate puts every key on a frame") {
    Scene scene{.nodes = {{}}, .clips = {slide_clip("a", 0, 1000, 280)}};
    CHECK(natural_fps(scene) == 25);
    scene.clips[0].ticks_per_frame = 10;
    CHECK(natural_fps(scene) == 100);
    scene.clips = {slide_clip("a", 0, 1000, 283)};
    CHECK(natural_fps(scene) == 30);

    // Frame numbers without a rate stay frames, however fast the assumed rate makes them.
    scene.clips = {slide_clip("a", 0, 4800, 1)};
    scene.clips[0].rate_is_assumed = true;
    CHECK(natural_fps(scene) == 4800);
}

TEST_CASE("keys between ticks give way to samples on either side") {
    Clip clip = slide_clip("a", 0, 30, 2.5);
    move_keys_to_whole_ticks(clip);
    const Channel<Vec3>& keys = clip.tracks[0].translation;
    REQUIRE(keys.size() == 3);
    CHECK(keys[1].tick == 2);
    CHECK(keys[1].value.x == doctest::Approx(4.2));
    CHECK(keys[2] == Key<Vec3>{3, {5, 0, 0}});
}

}  // namespace
}  // namespace rigmill::test
