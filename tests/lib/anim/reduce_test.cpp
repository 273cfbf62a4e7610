#include "lib/anim/reduce.h"

#include "lib/anim/arrange.h"
#include "lib/anim/deform.h"
#include "lib/anim/merge.h"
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

TEST_CASE("merged clips move the model as they moved their own, whatever the spelling and rate") {
    const Scene whole = random_rig(1, {.clips = 2});
    Scene source = whole;
    source.clips.erase(source.clips.begin());
    source.clips[0].name = "clip0";
    change_rate(source.clips[0], 25);
    source.nodes[2].name = "BONE 2";
    source.clips[0].tracks.push_back({"tail", no_index, {{0, Vec3(1)}}});
    Scene model = whole;
    model.clips.pop_back();

    Diagnostics diagnostics;
    merge_clips(model, source, "file", diagnostics);
    CHECK(model.clips.at(1).name == "clip0_2");
    CHECK(finding(diagnostics, "track-without-node")->message.ends_with(": 'tail'"));
    CHECK(gap(positions_at(round_trip(model, "model.x"), 1, 0.3), positions_at(whole, 1, 0.3)) <
          1e-4);

    Scene stranger{.nodes = {{"other"}}};
    CHECK(error_of([&] { merge_clips(stranger, source, "file", diagnostics); }).rule ==
          "track-without-node");
}

TEST_CASE("a real pair of model and animation merges" * needs_corpus()) {
    const TempFolder folder;
    const RunResult result = run({"merge", path_to_utf8(corpus_path("x/SSR06/SSR06_model.x")),
                                  path_to_utf8(corpus_path("x/SSR06/wark.x")), "--source-tps", "30",
                                  "-o", folder / "both.x"});
    CHECK(result.code == 0);
    const Scene both = load(folder / "both.x");
    CHECK(seconds_of(both.clips.at(0)) == doctest::Approx(52 / 30.0));
    CHECK(gap(positions_at(both, 0, 0), positions_at(both, 0, 0.3)) > model_size(both) / 50);
}

TEST_CASE("clips are renamed, dropped, reordered and reversed by their old names") {
    const Scene rig = random_rig(2, {.clips = 3});
    Scene scene = rig;
    arrange_clips(scene, {.renames = {{"clip0", "clip2"}, {"#2", "back"}},
                          .dropped = {"clip1"},
                          .order = {"clip2"},
                          .reversed = {"clip2"}});
    REQUIRE(scene.clips.size() == 2);
    CHECK(scene.clips[0].name == "back");
    CHECK(scene.clips[1].name == "clip2");
    CHECK(gap(positions_at(scene, 0, 0.25), positions_at(rig, 2, seconds_of(rig.clips[2]) - 0.25)) <
          1e-4);
    CHECK(error_of([&] {
              arrange_clips(scene, {.renames = {{"#0", "clip2"}}});
          }).rule == "duplicate-clip");

    const TempFolder folder;
    const std::string robot = path_to_utf8(project_path("samples/robot/robot.x"));
    run({"split", robot, "--range", "a=0-9", "--range", "b=0-1", "--range", "c=0-2", "-o",
         folder / "a.x"});
    CHECK(run({"clips", folder / "a.x", "--keep", "a,c", "--order", "c", "--rename", "a=z", "-o",
               folder / "a.x"})
              .out.starts_with("clips: 'c', 'z'\n"));
    CHECK(contains(run({"reduce", folder / "a.x", "--tolerance", "100%", "-o", folder / "a.x"}).out,
                   "195 -> 32 keys"));
}

}  // namespace rigmill::test
