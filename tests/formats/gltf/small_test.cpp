// What the writer saves without loss: equal accessors, and channels that do nothing.
#include "lib/anim/frames.h"
#include "lib/compare/compare.h"
#include "lib/scene/adjust.h"
#include "tests/formats/gltf/gltf_file.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/conversions.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test::small_gltf {
namespace {

constexpr Vec3 rest_place(0, 2, 0);

// A triangle on an arm, whose hand is node 1.
Scene arm(std::vector<Clip> clips) {
    return {.nodes = {{.name = "arm"},
                      {.name = "hand",
                       .parent = 0,
                       .rest = Srt{.translation = rest_place},
                       .meshes = {0}}},
            .meshes = {{.positions = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}},
                        .corners = {0, 1, 2},
                        .face_sizes = {3}}},
            .clips = std::move(clips)};
}

Track hand_held_at(const Vec3& place, const std::vector<double>& ticks = {0, 5, 10}) {
    Track track{"hand", 1};
    for (const double tick : ticks) track.translation.push_back({tick, place});
    return track;
}

Track swinging_arm(const std::vector<double>& ticks = {0, 5, 10}) {
    Track track{"arm", 0};
    for (const double tick : ticks)
        track.rotation.push_back({tick, unit(Quat(10, 0, 0, static_cast<float>(tick)))});
    return track;
}

Json written(const Scene& scene) {
    Diagnostics ignored;
    return json_of(scene, ignored);
}

// 0 if the clip has no such channel.
int keys_of(const Json& json, int clip, int node, const char* path) {
    const Json& animation = json.at("animations").at(clip);
    for (const Json& channel : animation.at("channels")) {
        if (channel.at("target") != Json{{"node", node}, {"path", path}}) continue;
        const Json& sampler = animation.at("samplers").at(channel.at("sampler").get<int>());
        return json.at("accessors").at(sampler.at("input").get<int>()).at("count");
    }
    return 0;
}

// Some channels are at rest throughout, some are held elsewhere, and the others move.
Scene lazy_rig(std::uint64_t seed) {
    Scene scene = random_rig(seed, {.clips = 3});
    Random random(seed);
    for (Clip& clip : scene.clips) {
        if (seed % 2 == 1) clip.ticks_per_frame = 0;
        for (Track& track : clip.tracks) {
            const Srt rest = to_srt(scene.nodes[track.node].rest);
            const auto calm = [&](auto& keys, const auto& at_rest) {
                const std::uint64_t choice = random.bits() % (seed % 3 + 3);
                for (auto& key : keys)
                    if (choice < 3) key.value = choice == 0 ? keys.front().value : at_rest;
            };
            calm(track.scale, rest.scale);
            calm(track.rotation, rest.rotation);
            calm(track.translation, rest.translation);
        }
    }
    return scene;
}

}  // namespace

TEST_CASE("a channel stays in every clip if any clip takes it from its rest value") {
    const Json json = written(arm({{.tracks = {swinging_arm(), hand_held_at(rest_place)}},
                                   {.tracks = {swinging_arm(), hand_held_at({1, 2, 0})}},
                                   {.tracks = {swinging_arm()}}}));
    CHECK(keys_of(json, 0, 1, "translation") == 1);
    CHECK(keys_of(json, 1, 1, "translation") == 1);
    CHECK(keys_of(json, 2, 1, "translation") == 0);  // A clip for part of a body stays one.
    CHECK(keys_of(json, 0, 0, "rotation") == 3);
}

TEST_CASE("a channel at rest in every clip is left out, and is there again when we read it") {
    Scene scene = arm({{.tracks = {swinging_arm(), hand_held_at(rest_place)}}});
    CHECK(keys_of(written(scene), 0, 1, "translation") == 0);
    CHECK(written_as("glb", scene).scene.clips.at(0).tracks.at(1).translation ==
          Channel<Vec3>{{0, rest_place}});

    scene.meshes.clear();  // Now the clip is for some other model.
    scene.nodes[1].meshes.clear();
    CHECK(keys_of(written(scene), 0, 1, "translation") == 1);
}

TEST_CASE("a list of resting channels that another program has outdated changes no pose") {
    GltfFile file;
    file.animate("scale", "LINEAR", {1}, file.floats("VEC3", 1, {2, 2, 2}));
    Json& lists = file.json["animations"][0]["extras"]["rigmill"]["atRest"];
    lists = {{"scale", {0}}, {"translation", {7}}};
    const Track track = file.scene().clips.at(0).tracks.at(0);
    CHECK(track.scale == Channel<Vec3>{{4800, Vec3(2)}});
    CHECK(track.translation.empty());

    lists["rotation"] = {"hip"};
    CHECK(contains(error_of([&] { file.scene(); }).message, "/extras/rigmill/atRest/rotation/0"));
}

