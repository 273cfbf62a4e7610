#include "lib/action/player.h"

#include "lib/action/perform.h"
#include "lib/action/transitions.h"
#include "lib/core/random.h"
#include "lib/scene/validate.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

using namespace action;
using doctest::Approx;

/// Each clip takes a second to slide one node along x.
Scene sliders() {
    Scene scene{.nodes = {{"legs"}, {"torso"}}};
    const auto add = [&](const char* name, Index node, float from, float to) {
        Track track{scene.nodes[node].name, node};
        track.translation = {{0, {from, 0, 0}}, {100, {to, 0, 0}}};
        scene.clips.push_back({.name = name, .ticks_per_second = 100, .tracks = {track}});
    };
    add("walk", 0, 0, 10);
    add("run", 0, 100, 100);
    add("aim", 1, 5, 5);
    add("wave", 1, 7, 7);
    return scene;
}

Definition cut_to(const char* set, const char* group, TimeMode mode = TimeMode::begin,
                  const char* time_group = "") {
    return {.set = set, .group = group, .time_mode = mode, .time_group = time_group};
}

Definition fade_to(const char* set, const char* group, TimeMode mode = TimeMode::begin) {
    return {set, group, 1, 1, BlendMode::mix_fade_group, 0.5, mode};
}

struct Game {
    explicit Game(std::vector<Action> list) : actions(std::move(list)), player(scene, actions) {}

    void play(Index action, double seconds) {
        player.apply(action);
        player.advance(seconds);
    }
    const MixerTrack& track(Index i) const { return player.mixer().track(i); }

    Scene scene = sliders();
    std::vector<Action> actions;
    Player player;
};

}  // namespace

TEST_CASE("a fade eases one set out and the next in, in step if asked") {
    Game game({{"Walk", {cut_to("walk", "Legs")}},
               {"Run", {fade_to("run", "LEGS", TimeMode::match_group)}}});
    game.play(0, 2.25);
    game.play(1, 0.125);
    CHECK(game.track(0).weight == 0.84375);
    CHECK(game.track(1).weight == 0.15625);
    CHECK(game.track(1).position == 2.375);
    game.play(1, 0.375);  // Asking again changes nothing.
    CHECK(!game.track(0).enabled);
    CHECK(game.track(1).weight == 1);
    CHECK(game.player.peak_tracks() == 2);
}

TEST_CASE("a cut reuses the track, and other groups play on") {
    Game game({{"Both", {cut_to("walk", "Legs"), cut_to("aim", "Torso")}},
               {"Run", {cut_to("run", "Legs")}}});
    game.play(0, 1);
    game.play(1, 1);
    CHECK(game.track(0).set->clip().name == "run");
    CHECK(game.track(0).position == 1);
    CHECK(game.track(1).position == 2);
    CHECK(game.player.peak_tracks() == 2);
}

TEST_CASE("a set that is fading out is taken back") {
    for (const TimeMode mode : {TimeMode::begin, TimeMode::match_group}) {
        Game game({{"Walk", {fade_to("walk", "Legs", mode)}}, {"Run", {fade_to("run", "Legs")}}});
        game.play(0, 1);
        game.play(1, 0.25);
        game.play(0, 0.25);
        CHECK(game.track(0).weight == 0.75);
        CHECK(game.track(0).position == (mode == TimeMode::begin ? 0.25 : 1.5));
        game.player.advance(1);
        CHECK(game.track(0).enabled);
        CHECK(game.player.peak_tracks() == 2);
    }
}

TEST_CASE("a time source counts only until an earlier definition replaces it") {
    const Definition legs = cut_to("run", "Legs");
    const Definition torso = cut_to("aim", "Torso", TimeMode::match_specified_group, "legs");
    const auto torso_start = [](const std::vector<Definition>& definitions, Index track) {
        Game game({{"Walk", {cut_to("walk", "Legs")}}, {"Aim", definitions}});
        game.play(0, 3);
        game.play(1, 0);
        return game.track(track).position;
    };
    CHECK(torso_start({torso, legs}, 0) == 3);
    CHECK(torso_start({legs, torso}, 1) == 0);
}

TEST_CASE("an unknown set or action is refused") {
    Game game({{"Walk", {cut_to("wlak", "Legs")}}});
    CHECK(error_of([&] { game.player.apply(0); }).rule == "unknown-set");
    CHECK(find_action(game.actions, "WALK") == 0);
    CHECK(contains(error_of([&] { find_action(game.actions, "Wakl"); }).hint, "'Walk'"));
}

TEST_CASE("the busiest transition needs as many tracks as playing every pair does") {
    const Scene scene = sliders();
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        Random random(seed);
        std::vector<Action> actions(1 + random.below(4));
        for (Action& action : actions) {
            for (const char* group : {"a", "b", "c"}) {
                const char* set = scene.clips[random.below(3)].name.c_str();
                if (random.chance(0.7f))
                    action.definitions.push_back(random.chance(0.5f) ? fade_to(set, group)
                                                                     : cut_to(set, group));
            }
        }
        Index peak = 0;
        for (Index from = 0; from < actions.size(); ++from)
            for (Index to = 0; to < actions.size(); ++to)
                peak = std::max(
                    peak, perform(scene, actions, {}, {{{0, from}, {1, to}}, 2, 1}).peak_tracks);
        CHECK(busiest_transition(actions).tracks == peak);
    }
}

TEST_CASE("a performance lists its moments and callbacks, and bakes the blend") {
    const Scene scene = sliders();
    const std::vector<Action> actions{{"Walk", {fade_to("walk", "Legs")}},
                                      {"Run", {fade_to("run", "Legs")}}};
    const std::vector<SetCallbacks> callbacks{
        {"WALK", {{21, "PLAY_SOUND", PlayMode::cycle, {"step.wav"}}, {50, "PLAY_SOUND"}}}};
    const Performance played =
        perform(scene, actions, callbacks, {{{1.25, 1}, {0, 0}}, 2.01, 20, /*every*/ 1.5, true});

    std::vector<double> times;
    for (const Moment& moment : played.timeline) times.push_back(std::round(moment.time * 100));
    CHECK(times == std::vector<double>{0, 50, 125, 150, 175, 201});
    CHECK(played.timeline[3].tracks.at(0).weight == Approx(0.5));
    CHECK(played.timeline[3].tracks.at(0).fading_out);
    CHECK(played.timeline[4].tracks.size() == 1);
    REQUIRE(played.callbacks.size() == 2);
    CHECK(played.callbacks[1].time == Approx(1.21));

    Scene baked = scene;
    baked.clips = {played.baked};
    CHECK(broken_invariants(baked).empty());
    CHECK(seconds_of(played.baked) == Approx(2.01));
    CHECK(played.baked.tracks.size() == 1);
    const auto x_at = [&](double seconds) {
        return pose_at(baked, played.baked, seconds * played.baked.ticks_per_second).world[0][3].x;
    };
    CHECK(x_at(0.1) == Approx(1));
    CHECK(x_at(1.5) == Approx(52.5));
    CHECK(x_at(2) == 100);
}

TEST_CASE("a bake starts in the first action's pose, even if that fades in") {
    const std::vector<Action> actions{{"Run", {fade_to("run", "Legs")}}};
    const Scene scene = sliders();
    const Clip baked = perform(scene, actions, {}, {{{0, 0}}, 1, 30, 0, true}).baked;
    CHECK(baked.tracks.at(0).translation.front().value.x == 100);
    CHECK(contains(error_of([&] { perform(scene, actions, {}, {{{0, 0}}, 1e12}); }).hint, "--max"));
}

}  // namespace rigmill::test
