#include "lib/anim/reduce.h"

#include <glm/gtc/quaternion.hpp>

#include "lib/anim/deform.h"
#include "lib/anim/retime.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {

TEST_CASE("no vertex moves further than the tolerance, at any time") {
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        Scene dense = random_rig(
            seed, {.frames = 6, .matrix_keys = seed % 3 == 0, .mirrored_bones = seed % 2 == 0});
        Diagnostics diagnostics;
        retime_clip(dense, 0, {.bake_fps = 300}, diagnostics);
        const float tolerance = model_size(dense) * (seed < 6 ? 0.002f : 0.1f);
        Scene reduced = dense;
        CHECK(reduce_clip(reduced, reduced.clips[0], tolerance).distance <= tolerance);
        CHECK(key_count(reduced.clips[0]) < key_count(dense.clips[0]) / 4);
        CHECK(last_tick(reduced.clips[0]) == last_tick(dense.clips[0]));

        Random random(seed);
        float worst = 0;
        for (int i = 0; i < 300; ++i) {
            const double seconds = random.unit() * seconds_of(dense.clips[0]);
            worst = std::max(
                worst, gap(positions_at(dense, 0, seconds), positions_at(reduced, 0, seconds)));
        }
        CHECK(worst <= tolerance);
    }
}

TEST_CASE("the tolerance holds between the keys of an arm that whirls") {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        Random random(seed);
        Scene whirling{
            .nodes = {{"shoulder"}, {"elbow", 0}, {.name = "hand", .parent = 1, .meshes = {0}}},
            .meshes = {{.positions = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}},
            .clips = {{.ticks_per_second = 1}}};
        for (Index node = 0; node < 3; ++node) {
            Track& track = whirling.clips[0].tracks.emplace_back(Track{.node = node});
            const Vec3 axis = glm::normalize(random_vector(random, 0.1f, 1));
            for (int key = 0; key <= 24; ++key) {
                const Quat turn = glm::angleAxis(0.7f * static_cast<float>(key), axis);
                track.rotation.push_back({1.0 * key, slerp(turn, random_rotation(random), 0.002f)});
                track.translation.push_back({1.0 * key, 1.0f + random_vector(random, 0, 0.01f)});
            }
        }
        constexpr float tolerance = 0.04f;
        Scene reduced = whirling;
        reduce_clip(reduced, reduced.clips[0], tolerance);
        CHECK(key_count(reduced.clips[0]) < key_count(whirling.clips[0]) * 3 / 4);

        float worst = 0;
        for (int i = 0; i < 1200; ++i)
            worst = std::max(worst, gap(positions_at(whirling, 0, i / 50.0),
                                        positions_at(reduced, 0, i / 50.0)));
        CHECK(worst <= tolerance);
        CHECK(worst > tolerance / 4);
    }
}

TEST_CASE("a wheel loses most of its matrix keys, whatever pairs are half a turn apart") {
    for (int start = 0; start < 360; start += 30) {
        Scene wheel{.nodes = {{.name = "wheel", .meshes = {0}}},
                    .meshes = {{.positions = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}},
                    .clips = {{.tracks = {{.node = 0}}}}};
        Clip& clip = wheel.clips[0];
        for (int key = 0; key <= 72; ++key) {
            const float angle = glm::radians(static_cast<float>(start - 10 * key));
            Mat4 matrix = glm::mat4_cast(glm::angleAxis(angle, Vec3(0, 1, 0)));
            for (int i = 0; i < 3; ++i) matrix[i] = glm::round(matrix[i] * 1e4f) / 1e4f;
            clip.tracks[0].matrix.push_back({1.0 * key, matrix});
        }
        CHECK(reduce_clip(wheel, clip, 0.01f).distance <= 0.01f);
        CHECK(key_count(clip) <= 7);
    }
}

TEST_CASE("a constant channel keeps one key, and the clip its length") {
    Scene scene{.nodes = {{"a"}, {"b", 0, Srt{.translation = {0, 1, 0}}}}};
    const Channel<Vec3> still{{0, Vec3(1)}, {5, Vec3(1)}, {9, Vec3(1)}};
    Clip clip{.tracks = {{"a", 0, still, {}, still}}};
    CHECK(reduce_clip(scene, clip, 0).distance == 0);
    CHECK(key_count(clip) == 3);
    CHECK(last_tick(clip) == 9);
}

TEST_CASE("the corpus's dense characters lose most of their keys at 0.1% of their size" *
          needs_corpus()) {
    std::size_t before = 0;
    std::size_t after = 0;
    for (const char* name : {"x/tiny_4anim/tiny_4anim.x", "x/Testwuson.X",
                             "x/mobs_sand_monster/mobs_sand_monster.x"}) {
        const Scene original = load(corpus_path(name));
        Scene scene = original;
        const float tolerance = model_size(scene) / 1000;
        for (Index clip = 0; clip < count_of(scene.clips); ++clip) {
            before += key_count(scene.clips[clip]);
            reduce_clip(scene, scene.clips[clip], tolerance);
            after += key_count(scene.clips[clip]);
            const double seconds = 0.437 * seconds_of(scene.clips[clip]);
            CHECK(gap(positions_at(scene, clip, seconds), positions_at(original, clip, seconds)) <=
                  tolerance);
        }
    }
    CHECK(after < before / 4);
}

}  // namespace rigmill::test
