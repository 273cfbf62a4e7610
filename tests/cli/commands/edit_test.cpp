#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

const std::string sample_robot = path_to_utf8(project_path("samples/robot/robot.x"));
const std::string robot_ranges = path_to_utf8(project_path("samples/robot/ranges.txt"));

}  // namespace

TEST_CASE("split shows what it understood, and info what came of it") {
    const TempFolder folder;
    const RunResult split = run({"split", sample_robot, "--ranges", robot_ranges, "--range",
                                 "one step=31-39", "-o", folder / "out.x"});
    CHECK(split.code == 0);
    CHECK(contains(split.out, "a frame is 320 ticks (15 frames a second)"));
    CHECK(contains(split.out, "31-47   9920-15040    1.067"));
    CHECK(contains(split.out, "from 'one step'"));
    CHECK(contains(
        run({"info", folder / "out.x", "--json"}).out,
        R"({"name": "idle", "seconds": 2, "ticks_per_second": 4800, "key_kind": "matrix", "keys": 465, "frames": 31, "fps": 15})"));
    CHECK(contains(run({"info", folder / "out.x", "--nodes"}).out, "\n    Spine\n      Head\n"));
}

TEST_CASE("keys and retime leave the motion alike, and diff exits with 1 when it is not") {
    const TempFolder folder;
    CHECK(contains(
        run({"keys", sample_robot, "--to", "srt", "--encoding", "bzip", "-o", folder / "a.x"}).out,
        "changed 15 of 15 tracks"));
    CHECK(run({"retime", folder / "a.x", "--tps", "30", "-o", folder / "a.x"}).code == 0);
    CHECK(read_bytes(folder / "a.x").starts_with("xof 0303bzip0032"));
    CHECK(run({"diff", sample_robot, folder / "a.x"}).code == 0);

    run({"retime", sample_robot, "--speed", "2", "-o", folder / "b.x"});
    const RunResult different = run({"diff", sample_robot, folder / "b.x", "--json"});
    CHECK(different.code == 1);
    CHECK(contains(different.out, R"("equal": false)"));
    CHECK(contains(run({"diff", sample_robot, folder / "b.x"}).out,
                   "lasts 7.333 s in the first model and 3.667 s"));
}

TEST_CASE("diff reports on its two models as if it had read them in turn") {
    const TempFolder folder;
    const std::string odd = "xof 0399txt 0032\nFrame F {}";
    const std::string first = folder.write("first.x", odd);
    const std::string second = folder.write("second.x", odd);
    const std::string broken = folder.write("broken.x", odd + " Frame {");

    const RunResult alike = run({"diff", first, second, "--skin", "red"});
    CHECK(alike.code == 0);
    CHECK(alike.err.find("first.x") < alike.err.find("second.x"));
    CHECK(contains(alike.err, "second.x:1: warning: version 0399"));
    CHECK(!contains(alike.err, "second.x: warning: --skin"));

    const RunResult second_fails = run({"diff", first, broken});
    CHECK(second_fails.code == 1);
    CHECK(second_fails.err.starts_with(first));
    CHECK(contains(second_fails.err, "broken.x:1: warning: version 0399"));
    CHECK(contains(second_fails.err, "[truncated]"));

    const RunResult both_fail = run({"diff", broken, folder / "missing.x"});
    CHECK(both_fail.code == 1);
    CHECK(!contains(both_fail.err, "missing.x"));
}

TEST_CASE("pose writes that moment, and the flags for axes and scale apply") {
    const TempFolder folder;
    CHECK(run({"pose", sample_robot, "--clip", "#0", "--time", "2.3", "--scale", "2", "--axes",
               "x,z,-y", "-o", folder / "p.x"})
              .code == 0);
    std::vector<Vec3> expected = positions_at(load(sample_robot), 0, 2.3);
    for (Vec3& p : expected) p = Vec3(p.x, p.z, -p.y) * 2.0f;
    CHECK(gap(positions_at_rest(load(folder / "p.x")), expected) < 1e-5);
    CHECK(contains(run({"pose", sample_robot, "--clip", "Timelin", "-o", folder / "p.x"}).err,
                   "did you mean 'Timeline'?"));
}

TEST_CASE("clips and reduce say what they left") {
    const TempFolder folder;
    run({"split", sample_robot, "--range", "a=0-9", "--range", "b=0-1", "--range", "c=0-2", "-o",
         folder / "a.x"});
    CHECK(run({"clips", folder / "a.x", "--keep", "a,c", "--order", "c", "--rename", "a=z", "-o",
               folder / "a.x"})
              .out.starts_with("clips: 'c', 'z'\n"));
    CHECK(contains(run({"reduce", folder / "a.x", "--tolerance", "100%", "-o", folder / "a.x"}).out,
                   "195 -> 32 keys"));
}

TEST_CASE("a failed run names the place, has the right exit code and leaves the old output") {
    const TempFolder folder;
    const std::string output = folder.write("out.x", "old");
    const auto check_failure = [&](const std::vector<std::string>& arguments, int code,
                                   const char* message) {
        const RunResult result = run(arguments);
        CHECK(result.code == code);
        CHECK_MESSAGE(contains(result.err, message), result.err);
        CHECK(result.out.empty());
        CHECK(read_bytes(output) == "old");
    };
    const std::string cut = folder.write("cut.x", "xof 0303txt 0032\nMesh {\n3;\n0.0;1.");
    const std::string list = folder.write("list.txt", "0-5 fine\n500-600 late\n");
    check_failure({"convert", cut, "-o", output}, 1, "cut.x:4:7: error: the file ends within Mesh");
    check_failure({"split", sample_robot, "--ranges", list, "-o", output}, 1,
                  "list.txt:2: error: the range 'late'");
    check_failure({"split", sample_robot, "--range", "a=0-999", "--strict", "-o", output}, 1,
                  "nothing was written");
    check_failure({"split", sample_robot, "--ranges", folder / "none.txt", "-o", output}, 2,
                  "none.txt: error: cannot read");
    check_failure({"split", sample_robot, "-o", output}, 2, "needs --ranges");
    check_failure({"convert", sample_robot, "-o", output + "/below.x"}, 2,
                  "below.x: error: cannot write");
    CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 3);
}

}  // namespace rigmill::test
