#include "lib/particles/bake.h"

#include <algorithm>

#include <glm/gtc/quaternion.hpp>

#include "lib/anim/sample.h"
#include "lib/core/checksum.h"
#include "lib/core/random.h"
#include "lib/particles/sprites.h"
#include "lib/scene/validate.h"
#include "tests/support/test.h"

namespace rigmill::test::particle_bakes {
namespace {

using particles::BakeOptions;

/// Ten a second go straight up at 1 unit a second, and live for one.
BakeOptions plain(double seconds) {
    return {.emitter = {.metre = 1},
            .environment = {.seconds = seconds, .gravity = Vec3(0), .drag = 0},
            .sprite = {"sprite.png"}};
}

Clip bake(const BakeOptions& options, Scene scene = {}) {
    Diagnostics diagnostics;
    scene.clips.push_back(bake_particles(scene, options, diagnostics).clip);
    CHECK(broken_invariants(scene).empty());
    return scene.clips.back();
}

std::vector<Srt> alive_at(const Clip& clip, double seconds) {
    std::vector<Srt> alive;
    for (const Track& track : clip.tracks) {
        const Srt srt = sample_srt(track, Srt(), seconds * clip.ticks_per_second);
        if (track.node_name.starts_with("particles") && srt.scale.x > 0) alive.push_back(srt);
    }
    std::ranges::sort(alive, {}, [](const Srt& srt) { return srt.translation.y; });
    return alive;
}

}  // namespace

TEST_CASE("an emitter with nothing to show, or too much, is refused") {
    BakeOptions options = plain(1);
    options.emitter.rate = 0;
    CHECK(error_of([&] { bake(options); }).rule == "no-particles");
    options.emitter.rate = 1e9;
    CHECK(error_of([&] { bake(options); }).rule == "limit");
    options.emitter.node = "chimney";
    CHECK(error_of([&] { bake(options); }).rule == "unknown-node");
}

TEST_CASE("rate times life particles are alive, no node streaks, and a loop has no seam") {
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        BakeOptions options = plain(1 + random.below(2));
        particles::Emitter& emitter = options.emitter;
        emitter.rate = 3 + random.below(6);
        emitter.life.least = emitter.life.most = random.between(0.2f, 2.2f);
        emitter.loops = seed % 2 == 0;
        options.environment.settle = emitter.life.most;
        options.environment.frames_per_second = 15;
        const Clip clip = bake(options);
        for (double time = 0; time <= seconds_of(clip); time += 0.125)
            CHECK(std::abs(count_of(alive_at(clip, time)) - emitter.rate * emitter.life.most) <= 1);

        // Even a game that keeps only the frames sees nothing move faster than it flies.
        float fastest = 0;
        for (const Track& track : clip.tracks) {
            for (double tick = 0; tick < last_tick(clip); tick += 320) {
                const Srt from = sample_srt(track, Srt(), tick);
                const Srt to = sample_srt(track, Srt(), tick + 320);
                if (from.scale.x + to.scale.x > 0)
                    fastest = std::max(fastest, 15 * gap(from.translation, to.translation));
            }
            if (!emitter.loops) continue;
            CHECK(track.scale.front().value == track.scale.back().value);
            CHECK(track.translation.front().value == track.translation.back().value);
        }
        CHECK(fastest == doctest::Approx(1).epsilon(1e-3));
    }
}

TEST_CASE("a particle falls and drifts as the formula says, at any frame rate") {
    BakeOptions options = plain(1);
    options.emitter = {.metre = 1,
                       .rate = 0,
                       .burst = 1,
                       .life = {2, 2},
                       .speed = {0, 0},
                       .size_over_life = {1, 3}};
    options.environment.gravity = Vec3(0, -9.8, 0);
    const Srt free = alive_at(bake(options), 1).at(0);
    CHECK(gap(free.translation, {0, -4.9, 0}) < 1e-5);
    CHECK(free.scale == Vec3(2));

    options.environment.drag = 2;
    options.environment.wind = {4.9, 0, 0};
    for (const double fps : {7, 60}) {
        options.environment.frames_per_second = fps;
        CHECK(gap(alive_at(bake(options), 1).at(0).translation, {2.78157, -2.78157, 0}) < 1e-4);
    }
}

