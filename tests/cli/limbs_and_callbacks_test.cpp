#include "formats/side/act/read.h"
#include "formats/syntax/json/reader.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

std::string robot_file(const std::string& name) {
    return path_to_utf8(project_path("samples/robot/" + name));
}

std::vector<double> callback_ticks(const std::string& file, const std::string& set) {
    std::vector<double> ticks;
    for (const auto& list : act::read_callbacks(ini::Document(read_bytes(path_from_utf8(file)))))
        for (const action::Callback& callback : list.callbacks)
            if (list.set == set) ticks.push_back(callback.tick);
    return ticks;
}

void run_cleanly(const std::vector<std::string>& arguments) {
    const RunResult result = run(arguments);
    REQUIRE_MESSAGE(result.code == 0, (result.out + result.err));
}

}  // namespace

TEST_CASE("the sample's limb sets lint clean, and its actions put them together again") {
    const TempFolder out;
    const std::string robot = robot_file("robot.x");
    const std::string actions = robot_file("limbs.act");
    run_cleanly({"split", robot, "--ranges", robot_file("torso.txt"), "--nodes", "Spine",
                 "--keep-source", "-o", out / "torso.x"});
    run_cleanly({"split", out / "torso.x", "--clip", "Timeline", "--ranges", robot_file("legs.txt"),
                 "--except-nodes", "Spine", "--cbd", robot_file("robot.cbd"), "-o",
                 out / "limbs.x"});
    CHECK(callback_ticks(out / "limbs.cbd", "WalkLegs") == std::vector<double>{1280, 3840});
    run_cleanly({"lint", actions, out / "limbs.cbd", "--model", out / "limbs.x", "--tracks", "4",
                 "--root", robot_file(""), "--strict"});

    const RunResult played = run({"act", "play", actions, "--model", out / "limbs.x", "--at",
                                  "0=Walk", "--until", "1", "--json", "-o", out / "walk.x"});
    CHECK(json::parse(played.out).at("callbacks").elements().size() == 2);
    CHECK(gap(positions_at(load(out.path() / "walk.x"), 0, 0.4),
              positions_at(load(path_from_utf8(robot)), 0, 31.0 / 15 + 0.4)) < 1e-4);
}

TEST_CASE("split keeps the tracks of the nearest named subtree") {
    const TempFolder out;
    const auto split = [&](const std::string& kept, const std::string& left_out) {
        return run({"split", robot_file("robot.x"), "--range", "a=0-5", "--nodes", kept,
                    "--except-nodes", left_out, "-o", out / "a.x"});
    };
    REQUIRE(split("LeftThigh", "LeftFoot").code == 0);
    const Scene scene = load(out.path() / "a.x");
    std::vector<std::string> moved;
    for (const Track& track : scene.clips.at(0).tracks) moved.push_back(track.node_name);
    CHECK(moved == std::vector<std::string>{"LeftThigh", "LeftShin"});
    CHECK(contains(split("Spien", "Head").err, "Spine"));
    CHECK(contains(split("Robot", "Head").err, "[no-tracks]"));
}

TEST_CASE("retime moves callbacks to the same moments of the file that it writes") {
    const TempFolder out;
    const std::string callbacks =
        out.write("in.cbd", read_bytes(path_from_utf8(robot_file("robot.cbd"))));
    for (const char* flag : {"--speed", "--tps"}) {
        const bool is_speed = flag == std::string("--speed");
        run_cleanly({"retime", robot_file("robot.x"), flag, is_speed ? "3" : "1000", "--cbd",
                     callbacks, "-o", out / "new.x"});
        const double rate = load(out.path() / "new.x").clips.at(0).ticks_per_second;
        CHECK(callback_ticks(out / "new.cbd", "Timeline").at(0) / rate ==
              doctest::Approx(11200.0 / 4800 / (is_speed ? 3 : 1)));
    }
    CHECK(run({"retime", robot_file("robot.x"), "--speed", "2", "--cbd", callbacks, "-o",
               out / "in.x"})
              .code == 2);
}

}  // namespace rigmill::test
