#include "lib/anim/retarget/retarget.h"

#include <array>
#include <cmath>

#include <glm/gtc/quaternion.hpp>

#include "formats/io.h"
#include "lib/anim/pose.h"
#include "lib/anim/recorder.h"
#include "lib/anim/retarget/turns.h"
#include "lib/core/text.h"
#include "lib/scene/measures.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test::retargeting {
namespace {

// The trunk from the hips to the head, then an arm and a leg. A ? stands for the side.
constexpr std::string_view mixamo =
    "Hips Spine Spine2 Neck Head ?Shoulder ?Arm ?ForeArm ?Hand ?UpLeg ?Leg ?Foot ?ToeBase";
constexpr std::string_view biped =
    "Pelvis Spine Spine1 Neck Head ?_Clavicle ?_UpperArm ?_Forearm ?_Hand ?_Thigh ?_Calf ?_Foot "
    "?_Toe0";

struct Build {
    std::string_view names = mixamo;  ///< Empty for numbers.
    float size = 1;
    float legs = 1;
    float droop = 0;  ///< Of the arms, in radians: 0 is a T pose.
    Mat3 facing{1};
    std::uint64_t axes = 0;  ///< Seeds the bones' own axes.
};

constexpr Index joints_a_side = 8;
constexpr Index left_arm = 6;
constexpr Index left_thigh = 9;

Scene figure(const Build& build) {
    Scene scene;
    Random random(build.axes);
    std::vector<Mat4> worlds;
    const std::vector<std::string_view> names = split_words(build.names);
    const auto add = [&](std::size_t part, float side, Index parent, const Vec3& place) {
        std::string name = "j" + std::to_string(worlds.size());
        if (build.names == mixamo)
            name = "mixamorig:" + replaced_all(names[part], "?", side > 0 ? "Left" : "Right");
        if (build.names == biped)
            name = "Bip01_" + replaced_all(names[part], "?", side > 0 ? "L" : "R");
        worlds.push_back(Mat4(build.facing) *
                         to_matrix(Srt{Vec3(1), random_rotation(random), place * build.size}));
        const Mat4 above = parent == no_index ? Mat4(1) : worlds[parent];
        return append(scene.nodes,
                      {name, parent, to_srt(inverse_or_identity(above) * worlds.back())});
    };
    const float hips = 0.1f + 0.9f * build.legs;
    for (Index i = 0; i < 5; ++i) add(i, 0, i - 1, {0, hips + 0.17f * static_cast<float>(i), 0});
    const bool hangs_like_a_biped = build.names == biped;
    for (const float side : {1.0f, -1.0f}) {
        const Vec3 shoulder(0.2f * side, hips + 0.45f, 0);
        const Vec3 bone = 0.3f * Vec3(side * std::cos(build.droop), -std::sin(build.droop), 0);
        Index joint = add(5, side, hangs_like_a_biped ? 3 : 2, {0.05f * side, hips + 0.45f, 0});
        for (Index i = 0; i < 3; ++i)
            joint = add(6 + i, side, joint, shoulder + bone * static_cast<float>(i));
        joint = add(9, side, hangs_like_a_biped ? 1 : 0, {0.1f * side, hips, 0});
        joint = add(10, side, joint, {0.1f * side, 0.1f + 0.45f * build.legs, 0});
        joint = add(11, side, joint, {0.1f * side, 0.1f, 0});
        add(12, side, joint, {0.1f * side, 0, 0.15f});
    }
    return scene;
}

/// Every joint turns at random, and the hips walk 2 units along z.
Scene dancing(Scene scene, std::uint64_t seed) {
    Random random(seed);
    const auto motion = [&](double tick, Recorder& recorder) {
        for (Index node = 0; node < count_of(scene.nodes); ++node) {
            Srt now = to_srt(scene.nodes[node].rest);
            now.rotation *= Quat(random_vector(random, -0.4f, 0.4f));
            if (node == 0) now.translation.z += static_cast<float>(tick) / 5;
            recorder.transform(node, now);
        }
    };
    scene.clips.push_back(record_clip(scene, 30, std::array{0.0, 4.0, 10.0}, motion));
    scene.clips[0].events = {{4, "step"}};
    return scene;
}

retarget::Summary retarget_to(Scene& model, const Scene& source) {
    Diagnostics diagnostics;
    return retarget::retarget_clips(model, source, {}, "dance", diagnostics);
}

Vec3 joint_at(const Scene& scene, Index node, double tick) {
    return Vec3(pose_at(scene, scene.clips.back(), tick).world[node][3]);
}

Vec3 bone_at(const Scene& scene, Index node, double tick) {
    return joint_at(scene, node + 1, tick) - joint_at(scene, node, tick);
}

void check_limbs_follow(const Scene& model, const Scene& source, const Mat3& facing) {
    const Pose rest = rest_pose(model);
    for (const Index first : {left_arm, left_arm + 1, left_thigh, left_thigh + 1, left_thigh + 2}) {
        for (const Index node : {first, first + joints_a_side}) {
            const Vec3 bone = bone_at(model, node, 4);
            CHECK(degrees_between(bone, facing * bone_at(source, node, 4)) < 0.1f);
            CHECK(glm::length(bone) ==
                  doctest::Approx(glm::distance(rest.world[node][3], rest.world[node + 1][3])));
        }
    }
}

}  // namespace

