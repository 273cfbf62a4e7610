#include "formats/io.h"
#include "formats/registry.h"
#include "lib/anim/pose.h"
#include "lib/compare/compare.h"
#include "lib/scene/hierarchy.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/gltf_validator.h"
#include "tests/support/stage.h"
#include "tests/support/test.h"

// Steps, moving textures, fields of view and events through each command and each writer.
namespace rigmill::test {
namespace {

std::string write_stage(const TempFolder& folder, const Scene& scene = stage()) {
    Diagnostics diagnostics;
    write_scene(scene, folder.path() / "stage.glb", diagnostics);
    CHECK_FALSE(diagnostics.has_warnings());
    return folder / "stage.glb";
}

/// Runs the command on the stage, which must give no warning.
Scene edited_stage(const TempFolder& folder, std::vector<std::string> arguments,
                   const std::string& output = "out.glb") {
    arguments.insert(arguments.begin() + 1,
                     {folder / "stage.glb", "--strict", "-o", folder / output});
    const RunResult result = run(arguments);
    CAPTURE(result.err);
    REQUIRE(result.code == 0);
    return load(path_from_utf8(folder / output));
}

}  // namespace

TEST_CASE("steps, properties and events survive every command that edits") {
    const TempFolder folder;
    const std::string stage_file = write_stage(folder);
    const std::vector<std::string> commands[] = {
        {"convert", "--flip-winding"},     {"split", "--range", "all=0-60"},
        {"retime", "--tps", "30"},         {"retime", "--bake-fps", "10"},
        {"keys", "--to", "matrix"},        {"reduce", "--tolerance", "0.01"},
        {"clips", "--rename", "show=play"}};
    for (const std::vector<std::string>& command : commands) {
        CAPTURE(command[1]);
        check_show(edited_stage(folder, command, command[1].substr(2) + ".glb"), 0);
    }
    check_show(edited_stage(folder, {"retime", "--speed", "0.1"}), 0, 0.1);
    check_show(edited_stage(folder, {"retime", "--source-tps", "48"}), 0, 0.01);
    check_show(edited_stage(folder, {"merge", stage_file}, "merged.gltf"), 1);

    const Scene posed = edited_stage(folder, {"pose", "--time", "1.25"});
    CHECK(posed.materials.at(0).maps.at(0).offset == Vec2(0, -2.5f));
    CHECK(posed.cameras.at(0).field_of_view == 0.5f);
    if (has_validator()) check_with_validator(folder.path(), std::size(commands) + 3);
}

TEST_CASE("each writer keeps steps, properties and events, or warns") {
    std::vector<std::string> extensions{"dae", "fbx"};
    if (!has_assimp) extensions.clear();
    for (const Format& format : own_formats())
        if (format.write) extensions.push_back(format.extensions.front());

    for (const std::string& extension : extensions) {
        CAPTURE(extension);
        const TempFolder folder;
        const RunResult result =
            run({"convert", write_stage(folder), "-o", folder / ("a." + extension)});
        REQUIRE(result.code == 0);
        const Scene copy = load(folder.path() / ("a." + extension));
        if (extension == "gltf") {
            check_show(copy, 0);
            continue;
        }
        if (extension == "x")
            CHECK(copy.clips.at(0).property_tracks.at(0).values.back().value == Vec2(0, -4));
        else if (extension == "md3")
            CHECK(contains(read_bytes(folder.path() / "a.shader"), "tcMod scroll 0 -2"));
        else
            CHECK(contains(result.err, "dropped moving textures and fields of view"));
        if (copy.cameras.empty()) CHECK(contains(result.err, "dropped cameras"));
        CHECK(contains(result.err, "dropped the events of clips"));
        if (contains(result.err, "dropped node animation") ||
            contains(result.err, "dropped the sharpness"))
            continue;
        const Clip& clip = copy.clips.at(0);
        const Index camera = find_node(copy, "camera");
        for (const double seconds : {0.499, 0.501})
            CHECK(pose_at(copy, clip, seconds * clip.ticks_per_second).world[camera][3].x ==
                  doctest::Approx(seconds < 0.5 ? 0 : 5));
    }
}

TEST_CASE(".X holds a step until the tick before it, and warns if that can be seen") {
    const TempFolder folder;
    const std::string file = write_stage(folder);
    CHECK_FALSE(
        contains(run({"retime", file, "--tps", "1000", "-o", folder / "a.x"}).err, "sharpness"));
    const RunResult coarse = run({"retime", file, "--tps", "30", "-o", folder / "a.x"});
    CHECK(contains(coarse.err, "sharpness"));
    CHECK_FALSE(contains(coarse.err, "keys-collide"));
    const Clip clip = load(folder.path() / "a.x").clips.at(0);
    CHECK(clip.ticks_per_second == 30);
    CHECK(key_ticks(clip.tracks.at(0)) == std::vector<double>{0, 14, 15, 44, 45});
}

TEST_CASE("a clip that is merged into a glTF file gives the map that it moves a transform") {
    const TempFolder folder;
    const TempFolder other;
    Scene still = stage();
    still.clips.clear();
    write_stage(folder, still);
    check_show(edited_stage(folder, {"merge", write_stage(other)}, "a.gltf"), 0);
    const std::string text = read_bytes(folder.path() / "a.gltf");
    CHECK(contains(text, "\"KHR_texture_transform\": {"));
    CHECK(contains(text,
                   "\"/materials/0/pbrMetallicRoughness/baseColorTexture/extensions/"
                   "KHR_texture_transform/offset\""));
    CHECK(contains(text, "\"/cameras/0/perspective/yfov\""));
    CHECK_FALSE(contains(text, "extensionsRequired"));
}

TEST_CASE("glTF keeps turning and zooming textures, and stepped morphs") {
    using enum AnimatedProperty::Kind;
    Scene scene = stage();
    scene.meshes[0].targets = {{"flat", std::vector<Vec3>(3, Vec3(0))}};
    Clip& clip = scene.clips[0];
    clip.morph_tracks = {{0, {{0, {}}, {99, {}}, {100, {{0, 1}}}}, true}};
    clip.property_tracks = {{{uv_rotation, 0}, {{0, {0, 0}}, {4800, {7, 0}}}},
                            {{uv_scale, 0}, {{0, {1, 1}}, {4800, {0.5f, 2}}}, true}};
    const Clip copy = round_trip(scene, "a.glb").clips.at(0);
    CHECK(copy.morph_tracks == clip.morph_tracks);
    CHECK(copy.property_tracks == clip.property_tracks);
}

TEST_CASE("a glow that goes through a moving texture moves with it in glTF") {
    Scene scene = stage();
    scene.materials[0].emissive = Vec3(0.5f);
    const Scene copy = round_trip(scene, "a.glb");
    const std::vector<PropertyTrack>& tracks = copy.clips.at(0).property_tracks;
    REQUIRE(tracks.size() == 3);
    CHECK(tracks[0].property.map == TextureMap::Role::emissive);
    CHECK(tracks[1].property.map == TextureMap::Role::diffuse);
    CHECK(tracks[0].values == tracks[1].values);
}

TEST_CASE("a pointer that no clip can hold is named when it is lost, and a wrong one is refused") {
    const TempFolder folder;
    write_stage(folder);
    edited_stage(folder, {"convert"}, "a.gltf");
    const std::string text = read_bytes(folder.path() / "a.gltf");
    const auto pointing_at = [&](std::string_view target) {
        return folder.write("b.gltf", replaced_all(text, "/cameras/0/perspective/yfov", target));
    };
    const RunResult result = run({"retime", pointing_at("/cameras/0/perspective/znear"), "--speed",
                                  "2", "-o", folder / "c.glb"});
    CHECK(result.code == 0);
    CHECK(contains(result.err, "the animation of properties other than"));

    // The field of view's keys have one number each, where a translation needs three.
    CHECK(contains(run({"info", pointing_at("/nodes/1/translation")}).err, "error"));
}

TEST_CASE("info counts properties and events, and diff sees them change") {
    const TempFolder folder;
    const std::string file = write_stage(folder);
    CHECK(contains(run({"info", file, "--json"}).out, "\"property_tracks\": 2"));
    CHECK(contains(run({"info", file}).out, "events"));
    edited_stage(folder, {"retime", "--tps", "30"});
    CHECK(run({"diff", file, folder / "out.glb"}).code == 0);

    void (*const changes[])(Clip&) = {
        [](Clip& clip) { clip.events[0].tick += 48; },
        [](Clip& clip) { clip.events[0].data.pop_back(); },
        [](Clip& clip) { clip.property_tracks[0].values[1].value.x = 0.01f; },
        [](Clip& clip) { clip.property_tracks[1].stepped = false; },
        [](Clip& clip) { clip.property_tracks.pop_back(); }};
    for (const auto change : changes) {
        Scene changed = stage();
        change(changed.clips[0]);
        CHECK(compare_scenes(stage(), changed).differences.size() == 1);
    }
}

TEST_CASE("callbacks fit the names and ticks of an .X file, and stay out of the model") {
    const TempFolder folder;
    Scene scene = stage();
    scene.clips[0] = {.name = "a b",
                      .ticks_per_second = 30,
                      .tracks = {{.node = 1, .translation = {{0, Vec3(0)}, {3, Vec3(1)}}}}};
    const std::string file = write_stage(folder, scene);
    const std::string callbacks = folder.write(
        "in.cbd", "[a b]\nCallbackCount=1\nCallback[0].Ticks=2\nCallback[0].Action=A\n");

    // Half a tick needs twice the rate in .X, but not in glTF.
    for (const std::string name : {"a.x", "b.glb"})
        CHECK(run({"retime", file, "--speed", "2", "--cbd", callbacks, "-o", folder / name}).code ==
              0);
    const Clip written = load(folder.path() / "a.x").clips.at(0);
    CHECK(written.name == "a_b");
    CHECK(written.ticks_per_second == 60);
    CHECK(read_bytes(folder.path() / "a.cbd")
              .starts_with("[a_b]\nCallbackCount=1\nCallback[0].Ticks=2\n"));
    CHECK(read_bytes(folder.path() / "b.cbd")
              .starts_with("[a b]\nCallbackCount=1\nCallback[0].Ticks=1\n"));
    CHECK(load(folder.path() / "b.glb").clips.at(0).events.empty());
}

}  // namespace rigmill::test
