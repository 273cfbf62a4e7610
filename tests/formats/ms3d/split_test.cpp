#include "formats/io.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/conversions.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

TEST_CASE("the range list beside an MS3D or 3DS file gives the clips back") {
    Scene scene = rigid_rig(2, false);
    scene.clips = random_rig(2, {.clips = 3, .scale_keys = false}).clips;
    for (Clip& clip : scene.clips) clip.ticks_per_second = 4000;
    scene.clips[1].playback = Playback::loop;

    for (const std::string name : {"rig.ms3d", "rig.3ds"}) {
        CAPTURE(name);
        const TempFolder folder;
        Diagnostics ignored;
        write_scene(scene, folder.path() / name, ignored);
        const RunResult result = run({"split", folder / name, "-o", folder / "clips.x", "--ranges",
                                      folder / "rig.ranges.txt"});
        REQUIRE_MESSAGE(result.code == 0, result.err);

        const Scene back = load(folder.path() / "clips.x");
        REQUIRE(back.clips.size() == 3);
        for (Index clip = 0; clip < 3; ++clip) {
            CHECK(back.clips[clip].name == scene.clips[clip].name);
            CHECK(seconds_of(back.clips[clip]) == doctest::Approx(0.8));
            for (const double seconds : {0.0, 0.33, 0.8})
                CHECK(set_gap(positions_at(back, clip, seconds),
                              positions_at(scene, clip, seconds)) < 1e-3f);
        }
    }
}

TEST_CASE("the ninja splits by its author's range file into 20 named clips" * needs_corpus()) {
    const Path model = corpus_path("ms3d/ninja/ninja.ms3d");
    const Path list = corpus_path("ms3d/ninja/ninja animation ranges.txt");
    const Scene whole = load(model);
    struct Expected {
        Index clip;
        const char* name;
        double first;
        double last;
    };
    for (const char* name : {"ninja.x", "ninja.glb"}) {
        CAPTURE(name);
        const TempFolder folder;
        const RunResult result = run(
            {"split", path_to_utf8(model), "-o", folder / name, "--ranges", path_to_utf8(list)});
        REQUIRE_MESSAGE(result.code == 0, result.err);

        const Scene cut = load(folder.path() / name);
        REQUIRE(cut.clips.size() == 20);
        for (const Expected& e : {Expected{0, "Walk", 1, 14}, Expected{13, "Backflip", 146, 158},
                                  Expected{19, "Idle_3", 251, 300}}) {
            CHECK(cut.clips[e.clip].name.starts_with(e.name));
            CHECK(seconds_of(cut.clips[e.clip]) == doctest::Approx((e.last - e.first) / 25));
            for (const double frame : {e.first, e.first + 4.5, e.last})
                CHECK(set_gap(positions_at(cut, e.clip, (frame - e.first) / 25),
                              positions_at(whole, 0, frame / 25)) < 1e-3f);
        }
    }
}

}  // namespace
}  // namespace rigmill::test
