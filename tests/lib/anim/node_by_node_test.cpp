#include "lib/anim/node_by_node.h"

#include <algorithm>
#include <cmath>

#include "lib/anim/deform.h"
#include "lib/anim/reduce.h"
#include "lib/anim/rekey.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

/// A rig with so many idle nodes that it is not posed as a whole. One bone gets many smooth keys.
Scene crowded_rig(std::uint64_t seed) {
    Scene scene = random_rig(seed, {.bones = 4, .frames = 8});
    Channel<Vec3>& keys = scene.clips[0].tracks[1].translation;
    keys.clear();
    for (double tick = 0; tick <= 1280; tick += 4)
        keys.push_back({tick, Vec3(std::sin(tick / 300), 1, 0)});
    scene.nodes.resize(1700, {.parent = 0, .rest = Srt{}});
    REQUIRE(is_too_sparse_to_pose(scene.nodes.size(), key_ticks(scene.clips[0]).size(),
                                  key_count(scene.clips[0])));
    return scene;
}

/// Of the rig's two clips, as its vertices show it.
float furthest_apart(Scene scene) {
    scene.nodes.resize(random_rig(0, {.bones = 4}).nodes.size());
    float furthest = 0;
    for (double tick = 0; tick <= 1280; tick += 2)
        furthest = std::max(furthest, gap(positions_at(scene, 0, tick / 4800),
                                          positions_at(scene, 1, tick / 4800)));
    return furthest;
}

}  // namespace

TEST_CASE("only clips with far more poses than keys are judged node by node") {
    CHECK_FALSE(is_too_sparse_to_pose(200, 100'000, 200 * 100'000));
    CHECK_FALSE(is_too_sparse_to_pose(100, 2000, 2000));
    CHECK(is_too_sparse_to_pose(5000, 5000, 5000));
}

TEST_CASE("node by node, reducing stays within the tolerance and drift is never too low") {
    for (std::uint64_t seed = 0; seed < 3; ++seed) {
        Scene scene = crowded_rig(seed);
        constexpr float tolerance = 0.05f;
        Clip reduced = scene.clips[0];
        const Drift drift = reduce_clip(scene, reduced, tolerance);
        CHECK(reduced.tracks[1].translation.size() < 100);
        CHECK(drift.distance <= tolerance);
        scene.clips.push_back(reduced);
        const float moved = furthest_apart(scene);
        CHECK(moved > 0);
        CHECK(moved <= drift.distance * 1.001f);
    }
}

TEST_CASE("the ticks of many short channels and a long one are all found") {
    Clip clip{.tracks = std::vector<Track>(5)};
    std::vector<double> expected;
    for (double tick = 0; tick < 40; ++tick) {
        expected.push_back(tick);
        const auto track = static_cast<std::size_t>(tick < 6 ? 4 - std::floor(tick / 2) : 0);
        clip.tracks[track].scale.push_back({tick});
    }
    clip.tracks[1].rotation = {{2}, {39}};
    CHECK(key_ticks(clip) == expected);
}

TEST_CASE("rounding is not reported as drift") {
    for (std::uint64_t seed = 0; seed < 5; ++seed) {
        Scene scene = random_rig(seed, {.matrix_keys = true});
        const Clip before = scene.clips[0];
        Diagnostics diagnostics;
        change_key_form(scene, KeyForm::srt, diagnostics);
        CHECK(measure_drift(scene, before, scene.clips[0]).distance > 0);
        CHECK(diagnostics.all().empty());

        scene.clips[0].tracks[0].translation[0].value.x += model_size(scene) / 1000;
        DriftReporter(scene, diagnostics).report(0, before);
        CHECK(finding(diagnostics, "drift") != nullptr);
    }
}

}  // namespace rigmill::test
