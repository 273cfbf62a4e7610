#include "lib/route/bake.h"

#include <cmath>

#include <glm/gtc/quaternion.hpp>

#include "lib/anim/pose.h"
#include "lib/anim/sample.h"
#include "lib/route/nose.h"
#include "lib/scene/hierarchy.h"
#include "lib/scene/validate.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test::routes {
namespace {

route::Route line(std::string name, const std::vector<Vec3>& points, double speed = 0) {
    return {std::move(name), route::straight_legs(points, false), speed};
}

route::Route square(std::string name, float side, double speed) {
    return line(std::move(name),
                {{0, 0, 0}, {side, 0, 0}, {side, 0, side}, {0, 0, side}, {0, 0, 0}}, speed);
}

/// Its node "Head" rises from y = 1 to 2 and sinks again in each second.
Scene nodder() {
    Scene scene{.nodes = {{"Head"}}};
    scene.clips = {
        {.name = "idle"},
        {.name = "Walk",
         .tracks = {{.node_name = "Head",
                     .node = 0,
                     .translation = {{0, {0, 1, 0}}, {15, {0, 2, 0}}, {30, {0, 1, 0}}}}}}};
    return scene;
}

struct Film : route::Baked {
    explicit Film(route::Plan plan) {
        static_cast<Baked&>(*this) = route::bake(std::move(plan), diagnostics);
        REQUIRE(broken_invariants(scene) == std::vector<std::string>{});
        REQUIRE(scene.clips.size() == 1);
    }

    const Clip& clip() const { return scene.clips[0]; }
    Mat4 world(std::string_view node, double seconds) const {
        return pose_at(scene, clip(), seconds * clip().ticks_per_second)
            .world[find_node(scene, node)];
    }
    Vec3 place(std::string_view node, double seconds) const { return world(node, seconds)[3]; }
    Vec3 gaze(double seconds) const { return -world("Camera", seconds)[2]; }
    float fov(double seconds) const {
        return glm::degrees(
            sample(clip().property_tracks.at(0).values, seconds * clip().ticks_per_second).x);
    }

    Diagnostics diagnostics;
};

}  // namespace

TEST_CASE("a shot that cannot be taken is refused at its place") {
    const auto refusal = [](route::Shot shot) {
        shot.where = at_line(7);
        Diagnostic error = error_of(
            [&] { Film({.routes = {square("Lap", 1, 0)}, .shots = {shot}, .seconds = 0.1}); });
        CHECK(error.where.line == 7);
        return error;
    };
    CHECK(refusal({.camera = {"Lop"}}).rule == "unknown-route");
    CHECK(refusal({.camera = {"Lap"}, .look_at = {{"Lapp"}}}).hint == "did you mean 'Lap'?");
    CHECK(refusal({.camera = {"Lap"}, .look_at = {{"lap"}}}).rule == "bad-shot");
    CHECK(refusal({}).rule == "bad-shot");
}

TEST_CASE("a route that would take too long, or is too large, is refused") {
    CHECK(error_of([] { Film({.routes = {square("Lap", 1, 1e-9)}}); }).rule == "limit");
    CHECK(error_of([] { Film({.routes = {square("Lap", 1e30f, 0)}}); }).rule == "bad-route");
}

TEST_CASE("a straight route needs two keys a channel") {
    const Film film({.routes = {line("Ramp", {{0, 0, 0}, {0, 3, -4}}, 10)}});
    CHECK(seconds_of(film.clip()) == 0.5);
    CHECK(key_count(film.clip()) == 4);
    CHECK(gap(film.place("Ramp", 0.25), {0, 1.5f, -2}) < 1e-6f);
    CHECK(gap(film.world("Ramp", 0.25)[0], Vec3(0, 0.6f, -0.8f)) < 1e-6f);

    const Film upright(
        {.routes = {line("Ramp", {{0, 0, 0}, {0, 3, -4}}, 10)}, .stays_upright = true});
    CHECK(gap(upright.world("Ramp", 0.25)[0], Vec3(0, 0, -1)) < 1e-6f);
}

TEST_CASE("keys stay within the tolerance, and a wider one takes fewer") {
    Random random(3);
    for (int round = 0; round < 4; ++round) {
        std::vector<Vec3> points(5);
        for (Vec3& point : points) point = random_vector(random, -10, 10);
        const route::Route route{"R", round % 2 == 0 ? route::smooth_legs(points, true)
                                                     : route::straight_legs(points, true)};
        const route::Course course(route);
        std::vector<std::size_t> keys;
        for (const double tolerance : {0.02, 0.5}) {
            const Film film({.routes = {route}, .seconds = 1, .tolerance = tolerance});
            CHECK(film.nodes[0].error <= tolerance);
            keys.push_back(film.nodes[0].keys);
            for (int i = 0; i < 50; ++i) {
                const double time = random.unit();
                CHECK(gap(film.place("R", time), course.position_at(time * course.length())) <=
                      tolerance / 2);
            }
        }
        CHECK(keys[0] > 2 * keys[1]);
    }
}