TEST_CASE("the same skeleton at twice the size, under other names, strikes the same poses") {
    for (std::uint64_t seed = 1; seed <= 4; ++seed) {
        const Scene source = random_rig(seed, {.bones = 9, .frames = 6});
        Scene model = source;
        model.clips.clear();
        for (Node& node : model.nodes) {
            node.name = "other" + std::to_string(model.nodes.data() + 99 - &node);
            Srt rest = to_srt(node.rest);
            rest.translation *= 2;
            node.rest = rest;
        }
        CHECK(retarget_to(model, source).scale == doctest::Approx(2));
        for (const double tick : key_ticks(source.clips[0]))
            for (const Track& track : source.clips[0].tracks)
                CHECK(gap(joint_at(model, track.node, tick),
                          2.0f * joint_at(source, track.node, tick)) < 2e-3f);
    }
}

TEST_CASE("a T pose drives an A pose with other axes, legs and facing, named or not") {
    const Scene source = dancing(figure({}), 7);
    for (std::size_t i = 0; i < 24; ++i) {
        CAPTURE(i);
        const Mat3 facing = retarget::quarter_turns()[i];
        Scene model = figure({i % 2 == 0 ? biped : "", 40, 1.25f, 0.8f, facing, i + 1});
        const retarget::Summary summary = retarget_to(model, source);
        CHECK(summary.pairs.size() == model.nodes.size());
        for (const retarget::Summary::Pair& pair : summary.pairs) CHECK(pair.source == pair.target);
        CHECK_FALSE(summary.is_mirrored);
        check_limbs_follow(model, source, facing);

        const auto middle = [&](double tick) {
            return (joint_at(model, left_thigh, tick) +
                    joint_at(model, left_thigh + joints_a_side, tick)) /
                   2.0f;
        };
        CHECK(gap(middle(10), facing * Vec3(0, 49, 2 * 40 * 1.25f)) < 0.01f);
        CHECK(model.clips[0].name == "dance");
        CHECK(model.clips[0].events == source.clips[0].events);
    }
}

TEST_CASE("a mirrored figure moves the limbs of the same names, in mirror image") {
    const Scene source = dancing(figure({}), 3);
    const Mat3 mirror(to_matrix(Srt{{1, 1, -1}}));
    Scene model = figure({biped, 1, 0.8f, 0.5f, mirror, 2});
    CHECK(retarget_to(model, source).is_mirrored);
    check_limbs_follow(model, source, mirror);
}

TEST_CASE("a mirrored figure and its nameless twin are not taken for mirror images") {
    const Mat3 mirror(to_matrix(Srt{{1, 1, -1}}));
    const Scene source = dancing(figure({.facing = mirror}), 3);
    Scene model = figure({"", 2, 1, 0, mirror, 5});
    CHECK_FALSE(retarget_to(model, source).is_mirrored);
    for (Index node = 0; node < count_of(model.nodes); ++node)
        CHECK(gap(joint_at(model, node, 7), 2.0f * joint_at(source, node, 7)) < 1e-3f);
}

