#include "lib/anim/rekey.h"

#include <glm/geometric.hpp>

#include "lib/anim/drift.h"
#include "lib/anim/freeze.h"
#include "lib/anim/retime.h"
#include "lib/anim/sample.h"
#include "lib/scene/decompose.h"
#include "lib/scene/statistics.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {

TEST_CASE("either form of key gives the same poses, with skin on mirrored bones too") {
    for (std::uint64_t seed = 0; seed < 30; ++seed) {
        const bool from_matrices = seed % 2 == 0;
        const Scene rig =
            random_rig(seed, {.clips = 2, .matrix_keys = from_matrices, .mirrored_bones = true});
        Scene changed = rig;
        Diagnostics diagnostics;
        CHECK(change_key_form(changed, from_matrices ? KeyForm::srt : KeyForm::matrix,
                              diagnostics) == 12);
        CHECK(std::string(key_kind_of(changed.clips[1])) == (from_matrices ? "srt" : "matrix"));
        CHECK(!diagnostics.has_warnings());
        for (const double seconds : {0.0, 0.21, 0.5})
            CHECK(gap(positions_at(rig, 1, seconds), positions_at(changed, 1, seconds)) < 1e-3);
        if (!from_matrices) continue;

        const Track& mirrored = changed.clips[0].tracks[2];
        for (std::size_t i = 1; i < mirrored.scale.size(); ++i) {
            CHECK(glm::sign(mirrored.scale[i].value) ==
                  glm::sign(changed.clips[1].tracks[2].scale[0].value));
            CHECK(glm::dot(mirrored.rotation[i].value, mirrored.rotation[i - 1].value) > 0);
        }
    }
}

TEST_CASE("a zero scale borrows its neighbour's rotation") {
    Scene rig = random_rig(1, {.matrix_keys = true});
    Mat4& collapsed = rig.clips[0].tracks[0].matrix[1].value;
    collapsed[0] = collapsed[1] = collapsed[2] = Vec4(0);
    Diagnostics diagnostics;
    change_key_form(rig, KeyForm::srt, diagnostics);
    const Track& track = rig.clips[0].tracks[0];
    CHECK(track.scale.at(1).value == Vec3(0));
    CHECK(std::abs(glm::dot(track.rotation[1].value, track.rotation[0].value)) ==
          doctest::Approx(1));
}

TEST_CASE("a track with shear is named and keeps its matrices") {
    Scene rig = random_rig(1, {.matrix_keys = true});
    rig.clips[0].tracks[3].matrix.back().value =
        Mat3(-4.053139f, -3.453234f, -2.540754f, -4.145546f, -0.827176f, 0.420856f, 8.465755f,
             -0.590435f, 3.418664f);
    const Track sheared = rig.clips[0].tracks[3];
    Diagnostics diagnostics;
    CHECK(change_key_form(rig, KeyForm::srt, diagnostics) == 5);
    CHECK(rig.clips[0].tracks[3] == sheared);
    CHECK(contains(finding(diagnostics, "shear")->message, "'bone3'"));
    CHECK(contains(finding(diagnostics, "shear")->message, "tick 3200"));
    CHECK(gap(recompose(decompose(sheared.matrix.back().value)), sheared.matrix.back().value) <
          1e-4);
}

TEST_CASE("a double mirror blends through zero as scale, and as a half turn as matrices") {
    const Track scaled{.scale = {{0, Vec3(1)}, {67200, {-1, 1, -1}}}};
    CHECK(sample_srt(scaled, Srt(), 33600).scale == Vec3(0, 1, 0));
    const Mat4 halfway =
        sample(Channel<Mat4>{{0, Mat4(1)}, {67200, to_matrix(Srt{{-1, 1, -1}})}}, 33600);
    CHECK(gap(glm::abs(Vec3(halfway[0])), {0, 0, 1}) < 1e-5);
    CHECK(sample(Channel<Vec3>{{0, Vec3(5)}, {2000, Vec3(10)}}, 1000) == Vec3(7.5));
}

TEST_CASE("a new rate keeps the duration, a new speed changes it, and baking gives even keys") {
    const Scene rig = random_rig(2);
    const auto retimed = [&](const RetimeOptions& options) {
        Scene scene = rig;
        Diagnostics diagnostics;
        retime_clip(scene, 0, options, diagnostics);
        CHECK(!diagnostics.has_warnings());
        return scene;
    };
    CHECK(last_tick(retimed({.ticks_per_second = 30}).clips[0]) == 20);
    CHECK(last_tick(retimed({.ticks_per_second = 1000}).clips[0]) == 667);
    CHECK(gap(positions_at(retimed({.speed = 2}), 0, 0.2), positions_at(rig, 0, 0.4)) < 1e-4);
    const Scene baked = retimed({.bake_fps = 60});
    CHECK(key_count(baked.clips[0]) == 6 * 3 * 41);
    CHECK(gap(positions_at(baked, 0, 0.33), positions_at(rig, 0, 0.33)) < 1e-3);
    CHECK(contains(error_of([&] { retimed({.bake_fps = 1e12}); }).hint, "--max-elements"));
}

TEST_CASE("keys that collide become the source's value there, and are reported") {
    Scene scene{
        .clips = {{.ticks_per_second = 100,
                   .tracks = {{"a",
                               no_index,
                               {},
                               {},
                               {{0, Vec3(0)}, {8, Vec3(8)}, {12, Vec3(0)}, {20, Vec3(1)}}}}}}};
    Diagnostics diagnostics;
    retime_clip(scene, 0, {.ticks_per_second = 10}, diagnostics);
    const Channel<Vec3>& keys = scene.clips[0].tracks[0].translation;
    REQUIRE(keys.size() == 3);
    CHECK(gap(keys[1].value, Vec3(4)) < 1e-5);
    CHECK(contains(finding(diagnostics, "keys-collide")->message, "1 key"));
    CHECK(contains(finding(diagnostics, "drift")->message, "at 'a', 0.080 s"));
}

TEST_CASE("drift bounds how far any vertex moves") {
    for (std::uint64_t seed = 0; seed < 10; ++seed) {
        const Scene rig = random_rig(seed, {.clips = 2});
        const Drift drift = measure_drift(rig, rig.clips[0], rig.clips[1]);
        const float moved =
            gap(positions_at(rig, 0, drift.seconds), positions_at(rig, 1, drift.seconds));
        CHECK(moved <= drift.distance * 1.0001f);
        CHECK(moved > drift.distance / 4);
    }
}

TEST_CASE("a frozen pose is the animated one") {
    const Scene rig = random_rig(4, {.mirrored_bones = true});
    Scene frozen = rig;
    freeze_pose(frozen, pose_at(rig, rig.clips[0], 1000));
    CHECK(frozen.clips.empty());
    CHECK(frozen.meshes.at(0).bones.empty());
    CHECK(gap(positions_at_rest(frozen), positions_at(rig, 0, 1000 / 4800.0)) < 1e-5);
}

}  // namespace rigmill::test
