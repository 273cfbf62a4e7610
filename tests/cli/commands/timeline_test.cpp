#include "formats/io.h"
#include "lib/anim/join.h"
#include "lib/anim/pose.h"
#include "lib/anim/split.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

const std::string robot_timeline = path_to_utf8(project_path("samples/robot/robot.x"));
const std::string robot_list = path_to_utf8(project_path("samples/robot/ranges.txt"));

std::string saved_as(const Scene& scene, const std::string& path) {
    Diagnostics diagnostics;
    write_scene(scene, path_from_utf8(path), diagnostics);
    return path;
}

}  // namespace

TEST_CASE("split --auto cuts as the list of cuts does") {
    const TempFolder folder;
    const RunResult found = run({"cuts", robot_timeline, "-o", folder / "list.txt", "--json"});
    CHECK(contains(found.out, R"("frames": 111)"));
    CHECK(contains(found.out, R"({"name": "clip1", "first": 31, "last": 47, "loops": true,)"));
    CHECK(contains(run({"cuts", robot_timeline, "--first-frame", "1"}).out, "32-48"));

    run({"split", robot_timeline, "--ranges", folder / "list.txt", "-o", folder / "a.x"});
    run({"split", robot_timeline, "--auto", "-o", folder / "b.x"});
    CHECK(load(folder / "a.x").clips.size() == 7);
    CHECK(read_bytes(folder / "a.x") == read_bytes(folder / "b.x"));
}

TEST_CASE("cuts goes by the names of frames where a file has them") {
    const TempFolder folder;
    Scene scene = random_rig(1, {.clips = 2, .frames = 6});
    scene.clips[0].name = "stand";
    scene.clips[1].name = "wave";
    const RunResult found = run({"cuts", saved_as(scene, folder / "a.md2"), "--json"});
    CHECK(contains(found.out, R"("name": "wave", "first": 7, "last": 13)"));
    CHECK(contains(found.out, R"("confidence": 1})"));
}

TEST_CASE("split takes open ends, tries without writing, and points to --auto") {
    const TempFolder folder;
    const RunResult tried = run({"split", robot_timeline, "--range", "a=31-", "--range", "b=90-end",
                                 "--dry-run", "--strict", "-o", folder / "out.x"});
    CHECK(tried.code == 0);
    CHECK(contains(tried.out, "31-110"));
    CHECK(contains(tried.out, "90-110"));
    CHECK(std::filesystem::is_empty(folder.path()));
    CHECK(contains(run({"split", robot_timeline, "--range", "a=200-", "--dry-run"}).err,
                   "(200 to the end) lies outside"));
    CHECK(run({"split", robot_timeline, "--range", "a=1-2"}).code == 2);
    CHECK(run({"split", robot_timeline, "--range", "a=1-2", "--auto", "--dry-run"}).code == 2);
    CHECK(contains(run({"split", robot_timeline, "-o", folder / "out.x"}).err, "--auto"));
}

TEST_CASE("preview counts frames as split does, and shows a timeline as its ranges") {
    const TempFolder folder;
    const auto picture = [&](std::vector<std::string> flags) {
        flags.insert(flags.begin(),
                     {"preview", robot_timeline, "--size", "24x24", "-o", folder / "a.png"});
        const RunResult result = run(flags);
        return result.code == 0 ? result.out + read_bytes(folder / "a.png") : result.err;
    };
    const std::string fifth_second = picture({"--time", "5"});
    CHECK((picture({"--frame", "75"}) == fifth_second));
    CHECK((picture({"--frame", "151", "--fps", "30", "--first-frame", "1"}) == fifth_second));
    CHECK((picture({"--frame", "50"}) != fifth_second));
    CHECK((picture({"--ranges", robot_list, "--clip", "wave", "--frame", "74"}) ==
           picture({"--ranges", robot_list, "--clip", "wave", "--time", "1"})));
    CHECK(contains(picture({"--ranges", robot_list, "--clip", "wave", "--frame", "3"}),
                   "starts at frame 59"));
    CHECK(contains(picture({"--auto"}), "a contact sheet of 7 clips"));
}

