#include <algorithm>

#include "lib/action/limbs.h"
#include "lib/action/perform.h"
#include "lib/anim/arrange.h"
#include "lib/anim/cut.h"
#include "lib/anim/freeze.h"
#include "lib/anim/merge.h"
#include "lib/anim/recorder.h"
#include "lib/anim/reduce.h"
#include "lib/anim/rekey.h"
#include "lib/anim/retime.h"
#include "lib/anim/sample.h"
#include "lib/anim/split.h"
#include "lib/level/level.h"
#include "lib/scene/adjust.h"
#include "lib/scene/append.h"
#include "lib/scene/steps.h"
#include "lib/scene/validate.h"
#include "tests/support/rigs.h"
#include "tests/support/stage.h"
#include "tests/support/test.h"

// Steps, property tracks and events through each edit of the library.
namespace rigmill::test {
namespace {

using enum AnimatedProperty::Kind;

/// Seconds and x.
using Jumps = std::vector<std::pair<double, float>>;

/// Where a stepped translation changes. Empty if it is not stepped, or glides.
Jumps jumps_of(Clip clip, Index node) {
    drop_holds(clip);
    const Track& track = *std::ranges::find(clip.tracks, node, &Track::node);
    Jumps jumps;
    for (const Key<Vec3>& key : track.translation)
        if (track.stepped.translation && (jumps.empty() || jumps.back().second != key.value.x))
            jumps.emplace_back(key.tick / clip.ticks_per_second, key.value.x);
    return jumps;
}

Scene split_stage(Range range, const SplitOptions& options = {}) {
    Scene scene = stage();
    Diagnostics diagnostics;
    range.unit = RangeUnit::seconds;
    split_clip(scene, {&range, 1}, options, diagnostics);
    CHECK(broken_invariants(scene).empty());
    return scene;
}

}  // namespace

TEST_CASE("steps, properties and events keep their moments when a clip is retimed") {
    for (const RetimeOptions& options :
         {RetimeOptions{.ticks_per_second = 30}, RetimeOptions{.speed = 0.01},
          RetimeOptions{.speed = 2, .ticks_per_second = 12}, RetimeOptions{.bake_fps = 10}}) {
        Scene scene = stage();
        Diagnostics diagnostics;
        retime_clip(scene, 0, options, diagnostics);
        CHECK_FALSE(diagnostics.has_warnings());
        check_show(scene, 0, options.speed);
    }
}

TEST_CASE("of steps that land on one tick, the last stays") {
    Scene scene = stage();
    scene.clips[0].tracks[0].translation = {{0, Vec3(0)}, {4700, Vec3(1)}, {4900, Vec3(2)}};
    add_holds(scene.clips[0]);
    Diagnostics diagnostics;
    retime_clip(scene, 0, {.ticks_per_second = 2}, diagnostics);
    CHECK(jumps_of(scene.clips[0], 0) == Jumps{{0, 0}, {1, 2}});
    CHECK(finding(diagnostics, "keys-collide") != nullptr);
}

TEST_CASE("keys that glide are not taken for steps because of a mark") {
    Scene scene = stage();
    scene.clips[0].tracks[1].stepped.translation = true;
    Diagnostics diagnostics;
    retime_clip(scene, 0, {.speed = 2}, diagnostics);
    check_show(scene, 0, 2);
    CHECK_FALSE(scene.clips[0].tracks[1].stepped.translation);
}

TEST_CASE("steps survive both forms of key, also beside a channel that glides") {
    for (const bool turns : {false, true}) {
        Scene scene = stage();
        if (turns)
            scene.clips[0].tracks[0].rotation = {{0, Quat(1, 0, 0, 0)},
                                                 {3000, Quat(0.6f, 0, 0.8f, 0)}};
        Diagnostics diagnostics;
        CHECK(change_key_form(scene, KeyForm::matrix, diagnostics) == 2);
        CHECK(scene.clips[0].tracks[0].stepped.matrix == !turns);
        check_show(round_trip(scene, "a.glb"), 0);
        CHECK(change_key_form(scene, KeyForm::srt, diagnostics) == 2);
        check_show(scene, 0);
        CHECK(scene.clips[0].tracks[0].stepped.rotation == !turns);
        CHECK(diagnostics.all().empty());
    }
}

TEST_CASE("reducing keeps every jump, however wide the tolerance") {
    Scene scene = stage();
    reduce_clip(scene, scene.clips[0], 0.01f);
    check_show(scene, 0);
    CHECK(scene.clips[0].tracks[1].translation.size() == 2);
    reduce_clip(scene, scene.clips[0], 100);
    CHECK(jumps_of(scene.clips[0], 0) == Jumps{{0, 0}, {0.5, 5}, {1.5, 9}});
}

TEST_CASE("a piece of a clip has the steps, properties and events of its stretch") {
    const Clip piece = split_stage({"late", 0.75, 1.75}).clips.at(0);
    CHECK(jumps_of(piece, 0) == Jumps{{0, 5}, {0.75, 9}});
    CHECK(property_track(piece, uv_offset).values ==
          Channel<Vec2>{{0, {0, -1.5f}}, {4800, {0, -3.5f}}});
    CHECK(property_track(piece, field_of_view).values ==
          Channel<Vec2>{{0, {1, 0}}, {1200, {0.5f, 0}}, {4800, {0.5f, 0}}});
    CHECK(piece.events.at(0).tick == 2400);

    const Clip slow =
        split_stage({.name = "slow", .first = 0, .last = 2, .playback_fps = 3}).clips.at(0);
    CHECK(jumps_of(slow, 0) == Jumps{{0, 0}, {5, 5}, {15, 9}});
}

TEST_CASE("an event on a boundary goes to the later piece, and one in no range is warned of") {
    Scene scene = stage();
    scene.clips[0].events = {{0, "lost"}, {4800, "boundary"}, {9600, "end"}};
    const Range ranges[] = {{"a", 10, 30}, {"b", 30, 60}};
    Diagnostics diagnostics;
    split_clip(scene, ranges, {}, diagnostics);
    CHECK(scene.clips.at(0).events.empty());
    CHECK(scene.clips.at(1).events == std::vector<ClipEvent>{{0, "boundary"}, {4800, "end"}});
    REQUIRE(diagnostics.all().size() == 1);
    CHECK(contains(diagnostics.all()[0].message, "'lost'"));
}

TEST_CASE("closing a loop scrolls a texture on, and taking out travel leaves steps") {
    const Clip closed = split_stage({"a", 0, 1.9}, {.close_loops = true}).clips.at(0);
    CHECK(property_track(closed, uv_offset).values.back() == Key<Vec2>{9280, {0, -4}});
    CHECK(property_track(closed, field_of_view).values.back() == Key<Vec2>{9280, {1, 0}});
    CHECK(jumps_of(closed, 0).size() == 4);

    const Clip in_place = split_stage({"a", 0, 2}, {.root = "camera"}).clips.at(0);
    CHECK(jumps_of(in_place, 0) == Jumps{{0, 0}, {0.5, 2.75f}, {1.5, 2.25f}, {2, 0}});
}

TEST_CASE("a limb keeps the properties of its own cameras and meshes") {
    Scene scene = stage();
    action::keep_nodes(scene, 0, {false, true});
    CHECK(scene.clips[0].property_tracks == std::vector{stage().clips[0].property_tracks[0]});
}

TEST_CASE("backwards, each step lasts as long as it did") {
    Scene scene = stage();
    arrange_clips(scene, {.reversed = {"show"}});
    const Clip& clip = scene.clips[0];
    CHECK(jumps_of(clip, 0) == Jumps{{0, 9}, {0.5, 5}, {1.5, 0}});
    CHECK(sample(property_track(clip, field_of_view).values, 4700, true).x == 0.5f);
    CHECK(clip.events.at(0).tick == 3600);
    arrange_clips(scene, {.reversed = {"show"}});
    check_show(scene, 0);
}

TEST_CASE("random steps equal their source after cutting and reversing") {
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        Random random(seed);
        Scene scene = stage();
        Clip& source = scene.clips[0];
        source.tracks[0].translation.clear();
        for (double tick = random.below(3) * 100; tick <= 9600;
             tick += 100 * (1 + random.below(20)))
            source.tracks[0].translation.push_back(
                {tick, Vec3(static_cast<float>(random.below(3)))});
        add_holds(source);

        const double first = 50 * random.below(90);
        const double last = 9600 - 50 * random.below(90);
        Clip piece = ClipCutter(source).cut(first, last);
        reverse_clip(piece);
        scene.clips.push_back(piece);
        CHECK(broken_invariants(scene).empty());
        CHECK(last_tick(piece) == last - first);
        for (double tick = 0; tick < last - first; tick += tick == 0 ? 25 : 50)
            CHECK(pose_at(scene, piece, tick).local[0] ==
                  pose_at(scene, scene.clips[0], last - tick).local[0]);
    }
}