TEST_CASE("closed routes share a loop, unless the length is given") {
    const std::vector<route::Route> routes{square("Slow", 1, 4), square("Fast", 1, 8.2)};
    const Film loop({.routes = routes});
    CHECK(loop.clip().playback == Playback::loop);
    CHECK(seconds_of(loop.clip()) == 1);
    CHECK(loop.nodes[1].speed == doctest::Approx(8));
    CHECK(finding(loop.diagnostics, "speed-changed"));
    CHECK(gap(loop.world("Fast", 1), loop.world("Fast", 0)) < 1e-6f);

    const Film exact({.routes = routes, .seconds = 1.1});
    CHECK(exact.diagnostics.all().empty());
    CHECK(gap(exact.place("Fast", 1.1), {1, 0, 0.02f}) < 1e-3f);
}

TEST_CASE("an open route waits at its end, or with a given length jumps back within a tick") {
    const std::vector<route::Route> routes{line("Short", {{0, 0, 0}, {1, 0, 0}}, 4),
                                           line("Long", {{0, 0, 0}, {2, 0, 0}}, 4)};
    const Film once({.routes = routes});
    CHECK(seconds_of(once.clip()) == 0.5);
    CHECK(gap(once.place("Short", 0.4), {1, 0, 0}) < 1e-3f);

    const Film again({.routes = routes, .seconds = 0.5});
    const Channel<Vec3>& keys = again.clip().tracks[0].translation;
    REQUIRE(keys.size() == 4);
    CHECK(keys[1].tick == 1200);
    CHECK(keys[2].tick == 1201);
    CHECK(gap(again.place("Short", 0.375), {0.5f, 0, 0}) < 1e-5f);
}

TEST_CASE("a gap is a warning and a jump") {
    const Film film({.routes = {{"Hop",
                                 {route::straight_leg({0, 0, 0}, {1, 0, 0}),
                                  route::straight_leg({1, 0, 5}, {2, 0, 5})},
                                 4}}});
    CHECK(contains(finding(film.diagnostics, "route-gap")->message,
                   "jumps 5 units to the start of path 2"));
    CHECK(film.place("Hop", 0.2497).z == 0);
    CHECK(film.place("Hop", 0.2503).z == 5);
}

TEST_CASE("a follower leads with its nose, and plays its walk for as long as it travels") {
    route::Plan plan{
        .routes = {line("Way", {{0, 0, 0}, {0, 0, -4}}, 2),
                   line("Other", {{0, 0, 0}, {3, 0, 0}}, 1)},
        .followers = {{"Way", nodder(), "", "", Vec3(0, 0, 1)}, {"Other", nodder(), "", "none"}}};
    const Film film(plan);
    CHECK(finding(film.diagnostics, "guessed-clip"));
    CHECK(gap(film.world("Head", 0)[2], Vec3(0, 0, -1)) < 1e-6f);
    CHECK(gap(film.place("Head", 1.5), {0, 2, -3}) < 1e-3f);
    CHECK(gap(film.place("Head", 2.5), {0, 1, -4}) < 1e-3f);
    CHECK(gap(film.place("Head_2", 1.5), {1.5f, 0, 0}) < 1e-3f);

    plan.seconds = 1.25;
    const Film cut_short(plan);
    CHECK(seconds_of(cut_short.clip()) == 1.25);
    CHECK(gap(cut_short.place("Head", 1.25), {0, 1.5f, -2.5f}) < 1e-3f);
}

TEST_CASE("a follower's own travel does not add to the route's") {
    Scene strider = nodder();
    strider.clips[1].tracks[0].translation = {{0, {0, 1, 0}}, {30, {3, 1, 0}}};
    const Film film(
        {.routes = {line("Way", {{0, 0, 0}, {2, 0, 0}}, 2)}, .followers = {{"", strider}}});
    CHECK(contains(finding(film.diagnostics, "root-motion")->hint, "a speed of 3"));
    CHECK(gap(film.place("Head", 0.5), {1, 1, 0}) < 1e-3f);
}

