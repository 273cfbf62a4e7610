#include "lib/action/mixer.h"

#include <glm/gtc/quaternion.hpp>

#include "tests/support/test.h"

// "Vector N" is a worked example from Game Institute's chapter on animation, or derived from one.
namespace rigmill::test {
namespace {

using namespace action;
using doctest::Approx;
using Kind = Event::Kind;

Clip clip_lasting(double seconds, Playback playback = Playback::loop) {
    return {.ticks_per_second = 100,
            .playback = playback,
            .tracks = {{.node = 0, .translation = {{seconds * 100, Vec3(0)}}}}};
}

Clip holding(const Srt& srt, Index node = 0) {
    return {.tracks = {{"", node, {{0, srt.scale}}, {{0, srt.rotation}}, {{0, srt.translation}}}}};
}

Clip holding_x(float x, Index node = 0) {
    return holding({.translation = {x, 0, 0}}, node);
}

Quat turn_about_y(float degrees) {
    return glm::angleAxis(glm::radians(degrees), Vec3(0, 1, 0));
}

struct OneTrack {
    explicit OneTrack(double seconds, Playback playback = Playback::loop,
                      std::vector<Callback> callbacks = {}, double speed = 1)
        : clip(clip_lasting(seconds, playback)), set(clip, std::move(callbacks)) {
        mixer.set_track(0, {.set = &set, .enabled = true, .speed = speed});
    }

    const MixerTrack& at(double time) {
        mixer.advance(time - mixer.time());
        return mixer.track(0);
    }

    /// The times at which callbacks fire, in steps of a second.
    std::vector<double> firings_until(double end) {
        std::vector<double> times;
        while (mixer.time() < end)
            if (!mixer.advance(1).empty()) times.push_back(mixer.time());
        return times;
    }