TEST_CASE("merging finds materials and cameras by name, and names those that it lacks") {
    Scene model = stage();
    model.clips.clear();
    model.materials.insert(model.materials.begin(), {.name = "stone"});
    model.materials[1].name = "Water";
    Diagnostics diagnostics;
    merge_clips(model, stage(), "", diagnostics);
    CHECK(diagnostics.all().empty());
    check_show(model, 0);
    CHECK(property_track(model.clips[0], uv_offset).property.owner == 1);

    model.materials[1].name = "ice";
    merge_clips(model, stage(), "", diagnostics);
    CHECK(model.clips.at(1).property_tracks.size() == 1);
    CHECK(contains(diagnostics.all().at(0).message, "water (moving texture)"));
}

TEST_CASE("a frozen pose keeps its texture's place and its field of view") {
    Scene scene = stage();
    freeze_pose(scene, pose_at(scene, scene.clips[0], 6000));
    CHECK(scene.materials[0].maps[0].offset == Vec2(0, -2.5f));
    CHECK(scene.cameras[0].field_of_view == 0.5f);
    CHECK(to_srt(scene.nodes[0].rest).translation.x == 5);
}

TEST_CASE("scaling and turning a scene leave its steps, properties and events") {
    Scene scene = stage();
    adjust(scene, {.scale = 2, .axes = z_up_to_y_up});
    CHECK(jumps_of(scene.clips[0], 0) == Jumps{{0, 0}, {0.5, 10}, {1.5, 18}});
    adjust(scene, {.scale = 0.5f, .axes = z_up_to_y_up.inverse()});
    check_show(scene, 0);
}