TEST_CASE("a model's nose is told by its walk, or else by its shape") {
    Diagnostics diagnostics;
    Scene dart{.nodes = {{.meshes = {0}}},
               .meshes = {{.positions = {{3, 0, 0}, {0, 0, -1}, {0, 0, 1}, {0, 1, 0}},
                           .corners = {0, 1, 2},
                           .face_sizes = {3}}}};
    CHECK(route::likely_nose(dart, diagnostics) == Vec3(1, 0, 0));
    CHECK(diagnostics.all().back().message == "the model is taken to face +x");
    for (Vec3& point : dart.meshes[0].positions) std::swap(point.x, point.z);
    CHECK(route::likely_nose(dart, diagnostics) == Vec3(0, 0, 1));

    // What is lowest slides towards +z.
    dart.clips = {{.ticks_per_second = 60,
                   .tracks = {{.node = 0, .translation = {{0, {0, 0, 0}}, {30, {0, 0, 1}}}}}}};
    CHECK(route::likely_nose(dart, diagnostics) == Vec3(0, 0, -1));
    CHECK(diagnostics.all().back().message ==
          "by its walk, the model is taken to face -z; its feet suit a speed of about 2");
}

TEST_CASE("scenery stays, plays its clip, and gives up a route's name") {
    const Film film(
        {.routes = {line("head", {{0, 0, 0}, {2, 0, 0}})}, .scenery = nodder(), .seconds = 2});
    CHECK(gap(film.place("Head_2", 1.5), {0, 2, 0}) < 1e-3f);
    CHECK(gap(film.place("head", 1.5), {1.5f, 0, 0}) < 1e-3f);
    CHECK(finding(film.diagnostics, "renamed"));
}

TEST_CASE("a camera keeps a follower's node in the middle, and its horizon level") {
    const Film film({.routes = {square("Camera", 8, 0), line("Way", {{1, 0, 4}, {7, 0, 4}})},
                     .followers = {{"Way", nodder()}},
                     .shots = {{.camera = {"Camera"}, .look_at = {{"Head"}}}},
                     .scenery = {.nodes = {{"Head"}}},
                     .seconds = 1});
    CHECK(film.scene.cameras.at(0).node == find_node(film.scene, "Camera"));
    CHECK(film.clip().property_tracks.empty());
    for (int i = 0; i <= 37; ++i) {
        const double time = i / 37.0;
        const Vec3 line = film.place("Head_2", time) - film.place("Camera", time);
        CHECK(gap(film.gaze(time) * length(line), line) <= film.tolerance);
        CHECK(std::abs(film.world("Camera", time)[0].y) < 1e-3f);
        CHECK(film.world("Camera", time)[1].y > 0);
    }
}

TEST_CASE("a camera that comes to rest above its target keeps its bearing") {
    const Film film({.routes = {line("Camera", {{4, 3, 0}, {0, 3, 0}}, 16), square("Lap", 1, 8)},
                     .followers = {{"Lap"}},
                     .shots = {{.camera = {"Camera"}, .look_at = route::Place()}}});
    CHECK(gap(film.gaze(0.4), {0, -1, 0}) < 1e-3f);
    CHECK(gap(film.world("Camera", 0.4)[1], Vec3(-1, 0, 0)) < 1e-3f);
}

TEST_CASE("shots cut within a tick, start their camera moves, and change the lens") {
    const route::Shot still{0.5, {.point = {0, 0, 9}}, route::Place(), 60, 60};
    const route::Shot zoom{0.5, {"Dolly"}, std::nullopt, 40, 10};
    route::Plan plan{.routes = {line("Dolly", {{0, 1, 0}, {6, 1, 0}})},
                     .shots = {still, zoom, zoom}};
    const Film film(plan);
    constexpr double tick = 1.0 / 4800;
    CHECK(seconds_of(film.clip()) == 1.5);
    CHECK(gap(film.place("Camera", 0.5 - tick), {0, 0, 9}) < 1e-5f);
    CHECK(gap(film.gaze(0.5 - tick), {0, 0, -1}) < 1e-5f);
    CHECK(film.fov(0.5 - tick) == doctest::Approx(60));
    CHECK(gap(film.place("Camera", 0.5), {0, 1, 0}) < 1e-5f);
    CHECK(gap(film.gaze(0.5), {1, 0, 0}) < 1e-5f);
    CHECK(film.fov(0.5) == doctest::Approx(40));
    CHECK(gap(film.place("Camera", 1 - tick), {6, 1, 0}) < 1e-5f);
    CHECK(gap(film.place("Camera", 1.25), {3, 1, 0}) < 1e-5f);
    CHECK(film.fov(1.25) == doctest::Approx(20.24).epsilon(0.001));
    CHECK(film.fov(1.5) == doctest::Approx(10));

    plan.seconds = 1;
    CHECK(contains(Film(plan).diagnostics.all().at(0).message, "the shots after number 2"));
}

}  // namespace rigmill::test::routes
