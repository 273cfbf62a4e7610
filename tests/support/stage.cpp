#include "tests/support/stage.h"

#include <algorithm>

#include <doctest/doctest.h>

#include "formats/syntax/images/images.h"
#include "lib/anim/pose.h"
#include "lib/anim/sample.h"
#include "lib/scene/hierarchy.h"
#include "lib/scene/steps.h"
#include "lib/scene/validate.h"

namespace rigmill::test {

Scene stage() {
    using enum AnimatedProperty::Kind;
    Scene scene;
    scene.nodes = {{.name = "camera", .rest = Srt{}},
                   {.name = "screen", .rest = Srt{}, .meshes = {0}}};
    scene.cameras = {{.name = "lens", .node = 0, .field_of_view = 1}};
    scene.textures = {{.name = "water.png", .embedded = encode_png(Image(8, 8, {0, 0, 255, 255}))}};
    scene.materials = {{.name = "water", .maps = {{.texture = 0}}}};
    scene.meshes = {{.name = "sheet",
                     .positions = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}},
                     .corners = {0, 1, 2},
                     .face_sizes = {3},
                     .face_materials = {0},
                     .uv_sets = {{.values = {{0, 0}, {1, 0}, {0, 1}}}}}};

    Clip clip{.name = "show", .ticks_per_second = 4800, .ticks_per_frame = 160};
    clip.tracks = {{.node_name = "camera",
                    .node = 0,
                    .translation = {{0, Vec3(0)}, {2400, Vec3(5, 0, 0)}, {7200, Vec3(9, 0, 0)}},
                    .stepped = {.translation = true}},
                   {.node_name = "screen",
                    .node = 1,
                    .translation = {{0, Vec3(0)}, {4800, Vec3(0, 1, 0)}, {9600, Vec3(0, 2, 0)}}}};
    clip.property_tracks = {{{uv_offset, 0}, {{0, Vec2(0)}, {9600, Vec2(0, -4)}}},
                            {{field_of_view, 0}, {{0, Vec2(1, 0)}, {4800, Vec2(0.5f, 0)}}, true}};
    clip.events = {{6000, "splash", {{"sample", "a.wav"}, {"sample", "b.wav"}}}};
    add_holds(clip);
    scene.clips = {clip};
    return scene;
}

void check_show(const Scene& scene, Index clip, double speed) {
    using enum AnimatedProperty::Kind;
    REQUIRE(broken_invariants(scene).empty());
    const Clip& show = scene.clips.at(clip);
    const double ticks_in_a_second = show.ticks_per_second / speed;
    CHECK(last_tick(show) == doctest::Approx(2 * ticks_in_a_second));

    const Index camera = find_node(scene, "camera");
    const PropertyTrack& scroll = property_track(show, uv_offset);
    const PropertyTrack& zoom = property_track(show, field_of_view);
    for (const double seconds : {0.0, 0.499, 0.5, 0.999, 1.0, 1.499, 1.5, 2.0}) {
        CAPTURE(seconds);
        const double tick = seconds * ticks_in_a_second;
        const Pose pose = pose_at(scene, show, tick);
        CHECK(pose.world[camera][3].x == (seconds < 0.5 ? 0 : seconds < 1.5 ? 5 : 9));
        CHECK(pose.world[find_node(scene, "screen")][3].y == doctest::Approx(seconds));
        CHECK(sample(scroll.values, tick, scroll.stepped).y == doctest::Approx(-2 * seconds));
        CHECK(sample(zoom.values, tick, zoom.stepped).x == (seconds < 1 ? 1 : 0.5f));
    }
    CHECK(std::ranges::find(show.tracks, camera, &Track::node)->stepped.translation);
    REQUIRE(show.events.size() == 1);
    CHECK(show.events[0].tick == doctest::Approx(1.25 * ticks_in_a_second));
    CHECK(show.events[0].name == "splash");
    CHECK(show.events[0].data == stage().clips[0].events[0].data);
}

const PropertyTrack& property_track(const Clip& clip, AnimatedProperty::Kind kind) {
    const auto is_it = [&](const PropertyTrack& track) { return track.property.kind == kind; };
    REQUIRE(std::ranges::count_if(clip.property_tracks, is_it) == 1);
    return *std::ranges::find_if(clip.property_tracks, is_it);
}

}  // namespace rigmill::test
