#include "lib/compare/compare.h"

#include <algorithm>

#include "lib/anim/pose.h"
#include "lib/compare/poser.h"
#include "lib/mesh/partition.h"
#include "lib/scene/faces.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

std::string kinds_after(const std::function<void(Scene&)>& change) {
    const Scene rig = random_rig(7, {.clips = 2});
    Scene changed = rig;
    change(changed);
    std::string kinds;
    for (const Difference& difference : compare_scenes(rig, changed).differences)
        kinds += difference.kind + ' ';
    return kinds;
}

Scene with_faces(const std::vector<Vec3>& positions, const std::vector<Index>& corners,
                 const std::vector<Index>& face_sizes) {
    return {.nodes = {{.meshes = {0}}},
            .meshes = {{.positions = positions, .corners = corners, .face_sizes = face_sizes}}};
}

// Each node has five keys, at times that no other has.
Scene crowd_of(Index count) {
    Scene crowd{.clips = {{.name = "stir"}}};
    for (Index node = 0; node < count; ++node) {
        const std::string name = "node" + std::to_string(node);
        crowd.nodes.push_back({.name = name, .rest = Srt{.translation = Vec3(node % 7, 0, 0)}});
        Track& track = crowd.clips[0].tracks.emplace_back(Track{name, node});
        for (Index key = 0; key < 5; ++key)
            track.translation.push_back({5.0 * node + key, Vec3(0, key, 0)});
    }
    return crowd;
}

}  // namespace

TEST_CASE("the order of vertices, meshes and clips makes no difference") {
    CHECK(kinds_after([](Scene& scene) {
              scene.meshes = extract_meshes(scene.meshes[0], faces_by_material(scene.meshes[0]));
              scene.nodes.back().meshes = {1, 0};
              std::swap(scene.clips[0], scene.clips[1]);
          }).empty());
}

TEST_CASE("each kind of change is found as that kind") {
    CHECK(kinds_after([](Scene& s) { s.meshes[0].positions[5].x += 0.1f; }) ==
          "geometry pose pose ");
    CHECK(kinds_after([](Scene& s) { reverse_winding(s.meshes[0]); }) == "faces ");
    CHECK(kinds_after([](Scene& s) {
              s.meshes[0].corners[2] = s.meshes[0].corners[1];
          }).starts_with("faces "));
    CHECK(kinds_after([](Scene& s) { s.meshes[0].uv_sets[0].values[3].x += 0.2f; }) == "uvs ");
    CHECK(kinds_after([](Scene& s) { s.materials[0].diffuse.g = 1; }) == "materials ");
    CHECK(kinds_after([](Scene& s) { s.nodes.push_back({"extra"}); }) == "hierarchy ");
    CHECK(kinds_after([](Scene& s) { s.nodes[5].parent = no_index; }).starts_with("hierarchy "));
    CHECK(kinds_after([](Scene& s) { s.clips.pop_back(); }) == "clips ");
    CHECK(kinds_after([](Scene& s) { s.clips[0].ticks_per_second *= 2; }) == "clips pose ");
    CHECK(kinds_after([](Scene& s) { s.meshes[0].bones[1].weights[0] = 0.01f; }) == "pose pose ");
}

TEST_CASE("one wrong key is found, with its clip, time, node and distance") {
    const Scene rig = random_rig(8, {.bones = 1, .clips = 2});
    Scene changed = rig;
    Key<Vec3>& key = changed.clips[1].tracks[0].translation.at(3);
    key.value.y += 0.05f;
    const Deviation worst = compare_scenes(rig, changed).worst;
    CHECK(worst.clip == "clip1");
    CHECK(worst.node == "bone0");
    CHECK(worst.seconds == doctest::Approx(key.tick / 4800));
    CHECK(worst.distance == doctest::Approx(0.05).epsilon(1e-3));
    CHECK(compare_scenes(rig, changed, 0.06f).alike());

    Scene tracks_a{.clips = {rig.clips[1]}};
    Scene tracks_b{.clips = {changed.clips[1]}};
    tracks_a.clips[0].tracks[0].node = tracks_b.clips[0].tracks[0].node = no_index;
    CHECK(!compare_scenes(tracks_a, tracks_b).alike());
}

TEST_CASE("where a skinned mesh hangs makes no difference, unless some vertex has no bone") {
    CHECK(kinds_after([](Scene& s) { s.nodes.back().parent = 0; }).empty());

    Scene loose = random_rig(7, {.clips = 0});
    for (Bone& bone : loose.meshes[0].bones) bone.weights.assign(bone.weights.size(), 0);
    Scene moved = loose;
    moved.nodes.back().parent = 0;
    CHECK(compare_scenes(loose, moved).differences.at(0).kind == "hierarchy");
}

