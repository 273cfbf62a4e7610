#include <numbers>

#include <glm/geometric.hpp>

#include "lib/core/random.h"
#include "lib/uv/atlas.h"
#include "lib/uv/tracks.h"
#include "tests/lib/render/scenes.h"
#include "tests/support/stage.h"
#include "tests/support/test.h"

namespace rigmill::test {

TEST_CASE("a placement scales, then turns, then offsets, as glTF's does") {
    const UvPlacement placement{{0.25f, 0}, std::numbers::pi_v<float> / 2, {2, 3}};
    CHECK(glm::distance(placement({1, 1}), Vec2(3.25f, -2)) < 1e-6f);
}

TEST_CASE("a scroll loops after whole repeats, at very nearly the speed asked for") {
    Diagnostics diagnostics;
    const uv::Loop falls = uv::scrolling({0, -2}, 1, diagnostics);
    CHECK(falls.seconds == 0.5);
    CHECK(falls.shift == Vec2(0, -1));
    CHECK(uv::scrolling({0.1f, 0.25f}, 1, diagnostics).shift == Vec2(2, 5));
    CHECK(uv::scrolling({1, 0}, 2, diagnostics).seconds == 2);
    CHECK(diagnostics.all().empty());

    Random random(3);
    for (int i = 0; i < 50; ++i) {
        const Vec2 rate(random.unit() - 0.5f, random.unit() * 4 - 2);
        const uv::Loop loop = uv::scrolling(rate, 1, diagnostics);
        CHECK(loop.shift == glm::round(loop.shift));
        CHECK(glm::distance(loop.shift / float(loop.seconds), rate) < 0.0051f * glm::length(rate));
    }
    CHECK(finding(diagnostics, "loop-speed"));
}

TEST_CASE("a loop fits a clip if that changes its speed by little, and otherwise warns") {
    const Clip two_seconds = stage().clips[0];
    Diagnostics diagnostics;
    CHECK(uv::run_through(two_seconds, {0.52}, diagnostics).loops == 4);
    CHECK_FALSE(diagnostics.has_warnings());
    const uv::Run partial = uv::run_through(two_seconds, {1.6}, diagnostics);
    CHECK(partial.loops == 1.25);
    CHECK(diagnostics.has_warnings());
    CHECK(uv::frame_steps(partial, 2, {}) ==
          Channel<Index>{{0, 0}, {3840, 1}, {7680, 0}, {9600, 0}});
}

TEST_CASE("a spin keeps the middle of the image in place, wherever the map rests") {
    Scene scene = textured_square();
    TextureMap& map = scene.materials[0].maps[0];
    map.scale = {2, 4};
    map.offset = {0.1f, 0.3f};
    Clip clip;
    uv::add_glide(scene, clip, 0, uv::spinning(90), {120});
    const UvMotion motion = uv_motions(scene, clip).at(0);
    for (int tick = 0; tick <= 120; ++tick)
        CHECK(glm::distance(motion.at(tick)({0.2f, 0.05f}), Vec2(0.5f)) < 0.0007f);
    CHECK(motion.at(30).rotation == doctest::Approx(std::numbers::pi / 2));
}

TEST_CASE("motions that count from rest look up the same as before") {
    Random random(11);
    const auto pair = [&] { return Vec2(random.unit(), random.unit()) + 0.25f; };
    for (int i = 0; i < 20; ++i) {
        Scene scene = textured_square();
        TextureMap& map = scene.materials[0].maps[0];
        map = {.texture = 0, .scale = pair(), .offset = pair(), .rotation = random.unit()};
        const UvPlacement rest = placement_of(map);
        const UvMotion before{0, {}, i % 2 == 0, {{0, rest}, {10, {pair(), 3, rest.scale * 2.0f}}}};
        set_uv_motion(scene, scene.clips.emplace_back(), before);
        REQUIRE(count_uv_motions_from_rest(scene, 0));
        map = {.texture = 0};
        const UvMotion after = uv_motions(scene, scene.clips[0]).at(0);
        const Vec2 uv = pair();
        for (const double tick : {0.0, 3.3, 10.0})
            CHECK(glm::distance(after.at(tick)(rest(uv)), before.at(tick)(uv)) < 0.01f);
    }
}

TEST_CASE("an atlas shows each frame's own texel, also for UVs outside 0 to 1") {
    Random random(5);
    std::vector<Image> frames(7, Image(8, 4));
    for (Image& frame : frames)
        for (Rgba& texel : frame.pixels) texel = {std::uint8_t(random.below(256)), 0, 0, 255};
    Box uvs;
    uvs.add({-1.5f, -0.25f, 0});
    uvs.add({2, 1.25f, 0});
    Diagnostics diagnostics;
    const uv::Atlas atlas = uv::pack_atlas(frames, uvs, TextureMap::Wrap::repeat, diagnostics);
    REQUIRE(atlas.cells.size() == 7);
    for (int i = 0; i < 200; ++i) {
        const int x = int(random.below(28)) - 12;
        const int y = int(random.below(6)) - 1;
        const Vec2 at = atlas.cells[i % 7]((Vec2(x, y) + 0.5f) / Vec2(8, 4)) *
                        Vec2(atlas.image.width, atlas.image.height);
        CHECK(atlas.image.at(int(at.x), int(at.y)) == frames[i % 7].at((x + 16) % 8, (y + 4) % 4));
    }
    CHECK(diagnostics.all().empty());

    uvs.add({1000, 0, 0});
    CHECK(uv::pack_atlas(std::span(frames).first(2), uvs, {}, diagnostics).image.width <= 4096);
    CHECK(diagnostics.has_warnings());
    uvs.add({1e30f, 0, 0});
    CHECK(error_of([&] { uv::pack_atlas(frames, uvs, {}, diagnostics); }).rule == "format-limit");
}

TEST_CASE("a ready atlas is cut row by row, without its empty end") {
    Diagnostics diagnostics;
    const std::vector<Image> cells =
        uv::cut_atlas(quartered({red, green, blue, {}}), 2, 2, diagnostics);
    CHECK(cells == std::vector{Image(8, 8, red), Image(8, 8, green), Image(8, 8, blue)});
    CHECK(finding(diagnostics, "frames"));
    CHECK(error_of([&] { uv::cut_atlas(Image(2, 2), 3, 1, diagnostics); }).rule == "bad-image");
}

}  // namespace rigmill::test