TEST_CASE("particles stay out of colliders, and bounce or die there") {
    BakeOptions options = plain(2);
    options.emitter = {
        .metre = 1, .rate = 0, .burst = 1, .life = {2, 2}, .centre = {0, 4.9, 0}, .speed = {0, 0}};
    options.environment.gravity = Vec3(0, -9.8, 0);
    options.environment.floor = Environment::Floor::at_height;
    options.environment.bounce = 0.4;
    CHECK(alive_at(bake(options), 1.4).at(0).translation.y ==
          doctest::Approx(0.16 * 4.9).epsilon(0.01));
    options.emitter.dies_on_contact = true;
    CHECK(alive_at(bake(options), 1.1).empty());

    options.emitter = {.metre = 1, .burst = 5, .centre = {0, 1.2, 0}, .cone = 180};
    options.environment.seconds = 0.7;
    options.environment.colliders = {{.a = Vec3(0), .radius = 1}};
    float least = 1;
    for (const Track& track : bake(options).tracks)
        for (const Key<Vec3>& key : track.translation)
            least = std::min({least, key.value.y, length(key.value) - 1});
    CHECK(std::abs(least) < 1e-5);
}

TEST_CASE("particles are left behind by a moving node, and can face a camera") {
    Scene scene;
    const Quat turned = angleAxis(1.0f, Vec3(0, 1, 0));
    scene.nodes = {{"train", no_index, Srt{.rotation = angleAxis(2.0f, Vec3(1, 0, 0))}},
                   {"tripod", no_index, Srt{.rotation = turned}}};
    scene.cameras = {{"view", 1}};
    scene.clips = {
        {.tracks = {
             {.node_name = "train", .node = 0, .translation = {{0, Vec3(0)}, {30, {5, 0, 0}}}}}}};
    BakeOptions options = plain(0.9);
    options.emitter.node = "train";
    options.emitter.face = "view";
    const Clip clip = bake(options, scene);
    CHECK(clip.tracks[0].node_name == "train");
    const std::vector<Srt> alive = alive_at(clip, 0.85);
    REQUIRE(alive.size() == 9);
    for (const Srt& particle : alive) {
        const float age = particle.translation.y;
        CHECK(gap(particle.translation, {5 * (0.85f - age), age, 0}) < 1e-4);
        CHECK(gap(particle.rotation * Vec3(0, 0, 1), turned * Vec3(0, 0, 1)) < 1e-4);
    }
}

TEST_CASE("particles and their sprites are the same on every platform") {
    std::string bytes;
    const auto add = [&](const auto& value) {
        bytes.append(reinterpret_cast<const char*>(&value), sizeof(value));
    };
    for (const particles::Preset& preset : particles::presets()) {
        BakeOptions options{.emitter = preset.emitter,
                            .environment = {.seconds = 0.5,
                                            .wind = {1, 0, 0},
                                            .floor = Environment::Floor::at_height},
                            .sprite = {"sprite.png"}};
        options.emitter.rate = 6;
        options.emitter.loops = true;
        fill_defaults(preset, 1, options.emitter, options.environment);
        for (const Track& track : bake(options).tracks) {
            for (const Key<Vec3>& key : track.scale) add(key.value);
            for (const Key<Quat>& key : track.rotation) add(key.value);
            for (const Key<Vec3>& key : track.translation) add(key.value);
        }
        for (const Rgba& pixel : draw_sprite(preset.emitter.sprite).pixels) add(pixel);
    }
    CHECK(checksum_of(bytes) == 4928757934184584401u);
}

TEST_CASE("sprites are clear at their edges, and black becomes clear") {
    for (std::size_t i = 0; i < particles::sprite_names().size(); ++i) {
        const Image image = draw_sprite(static_cast<particles::Sprite>(i));
        CHECK(image.at(32, 32)[3] > 30);
        int edge = 0;
        for (int k = 0; k < 64; ++k)
            edge += image.at(k, 0)[3] + image.at(k, 63)[3] + image.at(0, k)[3] + image.at(63, k)[3];
        CHECK(edge == 0);
    }
    CHECK(particles::with_alpha_from_brightness({1, 1, {100, 50, 0, 255}}).pixels[0] ==
          Rgba{255, 127, 0, 100});
}

}  // namespace rigmill::test::particle_bakes
