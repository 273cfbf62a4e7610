#include "lib/anim/merge.h"

#include "lib/anim/deform.h"
#include "lib/anim/retime.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {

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

}  // namespace rigmill::test
