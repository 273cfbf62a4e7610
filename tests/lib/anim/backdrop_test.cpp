#include "lib/anim/backdrop.h"

#include "tests/support/test.h"

namespace rigmill::test::backdrops {
namespace {

/// In one second, "shuttle" takes node 1 to x = 3 and back, and "leave" only takes it there.
Scene shuttle() {
    Scene scene;
    scene.nodes = {{"still"}, {"cart", no_index, Srt{.translation = {0, 1, 0}}}, {"rider", 1}};
    Track track{.node_name = "cart",
                .node = 1,
                .translation = {{0, Vec3(0)}, {15, {3, 0, 0}}, {30, Vec3(0)}}};
    scene.clips.push_back({.name = "shuttle", .tracks = {track}, .events = {{15, "turn"}}});
    track.translation = {{0, Vec3(0)}, {30, {3, 0, 0}}};
    scene.clips.push_back({.name = "leave", .tracks = {track}});
    return scene;
}

}  // namespace

TEST_CASE("a simulation follows the first clip that moves what it hangs on") {
    const Scene scene = shuttle();
    Diagnostics diagnostics;
    const auto choice = [&](std::string_view name, Index node) {
        return choose_backdrop(scene, name, std::vector{node}, no_index, diagnostics);
    };
    CHECK(choice("", 0) == no_index);
    CHECK(choice("none", 2) == no_index);
    CHECK(choice("leave", 0) == 1);
    CHECK(diagnostics.all().empty());
    CHECK(choice("", 2) == 0);
    CHECK(finding(diagnostics, "first-clip"));
}

TEST_CASE("a backdrop repeats a cycle, holds any other clip, and loops in whole rounds") {
    Scene scene = shuttle();
    Diagnostics diagnostics;
    CHECK(error_of([&] { Backdrop(scene, 1, {.loops = true}, {}, diagnostics); }).rule ==
          "cannot-loop");

    const Backdrop cycle(scene, 0, {.seconds = 2.25}, {}, diagnostics);
    CHECK(seconds_of(cycle.clip()) == 2.25);
    CHECK(cycle.clip().events.size() == 2);
    CHECK(cycle.pose_at(1.5).world[1][3].x == 3);
    CHECK(cycle.pose_at(-1.25).world[1][3].x == 0);
    CHECK(Backdrop(scene, 0, {.loops = true}, {}, diagnostics).pose_at(-1.25).world[1][3].x ==
          1.5f);

    const Backdrop once(scene, 1, {.seconds = 2}, {}, diagnostics);
    CHECK(once.pose_at(-0.5).world[1][3].x == 0);
    CHECK(once.pose_at(1.5).world[1][3].x == 3);

    CHECK(Backdrop(scene, 0, {.seconds = 2.25, .loops = true}, {}, diagnostics).seconds() == 2);
    CHECK(finding(diagnostics, "loop-length"));

    scene.clips[0].playback = Playback::once;
    CHECK(Backdrop(scene, 0, {.seconds = 2}, {}, diagnostics).pose_at(1.5).world[1][3].x == 0);
}

}  // namespace rigmill::test::backdrops