TEST_CASE("noise is no motion, but a small motion between equal ends is") {
    Track hand = hand_held_at({1, 2, 0});
    hand.translation[1].value.x = std::nextafter(1.0f, 2.0f);
    CHECK(keys_of(written(arm({{.tracks = {swinging_arm(), hand}}})), 0, 1, "translation") == 1);
    hand.translation[1].value.x = 1.00001f;
    CHECK(keys_of(written(arm({{.tracks = {swinging_arm(), hand}}})), 0, 1, "translation") == 3);

    hand = hand_held_at({50'000, 2, 0});  // Far from the origin, it still bobs.
    hand.translation[1].value.y = 2.001f;
    CHECK(keys_of(written(arm({{.tracks = {swinging_arm(), hand}}})), 0, 1, "translation") == 3);
}

TEST_CASE("a clip keeps its length and its frames when only a still channel has them") {
    const Track hand = hand_held_at(rest_place, {0, 160, 320, 480, 640});
    for (const std::vector<Track>& tracks : {std::vector{hand}, {swinging_arm({0, 320}), hand}}) {
        Scene scene = arm({{.ticks_per_second = 4800, .tracks = tracks}});
        const Clip unlabelled = written_as("glb", scene).scene.clips.at(0);
        CHECK(key_ticks(unlabelled) == key_ticks(scene.clips[0]));
        CHECK(evident_frame_length(unlabelled) == 160);

        scene.clips[0].ticks_per_frame = 160;
        CHECK(keys_of(written(scene), 0, 1, "translation") == 2);
        CHECK(whole_frames(written_as("glb", scene).scene.clips.at(0), 160) == 5);
    }
}

TEST_CASE("constant morph weights get one key") {
    Scene scene = arm({{.tracks = {swinging_arm()},
                        .morph_tracks = {{0, {{0, {{0, 0.5f}}}, {10, {{0, 0.5f}}}}}}}});
    scene.meshes[0].targets = {{"flat", std::vector<Vec3>(3, Vec3(0))}};
    CHECK(written_as("glb", scene).scene.clips.at(0).morph_tracks.at(0).weights ==
          Channel<MorphWeights>{{0, {{0, 0.5f}}}});
}

TEST_CASE("equal meshes and clips share their accessors") {
    Scene scene = random_rig(4);
    const Json single = written(scene);
    scene.meshes.push_back(scene.meshes[0]);
    scene.nodes.push_back({.name = "twin", .meshes = {1}});
    scene.clips.push_back(scene.clips[0]);
    const Json twins = written(scene);
    CHECK(twins.at("meshes").at(1).at("primitives") == single.at("meshes").at(0).at("primitives"));
    CHECK(twins.at("animations").at(1) == twins.at("animations").at(0));
}

TEST_CASE("equal accessors keep their different names, and share their bytes") {
    GltfFile file;
    file.json["accessors"][0]["name"] = "left";
    const std::size_t right = file.floats("VEC3", 3, {0, 0, 0, 1, 0, 0, 0, 1, 0});
    file.json["accessors"][right]["name"] = "right";
    file.json["meshes"].push_back({{"primitives", {{{"attributes", {{"POSITION", right}}}}}}});
    Scene scene = file.scene();
    scale_scene(scene, 2);
    const Json json = written(scene);
    CHECK(json.at("accessors").at(0).at("name") == "left");
    CHECK(json.at("accessors").at(2).at("name") == "right");
    CHECK(json.at("bufferViews").at(2) == json.at("bufferViews").at(0));
}

TEST_CASE("rigs with any mix of still channels keep their poses, lengths and frames") {
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        CAPTURE(seed);
        const Scene rig = lazy_rig(seed);
        const Scene copy = written_as("glb", rig).scene;
        for (Index i = 0; i < count_of(rig.clips); ++i) {
            CHECK(key_count(copy.clips.at(i)) < key_count(rig.clips[i]));
            CHECK(copy.clips[i].tracks.size() == rig.clips[i].tracks.size());
            CHECK(last_tick(copy.clips[i]) == last_tick(rig.clips[i]));
            CHECK(evident_frame_length(copy.clips[i]) == evident_frame_length(rig.clips[i]));
            for (const double time : {0.0, 0.31, 9.0})
                CHECK(set_gap(positions_at(rig, i, time), positions_at(copy, i, time)) < 1e-4f);
        }
    }
}

TEST_CASE("a Half-Life player takes half of what all its keys would" * needs_corpus()) {
    const Scene player = load(corpus_path("mdl/TRINITYrage/TRINITYrage.mdl"));
    const Converted copy = written_as("glb", player);
    CHECK(copy.bytes.size() < 1'300'000);
    CHECK(compare_scenes(player, copy.scene).worst.distance < 1e-3f);
}

}  // namespace rigmill::test::small_gltf
