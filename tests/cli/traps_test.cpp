// What other tools get wrong, where no format's own tests cover it.
#include <algorithm>

#include "lib/anim/pose.h"
#include "tests/formats/x/texts.h"
#include "tests/support/rigs.h"

namespace rigmill::test::traps {
namespace {

using x_texts::header;
using x_texts::moving_triangle;

TEST_CASE("matrix keys with a negative scale stay mirrored, between keys and as components") {
    const TempFolder folder;
    const std::string input =
        folder.write("in.x", header + "Frame F { " + x_texts::triangle +
                                 "} } AnimationSet S { Animation { {F} AnimationKey { 4; 2;"
                                 "0;16;-1,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,0,1;;,"
                                 "4800;16;-3,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,0,1;;; } } }");
    REQUIRE(run({"convert", input, "-o", folder / "out.glb"}).code == 0);
    for (const std::string& file : {input, folder / "out.glb"}) {
        const std::vector<Vec3> halfway = positions_at(load(file), 0, 0.5);
        CHECK(gap(std::ranges::min(halfway, {}, [](const Vec3& v) { return v.x; }), {-2, 0, -1}) <
              1e-5f);
    }
}

TEST_CASE("a range without a key gets its poses, and one that yields nothing is refused") {
    const TempFolder folder;
    const std::string input = folder.write("in.x", moving_triangle("9"));
    const auto split = [&](const char* range) {
        return run({"split", input, "--fps", "30", "--range", range, "-o", folder / "out.x"});
    };
    const RunResult beyond = split("Late=20-30");
    CHECK(beyond.code == 1);
    CHECK(contains(beyond.err, "'Late'"));
    CHECK_FALSE(std::filesystem::exists(folder / "out.x"));

    REQUIRE(split("Between=3-5").code == 0);
    const Scene cut = load(folder / "out.x");
    CHECK(pose_at(cut, cut.clips.at(0), 0).world[0][3].x == doctest::Approx(3));
}

}  // namespace
}  // namespace rigmill::test::traps