TEST_CASE("split gives back the clips that join laid end to end") {
    const TempFolder folder;
    Scene scene = random_rig(2, {.clips = 3, .scale_keys = false});
    scene.clips[1].ticks_per_second = 4000;  // Its keys lie between frames.
    const std::string clips = saved_as(scene, folder / "clips.glb");
    for (const std::string name : {"one.x", "one.glb", "one.ms3d"}) {
        CAPTURE(name);
        REQUIRE(run({"join", clips, "--gap", "3", "-o", folder / name}).code == 0);
        CHECK(load(folder / name).clips.size() == 1);
        const RunResult split = run({"split", folder / name, "--ranges", folder / "one.ranges.txt",
                                     "-o", folder / "back.glb"});
        REQUIRE(split.code == 0);
        CHECK_FALSE(contains(split.err, "one.ranges.txt"));
        const Scene back = load(folder / "back.glb");
        REQUIRE(back.clips.size() == 3);
        for (Index clip = 0; clip < 3; ++clip) {
            CHECK(back.clips[clip].name == scene.clips[clip].name);
            CHECK(seconds_of(back.clips[clip]) ==
                  doctest::Approx(seconds_of(scene.clips[clip])).epsilon(1e-3));
        }
        if (name != "one.ms3d")  // Which rounds weights.
            CHECK(run({"diff", clips, folder / "back.glb"}).code == 0);
    }
}

TEST_CASE("with --fps, a tick of a joined .X file is a frame") {
    const TempFolder folder;
    const std::string clips = saved_as(random_rig(3, {.clips = 2}), folder / "clips.x");
    const RunResult joined = run({"join", clips, "--fps", "25", "-o", folder / "one.x"});
    CHECK(contains(joined.out, "18-35"));
    const Clip timeline = load(folder / "one.x").clips.at(0);
    CHECK(timeline.ticks_per_second == 25);
    CHECK(last_tick(timeline) == 35);

    // A format that writes a list of its own gets the one of the clips.
    REQUIRE(run({"join", clips, "-o", folder / "frames.md2"}).code == 0);
    CHECK(contains(read_bytes(folder / "frames.ranges.txt"), "\"clip1\"\t21\t41\t30"));

    const std::string manifest = folder.write("rigmill.json", R"({"version": 1, "jobs": [
        {"inputs": "clips.x", "steps": ["join"], "outputs": "built.x"}]})");
    REQUIRE(run({"build", manifest}).code == 0);
    CHECK(contains(read_bytes(folder / "built.ranges.txt"), "\"clip1\"\t21\t41\t30"));
}

TEST_CASE("events and property tracks come through join and split") {
    Scene scene = random_rig(4, {.clips = 3});
    scene.cameras.push_back({.node = 0, .field_of_view = 0.5f});
    const AnimatedProperty zoom{AnimatedProperty::Kind::field_of_view, 0};
    scene.clips[0].property_tracks = {{zoom, {{0, {1, 0}}, {1600, {2, 0}}}, true}};
    scene.clips[2].property_tracks = {{zoom, {{0, {1, 0}}, {3200, {2, 0}}}}};
    scene.clips[1].events = {{320, "step"}};

    Diagnostics diagnostics;
    const std::vector<Range> places = join_into_timeline(scene, {}, diagnostics);
    split_clip(scene, places, {}, diagnostics);
    const auto angle = [&](Index clip, double frame) {
        return pose_at(scene, scene.clips[clip], frame).properties.at(0).value.x;
    };
    CHECK(angle(0, 9.5) == 1);
    CHECK(angle(0, 20) == 2);
    CHECK(angle(1, 20) == 0.5f);
    CHECK(angle(2, 10) == 1.5f);
    CHECK(scene.clips[1].events == std::vector<ClipEvent>{{2, "step"}});

    scene.clips.clear();
    CHECK(error_of([&] { join_into_timeline(scene, {}, diagnostics); }).rule == "no-animation");
}

}  // namespace rigmill::test
