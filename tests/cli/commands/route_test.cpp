#include "formats/io.h"
#include "formats/syntax/images/images.h"
#include "lib/anim/pose.h"
#include "lib/render/scene_camera.h"
#include "lib/scene/hierarchy.h"
#include "tests/support/gltf_validator.h"
#include "tests/support/stage.h"
#include "tests/support/test.h"

namespace rigmill::test::route_command {
namespace {

struct RouteFolder : TempFolder {
    std::string routes =
        write("routes.obj", "o Way\nv 0 0 0\nv 4 0 0\nl 1 2\no Rail\nv 0 0 6\nv 4 0 6\nl 3 4\n");
    std::string dart = write("dart.obj", "o Dart\nv 1 0 0\nv 0 1 0\nv 0 -1 0\nf 1 2 3\n");

    RunResult route(const char* output, std::vector<std::string> flags) const {
        flags.insert(flags.begin(), {"route", routes, "-o", *this / output});
        return run(flags);
    }
};

Mat4 world_of(const Scene& scene, std::string_view node, double seconds) {
    const Clip& clip = scene.clips.at(0);
    return pose_at(scene, clip, seconds * clip.ticks_per_second).world[find_node(scene, node)];
}

}  // namespace

TEST_CASE("route refuses flags that make no sense, and names that are not there") {
    const RouteFolder folder;
    const auto refuses = [&](const std::vector<std::string>& flags, int code, const char* text) {
        const RunResult result = folder.route("out.glb", flags);
        CHECK(result.code == code);
        CHECK_MESSAGE(contains(result.err, text), result.err);
    };
    refuses({"--look-at", "Way"}, 2, "need --camera");
    refuses({"--camera", "Rail", "--look-at", "1,2"}, 2, "X,Y,Z");
    refuses({"--camera", "Rail", "--fov", "175"}, 2, "from 1 to 170");
    refuses({"--speed", "Way=fast"}, 2, "above 0, not 'fast'");
    refuses({"--tolerance", "0"}, 2, "above 0");
    refuses({"--follow", "Way=" + folder.dart, "--nose", "y"}, 2, "+x, -x, +z or -z");
    refuses({"--follow", folder.dart}, 1, "there are 2 routes, so name one");
    refuses({"--speed", "Wya=2"}, 1, "the routes are 'Way', 'Rail'");
    refuses({"--camera", "Rail", "--speed", "Way=2", "--seconds", "0.1", "--strict"}, 1,
            "nothing uses that route");
    CHECK(contains(run({"route", folder.dart, "-o", folder / "out.glb"}).err, "[no-routes]"));
    CHECK_FALSE(exists(folder.path() / "out.glb"));
}

TEST_CASE("route sends a model and a camera along the lines of an OBJ, into glTF and .X") {
    const RouteFolder folder;
    for (const char* output : {"out.glb", "out.x"}) {
        const RunResult result = folder.route(
            output, {"--follow", "way=" + folder.dart, "--camera", "Rail", "--look-at", "Way/Dart",
                     "--speed", "Rail=4", "--speed", "8", "--seconds", "0.75"});
        REQUIRE_MESSAGE(result.code == 0, result.err);
        const Scene scene = load(folder.path() / output);
        CHECK(seconds_of(scene.clips.at(0)) == doctest::Approx(0.75));
        CHECK(gap(world_of(scene, "Dart", 0.625)[3], Vec3(1, 0, 0)) < 1e-3f);
        CHECK(gap(world_of(scene, "Rail", 0.625)[3], Vec3(2.5f, 0, 6)) < 1e-3f);
        CHECK(gap(world_of(scene, "Rail", 0.625)[2], normalize(Vec3(1.5f, 0, 6))) < 1e-3f);
    }
}

TEST_CASE("route warns of a curve that is not made of lines") {
    RouteFolder folder;
    folder.routes = folder.write(
        "curve.obj", "v 0 0 0\nv 4 0 0\nl 1 2\ncstype bspline\ndeg 1\ncurv 0 1 1 2\nend\n");
    const RunResult result = folder.route("out.glb", {"--seconds", "0.1"});
    CHECK(result.code == 0);
    CHECK(contains(result.err, "only lines become routes"));
}

TEST_CASE("route is a step of a manifest, and takes shots from a file of their own") {
    const RouteFolder folder;
    folder.write("shots.json", R"({"version": 1, "shots": [
        {"seconds": 0.25, "camera": "Rail", "look-at": "Way"},
        {"seconds": 0.25, "camera": [3, 0, 4], "look-at": [3, 0, 0], "fov": 20}]})");
    const std::string manifest = folder.write("rigmill.json", R"({"version": 1, "jobs": [{
        "inputs": "routes.obj", "outputs": "film.glb",
        "steps": [{"step": "route", "follow": "Way=dart.obj", "shots": "shots.json"}]}]})");
    const RunResult result = run({"build", manifest});
    REQUIRE_MESSAGE(result.code == 0, result.err);
    const Scene film = load(folder.path() / "film.glb");
    CHECK(gap(world_of(film, "Camera", 0.3)[3], Vec3(3, 0, 4)) < 1e-5f);
    CHECK(film.clips[0].property_tracks.at(0).values.back().value.x == doctest::Approx(0.349066));
}

