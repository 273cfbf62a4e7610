#include <algorithm>

#include "formats/io.h"
#include "lib/action/blend_clips.h"
#include "lib/anim/attach.h"
#include "lib/anim/pose.h"
#include "lib/scene/hierarchy.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test::combining {
namespace {

Clip slide(const char* name, double ticks, const Vec3& goal) {
    return {.name = name,
            .tracks = {{"box", 0, {}, {}, {{0, Vec3(0)}, {ticks, goal}}}},
            .events = {{ticks / 2, name}}};
}

/// "east" takes two seconds, and "up" one.
Scene slider() {
    return {.nodes = {{"box"}},
            .clips = {slide("east", 60, {8, 0, 0}), slide("up", 30, {0, 4, 0})}};
}

Vec3 place_at(const Scene& scene, const Clip& clip, double seconds) {
    return Vec3(pose_at(scene, clip, seconds * clip.ticks_per_second).world.back()[3]);
}

}  // namespace

TEST_CASE("blend adds a weighted, an additive or a synchronised mix") {
    const TempFolder folder;
    Diagnostics diagnostics;
    const Scene scene = slider();
    write_scene(scene, folder.path() / "in.glb", diagnostics);
    const auto blend = [&](std::vector<std::string> flags) {
        flags.insert(flags.begin(), {"blend", folder / "in.glb", "-o", folder / "out.glb"});
        return run(flags).code;
    };
    const auto result = [&] { return load(folder.path() / "out.glb").clips.at(2); };

    REQUIRE(blend({"--layer", "east=3", "--layer", "#1"}) == 0);
    CHECK(result().name == "blend");
    CHECK(gap(place_at(scene, result(), 1.5), {4.5, 0.5, 0}) < 1e-4f);
    CHECK(gap(place_at(scene, result(), 2), {6, 1, 0}) < 1e-4f);
    CHECK(result().events.size() == 1);

    REQUIRE(blend({"--layer", "east", "--layer", "up=0.5", "--additive", "--name", "both"}) == 0);
    CHECK(result().name == "both");
    CHECK(gap(place_at(scene, result(), 0.5), {2, 1, 0}) < 1e-4f);
    CHECK(result().events.size() == 3);

    REQUIRE(blend({"--layer", "east", "--layer", "up", "--sync"}) == 0);
    CHECK(seconds_of(result()) == doctest::Approx(1.5));
    CHECK(gap(place_at(scene, result(), 0.75), {2, 1, 0}) < 1e-4f);

    CHECK(blend({"--layer", "west"}) == 1);
    CHECK(blend({"--layer", "east=-1"}) == 2);
    CHECK(blend({"--layer", "east=0"}) == 2);
}

TEST_CASE("an additive layer adds its morph weights, and they do not pile up") {
    const auto holding = [](float weight) {
        const MorphWeights weights{{0, weight}};
        return Clip{.morph_tracks = {{0, {{0, weights}, {30, weights}}}}};
    };
    const Scene scene{.meshes = {{.targets = {{}}}}, .clips = {holding(0.25f), holding(1)}};
    const std::vector<action::WeightedClip> layers{{0, 1}, {1, 0.5}};
    const Clip clip = action::blend_clips(scene, layers, {.additive = true});
    CHECK(clip.morph_tracks.at(0).weights.back().value.at(0).weight == doctest::Approx(0.75));
}

TEST_CASE("an attached clip plays along with its namesake, at that one's rate") {
    Scene model = slider();
    Scene part{.nodes = {{"box"}}, .clips = {slide("UP", 10, {0, 0, 2}), slide("", 5, {1, 0, 0})}};
    part.clips[0].ticks_per_second = 10;
    Diagnostics diagnostics;
    attach_part(model, part, 0, "lid", {.scale = Vec3(3), .translation = {1, 0, 0}}, diagnostics);
    REQUIRE(model.clips.size() == 3);
    CHECK(model.clips[2].name == "lid");
    CHECK(model.nodes.back().name == "box_2");
    CHECK(gap(place_at(model, model.clips[1], 0.5), {1, 2, 3}) < 1e-5f);
    CHECK_FALSE(diagnostics.has_warnings());

    part.clips[0].ticks_per_second = 5;
    attach_part(model, part, 0, "lid", {}, diagnostics);
    CHECK(finding(diagnostics, "longer-clip"));
}

TEST_CASE("a skinned part follows the bone that it is attached to, as a step of a manifest too") {
    const TempFolder folder;
    Diagnostics diagnostics;
    const Scene model = random_rig(1, {.scale_keys = false});
    Scene part = random_rig(2);
    part.clips.clear();
    write_scene(model, folder.path() / "model.x", diagnostics);
    write_scene(part, folder.path() / "part.glb", diagnostics);
    const RunResult built = run({"build", folder.write("rigmill.json", R"({"version": 1, "jobs": [{
        "inputs": "model.x", "outputs": [{"path": "out.x"}, {"path": "out.obj", "weld": true, "normals": 30}],
        "steps": [{"step": "attach", "part": "part.glb", "to": "bone3"},
                  {"step": "blend", "layer": ["clip0=2"]}]}]})")});
    REQUIRE_MESSAGE(built.code == 0, built.err);

    const Scene whole = load(folder.path() / "out.x");
    CHECK(whole.clips.size() == 2);
    const std::vector<Vec3> drawn = positions_at(whole, 0, 0.2);
    const Mat4 bone = pose_at(model, model.clips[0], 960).world[find_node(model, "bone3")];
    for (const Vec3& position : positions_at_rest(part)) {
        const auto is_there = [&](const Vec3& p) {
            return gap(p, transform_point(bone, position)) < 1e-2f;
        };
        CHECK(std::ranges::any_of(drawn, is_there));
    }
    CHECK(contains(run({"attach", folder / "model.x", folder / "part.glb", "--to", "bnoe3", "-o",
                        folder / "no.x"})
                       .err,
                   "there is no node 'bnoe3'"));
}

}  // namespace rigmill::test::combining