TEST_CASE("a placed part animates its own camera and material, not their likenesses") {
    Scene still = stage();
    still.clips.clear();
    Scene whole;
    SceneAppender appender(whole);
    SceneAppender::Shared shared[2];
    appender.place(still, no_index, shared[0]);
    whole.clips = appender.place(stage(), no_index, shared[1]);
    CHECK(broken_invariants(whole).empty());
    CHECK(property_track(whole.clips.at(0), uv_offset).property.owner == 1);
    CHECK(property_track(whole.clips.at(0), field_of_view).property.owner == 1);
    CHECK(whole.meshes.at(1).face_materials == std::vector<Index>{1});
}

TEST_CASE("a baked level repeats the steps, properties and events of its parts") {
    Scene slow{.nodes = {{.name = "slow"}}};
    slow.clips = {{.tracks = {{.node = 0, .translation = {{0, Vec3(0)}, {120, Vec3(1)}}}}}};
    LevelAssembler assembler({});
    const Index show = assembler.add({stage()});
    const Index root = assembler.add({slow, {{0, show}, {0, show}}});
    Diagnostics diagnostics;
    const Scene level = assembler.assemble(root, diagnostics).scene;
    CHECK(broken_invariants(level).empty());

    const Clip& clip = level.clips.at(0);
    CHECK(jumps_of(clip, level.cameras.at(1).node) ==
          Jumps{{0, 0}, {0.5, 5}, {1.5, 9}, {2, 0}, {2.5, 5}, {3.5, 9}});
    CHECK(sample(property_track(clip, uv_offset).values, 3 * 4800).y ==
          doctest::Approx(-2).epsilon(1e-3));
    CHECK(clip.property_tracks.size() == 3);
    REQUIRE(clip.events.size() == 4);
    CHECK(clip.events[3].tick == 3.25 * 4800);
}

TEST_CASE("a performance fires a clip's own events, and bakes its steps and properties") {
    Scene scene = stage();
    const action::Action actions[] = {{"play", {{.set = "show"}}}};
    scene.clips[0].playback = Playback::once;
    const action::Performance played =
        action::perform(scene, actions, {}, {.cues = {{}}, .until = 2, .bake = true});
    CHECK(played.callbacks.at(0).callback.samples == std::vector<std::string>{"a.wav", "b.wav"});
    scene.clips = {played.baked};
    check_show(scene, 0);
}

TEST_CASE("a recording has a track for all that was set, and the ends of each run") {
    const Scene scene = stage();
    const double ticks[] = {0, 1, 2, 3, 4};
    const Clip clip = record_clip(scene, 10, ticks, [](double tick, Recorder& recorder) {
        recorder.rotation(1, Quat(tick == 4 ? -1.0f : 1.0f, 0, 0, 0));
        recorder.property({uv_rotation, 0}, Vec2(std::min(tick, 1.0), 0));
        if (tick >= 3) recorder.morphs(0, {{0, 1}});
    });
    CHECK(clip.ticks_per_second == 10);
    CHECK(clip.tracks ==
          std::vector<Track>{{.node_name = "screen",
                              .node = 1,
                              .rotation = {{0, Quat(1, 0, 0, 0)}, {4, Quat(1, 0, 0, 0)}}}});
    CHECK(property_track(clip, uv_rotation).values ==
          Channel<Vec2>{{0, {0, 0}}, {1, {1, 0}}, {4, {1, 0}}});
    CHECK(clip.morph_tracks.at(0).weights.front().tick == 3);
}

}  // namespace rigmill::test