    Clip clip;
    AnimationSet set;
    Mixer mixer;
};

}  // namespace

TEST_CASE("a set lasts until its last key or callback (vector 2)") {
    CHECK(OneTrack(20).set.period() == 20);
    CHECK(OneTrack(20, Playback::loop, {{2500}}).set.period() == 25);
}

TEST_CASE("positions wrap, bounce or hold (vectors 3 and 4)") {
    const auto periodic = [](double period, double position, Playback playback = Playback::loop) {
        return OneTrack(period, playback).set.periodic_position(position);
    };
    CHECK(periodic(10, 35) == 5);
    CHECK(periodic(30, 35) == 5);
    CHECK(periodic(15, 18) == 3);
    CHECK(periodic(15, 31) == 1);
    CHECK(periodic(50, 155) == 5);
    CHECK(periodic(25, 30, Playback::unspecified) == 5);
    CHECK(periodic(10, 10) == 0);
    CHECK(periodic(10, -3) == 7);
    CHECK(periodic(0, 3) == 0);
    CHECK(periodic(50, 155, Playback::ping_pong) == 45);
    CHECK(periodic(25, 30, Playback::ping_pong) == 20);
    CHECK(periodic(25, 30, Playback::once) == 25);
    CHECK(periodic(25, -1, Playback::once) == 0);
}

TEST_CASE("layers blend by weight and priority (vectors 11 and 12)") {
    const Scene scene{.nodes = {{}, {}}};
    const Clip right = holding_x(100);
    const Clip left = holding_x(-100);
    BlendedPose pose(scene);
    const auto x_of = [&](const std::vector<Layer>& layers, double priority_blend = 0) {
        pose.blend(layers, priority_blend);
        return pose.pose().world[0][3].x;
    };
    CHECK(x_of({{&right}, {&left}}) == 0);
    CHECK(x_of({{&right, 0, 0.4}, {&left}}) == Approx(-42.857).epsilon(1e-5));
    CHECK(x_of({{&right, 0, 1, Priority::high}, {&left}}, 0.25) == 50);
    CHECK(x_of({{&right, 0, 1, Priority::high}, {&left}}, 0.5) == 0);
    CHECK(x_of({{&right, 0, 1, Priority::high}, {&left}}, 0.75) == -50);

    const Clip elsewhere = holding_x(7, 1);
    CHECK(x_of({{&right, 0, 0.5, Priority::high}, {&elsewhere}}, 1) == 100);
    CHECK(x_of({{&left, 0, 0}}) == 100);  // Without weight, the last pose stays.
}

TEST_CASE("rotations blend along the shorter arc, and morph weights by weight") {
    Scene scene{.nodes = {{}}, .meshes = {{}}};
    Clip a = holding({.rotation = turn_about_y(10)});
    Clip b = holding({.rotation = -turn_about_y(50)});
    a.morph_tracks = {{0, {{0, {{0, 1}}}}}};
    b.morph_tracks = {{0, {{0, {{1, 1}}}}}};
    BlendedPose pose(scene);
    pose.blend({{{&a}, {&b}}});
    CHECK(gap(pose.pose().local[0], to_matrix(Srt{.rotation = turn_about_y(30)})) < 1e-6);
    CHECK(pose.morphs(0) == MorphWeights{{0, 0.5f}, {1, 0.5f}});
}

TEST_CASE("an additive layer adds its difference from the rest pose, and does not pile up") {
    const Scene scene{.nodes = {{.rest = Srt{Vec3(1), turn_about_y(10), {1, 0, 0}}}}};
    const Clip base = holding({Vec3(1), turn_about_y(40), {10, 0, 0}});
    const Clip lean = holding({Vec3(3), turn_about_y(30), {5, 0, 0}});
    BlendedPose pose(scene);
    const Layer added{&lean, 0, 0.5, Priority::additive};
    const Mat4 expected = to_matrix(Srt{Vec3(2), turn_about_y(50), {12, 0, 0}});
    pose.blend({{added, {&base}}});
    CHECK(gap(pose.pose().local[0], expected) < 1e-5);
    pose.blend({&added, 1});
    CHECK(gap(pose.pose().local[0], expected) < 1e-5);
}

TEST_CASE("a track's clock follows its speed and stops while it is off (vectors 13 and 16)") {
    OneTrack slow(100, Playback::loop, {}, 0.25);
    CHECK(slow.at(2).position == 0.5);
    CHECK(slow.at(20).position == 5);

    OneTrack paused(100);
    paused.mixer.schedule({Kind::enable, 0, 0, 10});
    paused.mixer.schedule({Kind::enable, 0, 1, 20});
    CHECK(paused.at(25).position == 15);

    OneTrack stuttering(100);
    for (const double off : {20, 70, 160}) stuttering.mixer.schedule({Kind::enable, 0, 0, off});
    for (const double on : {30, 100, 180}) stuttering.mixer.schedule({Kind::enable, 0, 1, on});
    CHECK(stuttering.at(50).position == 40);
    CHECK(stuttering.at(130).position == 90);
    CHECK(stuttering.at(200).position == 140);
}

TEST_CASE("positions can be set and time reset (vectors 14 and 15)") {
    OneTrack once(20, Playback::once);
    once.mixer.schedule({Kind::position, 0, 0, 20});
    CHECK(once.at(30).position == 10);
    CHECK(once.at(41).position == 21);
    CHECK(once.mixer.layers().at(0).tick == 2000);

    OneTrack loop(10);
    loop.mixer.schedule({Kind::weight, 0, 0.5, 40});
    loop.at(35);
    loop.mixer.reset_time();
    CHECK(loop.mixer.time() == 0);
    CHECK(loop.mixer.track(0).position == 5);
    CHECK(loop.at(4).weight == 1);
    CHECK(loop.at(5).weight == 0.5);
}

TEST_CASE("events ramp in a line or eased (vectors 17 and 18)") {
    OneTrack slowing(10, Playback::loop, {}, 10);
    slowing.mixer.schedule({Kind::speed, 0, 5, 100, 10});
    CHECK(slowing.at(105).speed == 7.5);
    CHECK(slowing.at(112).position == Approx(1000 + 75 + 10));

    OneTrack fading(10);
    fading.mixer.schedule({Kind::weight, 0, 0, 100, 3, Event::Transition::ease_in_ease_out});
    fading.mixer.schedule({Kind::speed, 0, 3, 100, 3, Event::Transition::ease_in_ease_out});
    CHECK(fading.at(100.75).weight == 0.84375);
    CHECK(fading.at(101.5).weight == 0.5);
    CHECK(fading.at(102.25).weight == 0.15625);
    CHECK(fading.at(103).position == Approx(106));
}

TEST_CASE("the later of two events wins, and a cancelled one does nothing") {
    OneTrack rig(10);
    const auto first = rig.mixer.schedule({Kind::weight, 0, 0, 0, 10});
    rig.mixer.schedule({Kind::weight, 0, 1, 5, 2});
    rig.mixer.schedule({Kind::priority_blend, no_index, 1, 0, 12});
    rig.mixer.cancel(rig.mixer.schedule({Kind::enable, 0, 0, 1}));
    CHECK(rig.mixer.pending(first)->duration == 10);
    CHECK(rig.at(6).weight == 0.75);
    CHECK(rig.mixer.priority_blend() == 0.5);
    CHECK(rig.mixer.pending(first) == nullptr);
    CHECK(rig.at(20).weight == 1);
    CHECK(rig.at(20).enabled);
    CHECK(error_of([&] { rig.mixer.schedule({Kind::weight, 3}); }).rule == "usage");
}

TEST_CASE("callbacks recur on every pass (vector 19)") {
    using Times = std::vector<double>;
    CHECK(OneTrack(10, Playback::loop, {{500}}).firings_until(40) == Times{5, 15, 25, 35});
    CHECK(OneTrack(10, Playback::loop, {{800}}).set.next_callback(55)->position == 58);
    CHECK(OneTrack(10, Playback::loop, {{800}}).set.next_callback(55, true)->position == 48);
    CHECK(OneTrack(10, Playback::ping_pong, {{200}}).firings_until(30) == Times{2, 18, 22});
    CHECK(OneTrack(10, Playback::loop, {{200}}, -1).firings_until(20) == Times{8, 18});
    CHECK(OneTrack(10, Playback::once, {{200}}).firings_until(30) == Times{2});
}

TEST_CASE("one callback fires in a step, and none is skipped (vector 20)") {
    OneTrack rig(20, Playback::once, {{1000}, {1200}});
    for (const double tick : {1000, 1200}) {
        const std::vector<FiredCallback> fired = rig.mixer.advance(13);
        REQUIRE(fired.size() == 1);
        CHECK(fired[0].callback->tick == tick);
    }
    CHECK(OneTrack(10, Playback::loop, {{300}, {300}}).firings_until(9) == std::vector{3.0, 4.0});
}

}  // namespace rigmill::test