TEST_CASE("a source whose nodes all rest at the origin is measured from its first pose") {
    Scene source = dancing(figure({}), 4);
    for (Track& track : source.clips[0].tracks) {
        track.rotation.front().value = to_srt(source.nodes[track.node].rest).rotation;
        source.nodes[track.node].rest = Srt();
    }
    Scene model = figure({biped, 3, 0.9f, 0.6f});
    retarget_to(model, source);
    check_limbs_follow(model, source, Mat3(1));
}

TEST_CASE("a figure with one bone a limb swings it as the source's upper arm") {
    Scene model{.nodes = {{"Body", no_index, Srt{.translation = {0, 1, 0}}}},
                .meshes = {{.positions = {{-0.1f, 0, 0}, {0.1f, 0, 0}, {0, -1, 0}},
                            .corners = {0, 1, 2},
                            .face_sizes = {3}}}};
    for (const float side : {1.0f, -1.0f}) {
        const std::string suffix = side > 0 ? "_Left" : "_Right";
        model.nodes.push_back({"Arm" + suffix, 0, Srt{.translation = {side / 2, 1, 0}}, {0}});
        model.nodes.push_back({"Leg" + suffix, 0, Srt{.translation = {side / 4, 0, 0}}, {0}});
    }
    const Scene source = dancing(figure({}), 5);
    CHECK(retarget_to(model, source).pairs.at(1).source == left_arm);
    CHECK(model.nodes.size() == 5);
    const Vec3 arm = -Vec3(pose_at(model, model.clips[0], 4).world[1][1]);
    CHECK(degrees_between(arm, bone_at(source, left_arm, 4)) < 0.1f);
}

TEST_CASE("merge takes a map alone or with --retarget, and names the line that it cannot use") {
    const TempFolder folder;
    Diagnostics diagnostics;
    const Scene source = dancing(figure({}), 1);
    write_scene(source, folder.path() / "dance.glb", diagnostics);
    write_scene(figure({biped, 2, 1, 0.7f}), folder.path() / "hero.glb", diagnostics);
    const auto merge = [&](std::string_view map, const char* flag) {
        return run({"merge", folder / "hero.glb", folder / "dance.glb", "--map",
                    folder.write("map.txt", map), "-o", folder / "out.glb", flag});
    };

    CHECK(merge("# a comment\r\nHead = Bip01 Head\r\n", "--quiet").code == 0);
    const Clip copied = load(folder.path() / "out.glb").clips.at(0);
    REQUIRE(copied.tracks.size() == 1);
    CHECK(copied.tracks[0].node_name == "Bip01_Head");
    CHECK(gap(copied.tracks[0].translation[0].value,
              source.clips[0].tracks[4].translation[0].value) < 1e-6f);

    const RunResult fitted = merge("Head =\nNeck = Head\n", "--retarget");
    CHECK(contains(fitted.out, "left over in the source: mixamorig:Head\n"));
    CHECK(contains(fitted.out, "left over in the model: Bip01_Neck\n"));
    CHECK(contains(fitted.out, "20 pairs; travel is scaled by 2\n"));

    CHECK(contains(merge("\nHead Head", "--retarget").err, "map.txt:2: error: expected SOURCE"));
    CHECK(contains(merge("Head = Bip01_Haed", "--retarget").err, "did you mean 'Bip01_Head'?"));
    CHECK(contains(merge("Head = Head\nNeck = Head", "--retarget").err, "in the map twice"));
}

TEST_CASE("retargeting refuses a source without a skeleton or a partner") {
    Scene model = figure({});
    Scene source{.clips = {{.tracks = {{.node_name = "lid", .translation = {{0, Vec3(1)}}}}}}};
    CHECK(error_of([&] { retarget_to(model, source); }).rule == "no-skeleton");
    source.nodes = {{"lid"}};
    source.clips[0].tracks[0].node = 0;
    CHECK(contains(error_of([&] { retarget_to(model, source); }).message, "finds a partner"));
}

}  // namespace rigmill::test::retargeting
