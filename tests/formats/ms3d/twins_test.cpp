#include <algorithm>

#include "lib/anim/deform.h"
#include "lib/mesh/nearest.h"
#include "lib/scene/axes.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/conversions.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

// The same model saved in two formats by other people's tools.
namespace rigmill::test {
namespace {

TEST_CASE("twins: makbot moves alike in 3DS and .X, frame for tick" * needs_corpus()) {
    for (const std::string name : {"mak_running", "mak_robotic"}) {
        const Scene a = load(corpus_path("3ds/makbot/" + name + ".3DS"));
        const Scene b = load(corpus_path("x/makbot/" + name + ".x"));
        const auto last = static_cast<int>(last_tick(a.clips.at(0)));
        CHECK(last == last_tick(b.clips.at(0)));
        float worst = 0;
        for (int frame = 0; frame <= last; frame += 1 + last / 50)
            worst = std::max(worst, pose_gap(a, frame, b, frame));
        CHECK(worst / model_size(a) < 1e-5f);
    }
}

TEST_CASE("twins: the .X pistol is the MS3D gun at a tenth, from frame 1" * needs_corpus()) {
    Scene gun = load(corpus_path("ms3d/gun/gun.ms3d"));
    const Scene pistol = load(corpus_path("x/pistol/pistol.x"));
    scale_scene(gun, 0.1f);

    // The pistol is another revision: its barrel is shorter, it does not recoil at frame 14,
    // and its joint also moves some vertices that the gun leaves behind.
    Channel<Vec3>& recoil = gun.clips.at(0).tracks.at(0).translation;
    CHECK(gap(recoil.at(1).value - recoil[0].value, {0, 0.028f, 0.21f}) < 1e-4f);
    recoil.resize(1);
    const auto shared_vertices = [](const std::vector<Vec3>& a, const std::vector<Vec3>& b) {
        const NearestPoints points(a);
        return std::ranges::count_if(b,
                                     [&](auto& p) { return points.nearest(p).distance < 1e-4f; });
    };
    CHECK(shared_vertices(positions_at_rest(gun), positions_at_rest(pistol)) == 88);
    for (int frame = 1; frame <= 60; ++frame) {
        const double seconds = (frame - 1) * 160 / pistol.clips.at(0).ticks_per_second;
        CHECK(shared_vertices(positions_at(gun, 0, frame / 24.0),
                              positions_at(pistol, 0, seconds)) >= 78);
    }
}

TEST_CASE("twins: the two jeeps differ by a shift" * needs_corpus()) {
    const Scene a = load(corpus_path("3ds/jeep1/jeep1.3ds"));
    Scene b = load(corpus_path("ms3d/jeep1/jeep1.ms3d"));
    for (Node& node : b.nodes) node.rest = Srt{.translation = {0, -0.015543f, -3.761202f}};
    CHECK(set_gap(positions_at_rest(a), positions_at_rest(b)) < 1e-5f);
    CHECK(signed_volume_of(triangles_of(a)) == doctest::Approx(signed_volume_of(triangles_of(b))));
}

}  // namespace
}  // namespace rigmill::test