TEST_CASE("when only joints differ, the difference says so") {
    Scene rig = random_rig(3);
    rig.nodes.push_back({.name = "muzzle", .parent = 2});
    Scene changed = rig;
    changed.nodes.back().rest = Srt{.translation = {0, 1, 0}};
    const Comparison comparison = compare_scenes(rig, changed);
    REQUIRE(comparison.differences.size() == 2);
    for (const Difference& difference : comparison.differences) {
        CHECK(contains(difference.message, "at 'muzzle'"));
        CHECK(contains(difference.message, "only joints differ"));
    }
    changed.meshes[0].positions[0].x += 0.1f;
    CHECK(!contains(compare_scenes(rig, changed).differences.at(0).message, "only joints"));
}

TEST_CASE("both cuts of a folded quad are like it, and its back and its half are not") {
    Random random(5);
    for (int round = 0; round < 40; ++round) {
        CAPTURE(round);
        std::vector<Vec3> corners(4);
        for (Vec3& corner : corners) corner = random_vector(random, -5, 5);
        const Scene quad = with_faces(corners, {0, 1, 2, 3}, {4});
        CHECK(compare_scenes(quad, with_faces(corners, {0, 1, 2, 0, 2, 3}, {3, 3})).alike());
        CHECK(compare_scenes(with_faces(corners, {1, 2, 3, 1, 3, 0}, {3, 3}), quad).alike());
        CHECK(!compare_scenes(quad, with_faces(corners, {0, 1, 2}, {3})).alike());
    }
    const std::vector<Vec3> bent{{0, 0, 0}, {1, 0, 0}, {1, 1, 0.5f}, {0, 1, 0}};
    CHECK(!compare_scenes(with_faces(bent, {0, 1, 2, 3}, {4}), with_faces(bent, {3, 2, 1, 0}, {4}))
               .alike());
}

TEST_CASE("a textured mesh without UVs is like one whose UVs are all zero") {
    Scene bare = with_faces({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {0, 1, 2}, {3});
    bare.textures = {{.name = "cloth.png"}};
    bare.materials = {{.maps = {{.texture = 0}}}};
    bare.meshes[0].face_materials = {0};
    Scene mapped = bare;
    mapped.meshes[0].uv_sets = {{std::vector<Vec2>(3, Vec2(0))}};
    CHECK(compare_scenes(bare, mapped).alike());
    mapped.meshes[0].uv_sets[0].values[1].x = 0.5f;
    CHECK(compare_scenes(bare, mapped).differences.at(0).kind == "uvs");
}

TEST_CASE("many nodes with keys of their own take few poses, and one wrong key is still found") {
    const Scene crowd = crowd_of(1500);
    Scene changed = crowd;
    changed.clips[0].tracks[1234].translation[2].value.z = 0.25f;
    const Comparison comparison = compare_scenes(crowd, changed);
    CHECK(comparison.poses < 300);
    CHECK(comparison.worst.node == "node1234");
    CHECK(comparison.worst.distance == doctest::Approx(0.25));
}

TEST_CASE("posing only what a clip moves gives the pose of the whole scene") {
    Scene rig = random_rig(11, {.bones = 9, .clips = 3});
    rig.clips[1].tracks = {rig.clips[1].tracks[4]};
    rig.clips[2].tracks = {rig.clips[2].tracks[8]};
    ClipPoser poser(rig);
    for (const Clip& clip : rig.clips) {
        poser.start(clip);
        CHECK(poser.at(0.25).world == pose_at(rig, clip, 0.25 * clip.ticks_per_second).world);
    }
}

TEST_CASE("one wrong key is found in any stretch of a long clip") {
    Scene slide = with_faces({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {0, 1, 2}, {3});
    slide.clips = {{.name = "slide", .ticks_per_second = 100, .tracks = {{.node = 0}}}};
    for (int key = 0; key < 800; ++key)
        slide.clips[0].tracks[0].translation.push_back({1.0 * key, Vec3(key % 2, 0, 0)});
    for (const int key : {1, 266, 533, 799}) {
        Scene changed = slide;
        changed.clips[0].tracks[0].translation[key].value.z = 0.25f;
        const Comparison comparison = compare_scenes(slide, changed);
        CHECK(comparison.poses == 1600);
        CHECK(comparison.worst.distance == doctest::Approx(0.25));
        CHECK(comparison.worst.seconds == doctest::Approx(key / 100.0));
    }
}

}  // namespace rigmill::test
