#include "lib/compare/compare.h"

#include <algorithm>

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
    CHECK(kinds_after([](Scene& s) { s.nodes.back().parent = 0; }).starts_with("hierarchy "));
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

}  // namespace rigmill::test
