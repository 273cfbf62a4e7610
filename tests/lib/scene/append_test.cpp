#include "lib/scene/append.h"

#include <set>

#include "lib/scene/validate.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {

TEST_CASE("a rig placed twice moves as it did, in each place and under names of its own") {
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        Scene rig = random_rig(seed, {.matrix_keys = seed % 2 == 1});
        rig.nodes[0].origin = rig.meshes[0].origin = rig.materials[0].origin = 3;
        const Mat4 stand = to_matrix(Srt{Vec3(2), Quat(0, 0, 1, 0), Vec3(5, 0, 1)});
        Scene whole{.nodes = {{.name = "bone0", .rest = stand}}};
        SceneAppender appender(whole);
        SceneAppender::Shared shared;
        appender.place(rig, no_index, shared);
        whole.clips = appender.place(rig, 0, shared);
        REQUIRE(broken_invariants(whole).empty());

        std::vector<Vec3> expected = positions_at_rest(rig);
        for (const Vec3& position : positions_at(rig, 0, 0.3))
            expected.push_back(transform_point(stand, position));
        CHECK(gap(positions_at(whole, 0, 0.3), expected) < 1e-3f);

        std::set<std::string> names;
        for (const Node& node : whole.nodes) CHECK(names.insert(node.name).second);
        for (const Bone& bone : whole.meshes[1].bones)
            CHECK(bone.name == whole.nodes[bone.node].name);
        for (const Track& track : whole.clips[0].tracks)
            CHECK(track.node_name == whole.nodes[track.node].name);
        CHECK(whole.materials.size() == rig.materials.size());
        CHECK((whole.nodes[1].origin & whole.meshes[0].origin & whole.materials[0].origin) ==
              no_index);
    }
}

TEST_CASE("placed scenes share rigid meshes and equal materials, and nothing else") {
    const Mesh point{
        .positions = {Vec3(0)}, .corners = {0}, .face_sizes = {1}, .face_materials = {0}};
    Scene part{.nodes = {{.name = "n", .meshes = {0, 1}}},
               .meshes = {point, point},
               .materials = {{.name = "m", .maps = {{.texture = 0}}}},
               .textures = {{.name = "t.png", .file = "a/t.png"}},
               .cameras = {{.node = 0}},
               .lights = {{.node = 0}},
               .clips = {{.tracks = {{.node_name = "absent"}}, .morph_tracks = {{.mesh = 1}}}}};
    part.meshes[1].targets = {{.positions = {Vec3(1)}}};

    Scene whole{.nodes = {{.name = "absent"}}};
    SceneAppender appender(whole);
    SceneAppender::Shared first, equal, different;
    appender.place(part, 0, first);
    const Clip clip = appender.place(part, 0, first).at(0);
    CHECK(whole.nodes[2].meshes == std::vector<Index>{0, 2});
    CHECK(clip.morph_tracks[0].mesh == 2);
    CHECK(clip.tracks[0].node_name != "absent");
    CHECK((whole.lights[1].node == 2 && whole.cameras[1].node == 2));

    appender.place(part, 0, equal);
    CHECK(whole.materials.size() == 1);
    part.textures[0].file = "b/t.png";
    appender.place(part, 0, different);
    CHECK(whole.materials.at(1).name == "m_2");
    CHECK(whole.textures.at(whole.materials[1].maps[0].texture).file == "b/t.png");
    CHECK(whole.meshes.back().face_materials[0] == 1);
}

}  // namespace rigmill::test