TEST_CASE("a scene's camera is found by any of its names, and has the pose's field of view") {
    Scene scene = stage();
    Diagnostics diagnostics;
    CHECK(error_of([&] { render::find_or_add_camera(scene, "eye", diagnostics); }).rule ==
          "unknown-camera");
    CHECK(render::find_or_add_camera(scene, "#0", diagnostics) == 0);
    CHECK(render::find_or_add_camera(scene, "CAMERA", diagnostics) == 0);
    CHECK(diagnostics.all().empty());
    CHECK(render::find_or_add_camera(scene, "screen", diagnostics) == 1);
    CHECK(finding(diagnostics, "unknown-camera"));

    for (const auto& [tick, fov] : {std::pair{3000, 1.0f}, {6000, 0.5f}}) {
        const Pose pose = pose_at(scene, scene.clips[0], tick);
        const Vec3 top_of_view = transform_point(pose.world[0], {0, 2 * std::tan(fov / 2), -2});
        const Vec4 seen =
            render::lens_of(scene, 0, pose, {40, 30}).world_to_clip * Vec4(top_of_view, 1);
        CHECK(gap(Vec3(seen.x, seen.y, 0) / seen.w, {0, 1, 0}) < 1e-5f);
    }
}

TEST_CASE("preview --camera shows what the camera sees") {
    const RouteFolder folder;
    const std::string shots = folder.write("shots.json", R"({"version": 1, "shots": [
        {"seconds": 0.1, "camera": [0, 0, 9], "look-at": [0, 0, 20]},
        {"seconds": 0.1, "camera": [0.3, 0, 9], "look-at": [0.3, 0, 0], "fov": 1}]})");
    REQUIRE(folder.route("film.glb", {"--shots", shots, "--scene", folder.dart}).code == 0);
    const auto preview = [&](const char* output, std::vector<std::string> flags) {
        flags.insert(flags.begin(),
                     {"preview", folder / "film.glb", "-o", folder / output, "--camera", "Camera",
                      "--size", "8x6", "--backend", "cpu", "--background", "black"});
        return run(flags);
    };
    const auto corner_at = [&](const char* seconds) {
        REQUIRE(preview("frame.png", {"--time", seconds}).code == 0);
        return decode_image(read_bytes(folder.path() / "frame.png")).at(0, 0)[0];
    };
    CHECK(preview("frame.png", {"--view", "top"}).code == 2);
    CHECK(corner_at("0.05") == 0);
    CHECK(corner_at("0.15") > 100);
    CHECK(contains(preview("sheet.png", {}).out, "a contact sheet"));
    CHECK(contains(preview("film.gif", {}).out, "5 frames of clip 'route'"));
    CHECK(contains(preview("still.gif", {"--rest"}).out, "one frame"));
}

TEST_CASE("the sample film is valid glTF" * needs_validator()) {
    const TempFolder folder;
    const RunResult result =
        run({"route", path_to_utf8(project_path("samples/route/patrol.json")), "--follow",
             "Patrol=" + path_to_utf8(project_path("samples/robot/robot.x")), "--scene",
             path_to_utf8(project_path("samples/route/yard.obj")), "-o", folder / "film.glb"});
    REQUIRE_MESSAGE(result.code == 0, result.err);
    check_with_validator(folder.path(), 1);
}

}  // namespace rigmill::test::route_command
