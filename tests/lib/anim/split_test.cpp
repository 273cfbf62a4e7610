#include "lib/anim/split.h"

#include "lib/anim/frames.h"
#include "lib/anim/pose.h"
#include "lib/anim/sample.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

Scene sliding(double rate, Channel<Vec3> keys) {
    return {.nodes = {{"root"}},
            .clips = {{.name = "all",
                       .ticks_per_second = rate,
                       .tracks = {{"root", 0, {}, {}, std::move(keys)}}}}};
}

Scene split_by(Scene scene, const std::vector<Range>& ranges, const SplitOptions& options = {}) {
    Diagnostics diagnostics;
    split_clip(scene, ranges, options, diagnostics);
    return scene;
}

}  // namespace

TEST_CASE("a range between keys gets sampled ends") {
    const Scene scene = sliding(100, {{600, {40, 0, 0}}, {1000, {50, 20, 0}}});
    CHECK(sample(scene.clips[0].tracks[0].translation, 800) == Vec3(45, 10, 0));
    CHECK(split_by(scene, {{"part", 7, 9}}, {.unit = RangeUnit::seconds})
              .clips.at(0)
              .tracks.at(0)
              .translation == Channel<Vec3>{{0, {42.5, 5, 0}}, {200, {47.5, 15, 0}}});
}

TEST_CASE("a clip equals its stretch of the source at every instant") {
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        Random random(seed);
        const Scene rig =
            random_rig(seed, {.matrix_keys = seed % 2 == 0, .mirrored_bones = seed % 3 == 0});
        const double first = random.below(20) / 2.0;
        const double last = first + random.below(20) / 2.0;
        const Scene split =
            split_by(rig, {{"part", first, last}, {"back", last, first}}, {.allow_reversed = true});
        CAPTURE(seed);
        CHECK(split.clips.at(0).tracks.size() == rig.clips[0].tracks.size());
        CHECK(seconds_of(split.clips[0]) == doctest::Approx((last - first) / 30));
        for (const double share : {0.0, static_cast<double>(random.unit()), 1.0}) {
            const double seconds = share * (last - first) / 30;
            CHECK(gap(positions_at(split, 0, seconds), positions_at(rig, 0, first / 30 + seconds)) <
                  1e-3);
            CHECK(gap(positions_at(split, 1, seconds), positions_at(rig, 0, last / 30 - seconds)) <
                  1e-3);
        }
    }
}

TEST_CASE("a frame is what the ticks make evident, and is never guessed") {
    const auto frame = [](double rate, double step) {
        return evident_frame_length(sliding(rate, {{0, {}}, {step, {}}, {3 * step, {}}}).clips[0])
            .value_or(0);
    };
    CHECK(frame(4800, 160) == 160);
    CHECK(frame(24, 1) == 1);
    CHECK(frame(1000, 40) == 40);
    CHECK(frame(4800, 1) == 0);
    CHECK(frame(4800, 1600) == 0);

    const Scene sparse = sliding(4800, {{0, {}}, {4800, {30, 0, 0}}});
    CHECK(contains(error_of([&] { split_by(sparse, {{"a", 1, 2}}); }).hint, "--fps"));
    CHECK(split_by(sparse, {{"a", 2, 4}}, {.fps = 30, .first_frame = 1})
              .clips[0]
              .tracks[0]
              .translation == Channel<Vec3>{{0, {1, 0, 0}}, {320, {3, 0, 0}}});

    Scene unlabelled = sliding(4800, {{0, {}}, {1, {}}, {20, {}}});
    unlabelled.clips[0].rate_is_assumed = true;
    CHECK(seconds_of(split_by(unlabelled, {{"a", 5, 20}}, {.fps = 15}).clips[0]) == 1);
}

TEST_CASE("ranges off the timeline are clamped or refused, and names are made legal") {
    Scene rig = random_rig(1, {.clips = 2});
    CHECK(contains(error_of([&] { split_by(rig, {{"a", 0, 1}}); }).hint, "--clip"));
    for (const Range& range : {Range{"late", 21, 30}, Range{"backwards", 5, 4}})
        CHECK(error_of([&] { split_by(rig, {range}, {.clip = "#0"}); }).rule == "bad-range");

    Diagnostics diagnostics;
    split_clip(rig, std::vector<Range>{{"2 hit!", 10, 99}, {"Clip1", 3, 3}, {"", 0, 1}},
               {.clip = "clip0"}, diagnostics);
    CHECK(finding(diagnostics, "range-clamped"));
    CHECK(last_tick(rig.clips.at(0)) == 1600);
    CHECK(last_tick(rig.clips.at(1)) == 0);
    std::vector<std::string> names;
    for (const Clip& clip : rig.clips) names.push_back(clip.name);
    CHECK(names == std::vector<std::string>{"_2_hit", "Clip1_2", "clip3", "clip1"});
}

TEST_CASE("closing a loop appends the first pose a frame later, once") {
    const Scene closed = split_by(random_rig(2), {{"a", 2, 9}}, {.close_loops = true});
    CHECK(last_tick(closed.clips.at(0)) == 8 * 160);
    CHECK(gap(positions_at(closed, 0, 0), positions_at(closed, 0, 1)) < 1e-5);
    CHECK(last_tick(split_by(closed, {{"a", 0, 8}}, {.close_loops = true}).clips[0]) == 8 * 160);
}

TEST_CASE("root motion comes out, leaving sway and height; closing a loop leaves it alone") {
    const Scene walk = sliding(30, {{0, {0, 0, 0}}, {1, {1, 2, 3}}, {4, {0, 1, 12}}});
    CHECK(split_by(walk, {{"a", 0, 4}}, {.in_place = true}).clips[0].tracks[0].translation ==
          Channel<Vec3>{{0, {0, 0, 0}}, {1, {1, 2, 0}}, {4, {0, 1, 0}}});
    CHECK(split_by(walk, {{"a", 0, 4}}, {.close_loops = true})
              .clips[0]
              .tracks[0]
              .translation.back() == Key<Vec3>{5, {0, 0, 15}});

    const Scene still =
        split_by(random_rig(3, {.matrix_keys = true}), {{"a", 0, 20}}, {.root = "bone0"});
    const Vec4 moved = pose_at(still, still.clips[0], 3200).world[0][3] -
                       pose_at(still, still.clips[0], 0).world[0][3];
    CHECK(gap(Vec3(moved.x, 0, moved.z), Vec3(0)) < 1e-5);
}

}  // namespace rigmill::test
