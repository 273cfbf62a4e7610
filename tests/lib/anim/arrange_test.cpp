#include "lib/anim/arrange.h"

#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {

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
}

}  // namespace rigmill::test
