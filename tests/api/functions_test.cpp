// Written against release 0.1.0, as a user's program would be. If this fails, mend the library:
// never change the test. A later release adds files of its own beside it.
#include <cmath>
#include <filesystem>
#include <random>
#include <string>
#include <vector>

#include <doctest/doctest.h>
#include <rigmill/rigmill.h>

namespace released_functions {

using namespace rigmill;

/// A triangle that slides from x = 0 to x = 30 in one second.
Scene slider() {
    Scene scene;
    scene.meshes.push_back({"shape", {{0, 0, 0}, {3, 0, 0}, {0, 4, 0}}, {0, 1, 2}, {3}});
    scene.nodes.push_back({"slider", no_index, Srt{}, {0}});
    const Channel<Vec3> slide{{0, Vec3(0)}, {15, Vec3(15, 0, 0)}, {30, Vec3(30, 0, 0)}};
    scene.clips.push_back({"slide", 30, false, 1, Playback::loop, {{"slider", 0, {}, {}, slide}}});
    return scene;
}

float x_at(const Scene& scene, Index clip, double seconds) {
    const Clip& played = scene.clips.at(clip);
    const Pose pose = pose_at(scene, played, seconds * played.ticks_per_second);
    return std::round(posed_positions(scene, mesh_instances(scene).at(0), pose).at(0).x * 100) /
           100;
}

TEST_CASE("0.1.0: files") {
    Diagnostics diagnostics;
    const std::vector<OutputFile> files = encode_scene(slider(), "a.glb", diagnostics);
    const Scene decoded = decode_scene(files.at(0).bytes, files[0].path, diagnostics);
    CHECK(x_at(decoded, 0, 0.5) == 15);
    CHECK(compare_scenes(slider(), decoded).alike());
    CHECK_FALSE(diagnostics.has_warnings());

    const Path folder = std::filesystem::temp_directory_path() /
                        ("rigmill-api-" + std::to_string(std::random_device()()));
    write_scene(slider(), folder / "a.x", diagnostics, {XEncoding::bin});
    const Scene read = read_scene(folder / "a.x", diagnostics, ReadOptions{});
    CHECK(read.source.encoding == "bin");
    CHECK(x_at(read, 0, 0.5) == 15);

    write_scene(slider(), folder / "a.iwf", diagnostics);
    const BakedLevel level = bake_level(folder / "a.iwf", diagnostics);
    CHECK(mesh_instances(level.scene).size() == 1);
    CHECK(bake_level(folder / "a.iwf", diagnostics, BakeOptions{}).trees.empty());
    std::filesystem::remove_all(folder);
}

TEST_CASE("0.1.0: errors and diagnostics") {
    Diagnostics diagnostics;
    diagnostics.note("a", at_offset(1), "note");
    diagnostics.about("file", [&] { diagnostics.warn("b", at_line(2, 3), "warning", "hint"); });
    diagnostics.add({"c", Level::error});
    REQUIRE(diagnostics.all().size() == 3);
    CHECK(rigmill::to_string(diagnostics.all()[1].where) == "file:2:3");
    CHECK(std::string(to_string(diagnostics.all()[1].level)) == "warning");

    CHECK_THROWS_AS(find_clip(slider(), "absent"), Error);
    CHECK_THROWS_AS(Limits{1}.check_bytes(2, "it"), Error);
    const Error error("rule", {}, "message", "hint", Fault::usage);
    CHECK(error.diagnostic().rule == "rule");
    CHECK(error.fault() == Fault::usage);
    CHECK(std::string(error.what()) == "message");
}

TEST_CASE("0.1.0: scenes and poses") {
    Scene scene = slider();
    CHECK(broken_invariants(scene) == std::vector<std::string>{});
    CHECK(find_clip(scene, "slide") == 0);
    CHECK(seconds_of(scene.clips[0]) == 1);
    CHECK(model_size(scene) == 5);
    CHECK(rest_pose(scene).world.at(0) == to_matrix(scene.nodes[0].rest));

    adjust(scene, {2});
    const Comparison comparison = compare_scenes(slider(), scene, 0.5f);
    CHECK(comparison.worst.distance > 1);

    const Pose pose = pose_at(scene, scene.clips[0], 15);
    CHECK(posed_mesh(scene, {0, 0}, pose).positions.at(1) == Vec3(36, 0, 0));
    freeze_pose(scene, pose);
    CHECK(scene.clips.empty());
    CHECK(to_srt(scene.nodes[0].rest).translation == Vec3(30, 0, 0));

    scene.nodes[0].parent = 7;
    CHECK(broken_invariants(scene).size() == 1);
}

TEST_CASE("0.1.0: edits of clips") {
    Scene scene = slider();
    Diagnostics diagnostics;
    CHECK(reduce_clip(scene, scene.clips[0], 0.01f).distance <= 0.01f);
    CHECK(scene.clips[0].tracks[0].translation.size() == 2);

    const ranges::RangeList list = ranges::read_range_list("out 0-9\non 10-30\n", western_codepage,
                                                           ranges::PlayerPart::whole, diagnostics);
    CHECK(split_clip(scene, list.ranges, {}, diagnostics).cuts.size() == 2);
    CHECK(x_at(scene, 1, 0) == 10);

    retime_clip(scene, 1, {2}, diagnostics);
    CHECK(x_at(scene, 1, 0.1) == 16);
    CHECK(change_key_form(scene, KeyForm::matrix, diagnostics) == 2);
    merge_clips(scene, slider(), "unnamed", diagnostics);
    arrange_clips(scene, {{{"slide", "back"}}, {"out"}, {}, {"slide"}, {"slide"}});
    CHECK(find_clip(scene, "back") == 0);
    CHECK(x_at(scene, 0, 0.2) == 24);
}

TEST_CASE("0.1.0: actions") {
    using namespace rigmill::action;
    const ini::Document file(
        "[General]\nActionCount=1\n[Action1]\nName=Go\nDefinitionCount=1\n"
        "Definition[0].SetName=slide\n");
    const ini::Document sounds(
        "[slide]\nCallbackCount=1\nCallback[0].Ticks=6\nCallback[0].Action=A\n", western_codepage);
    CHECK(file.lines().at(1).value == "1");
    CHECK(file.line_end() == "\n");
    CHECK_FALSE(file.storage().is_utf16());
    CHECK(file.decode(file.encode("Go")) == "Go");
    CHECK(file.locate(file.lines()[1], file.lines()[1].value).column == 13);
    CHECK(file.write({{file.lines()[0].name, "X"}}).starts_with("[X]"));
    CHECK(file.write({}, file.storage()) == file.write());

    const Scene scene = slider();
    const std::vector<Action> actions = act::read_actions(file);
    const std::vector<SetCallbacks> callbacks = act::read_callbacks(sounds);
    Player player(scene, actions, callbacks);
    player.apply(find_action(actions, "go"));
    CHECK(player.advance(0.5).at(0).callback->action == "A");
    CHECK(player.current_action() == 0);
    CHECK(player.peak_tracks() == 1);
    CHECK(player.use_of(0).definition->set == "slide");

    BlendedPose blended(scene);
    blended.blend(player.mixer().layers(), player.mixer().priority_blend());
    CHECK(blended.node(0).translation.x == 15);
    CHECK(blended.morphs(0).empty());
    CHECK(blended.pose().world.at(0)[3].x == 15);
}

TEST_CASE("0.1.0: the mixer") {
    using namespace rigmill::action;
    const Scene scene = slider();
    const AnimationSet set(scene.clips[0], {{15, "A"}});
    CHECK(&set.clip() == scene.clips.data());
    CHECK(set.callbacks().size() == 1);
    CHECK(set.period() == 1);
    CHECK(set.periodic_position(1.25) == 0.25);
    CHECK(set.next_callback(0.75).value_or(AnimationSet::Occurrence{}).position == 1.5);
    CHECK(set.occurrence(2).value_or(AnimationSet::Occurrence{}).position == 2.5);
    CHECK(animation_sets(scene).size() == 1);

    Mixer mixer;
    mixer.set_track(0, {&set, true});
    mixer.set_priority_blend(0.5);
    const Mixer::EventHandle handle = mixer.schedule({Event::Kind::weight, 0, 0.25, 2});
    CHECK(mixer.pending(handle)->value == 0.25);
    CHECK(mixer.next_event_time() == 2.0);
    mixer.cancel(handle);
    mixer.cancel_track_events(0);
    CHECK(mixer.advance(0.75).size() == 1);
    CHECK(mixer.time() == 0.75);
    CHECK(mixer.track_count() == 1);
    CHECK(mixer.track(0).position == 0.75);
    mixer.reset_time();
    CHECK(mixer.time() == 0);
}

}  // namespace released_functions
