#include <algorithm>
#include <set>
#include <string>

#include "lib/compare/compare.h"
#include "lib/scene/hierarchy.h"
#include "tests/support/conversions.h"
#include "tests/support/gltf_validator.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

// As exporters leave a character: a root and a toe without weights, a prop, an animated dummy
// beside the skeleton, and the mesh somewhere inside it.
Scene exported_character(std::uint64_t seed) {
    Scene rig = random_rig(seed, {.clips = 2, .scale_keys = false});
    Bone& root = rig.meshes[0].bones[0];
    Bone& heir = rig.meshes[0].bones[1];
    heir.vertices.insert(heir.vertices.end(), root.vertices.begin(), root.vertices.end());
    heir.weights.insert(heir.weights.end(), root.weights.begin(), root.weights.end());
    rig.meshes[0].bones.erase(rig.meshes[0].bones.begin());
    rig.nodes.back().parent = 2;
    rig.nodes.back().rest = Srt{.translation = {3, 0, 0}};

    rig.nodes.push_back({"toe", 5, Srt{.translation = {0, 0, 0.5f}}});
    rig.nodes.push_back({"sword", 4, Mat4(1), {append(rig.meshes, triangle_strip(1).meshes[0])}});
    rig.meshes.back().face_materials = {0};
    Track dummy{"dummy", append(rig.nodes, {"dummy"})};
    dummy.translation = {{0, {0, 0, 0}}, {160, {1, 0, 0}}};
    rig.clips[0].tracks.push_back(dummy);
    return rig;
}

std::set<std::string> joint_names(const Scene& scene) {
    std::set<std::string> names;
    for (const Bone& bone : scene.meshes[0].bones) names.insert(bone.name);
    return names;
}

const Node& holder_of_skin(const Scene& scene) {
    return *std::ranges::find(scene.nodes, std::vector<Index>{0}, &Node::meshes);
}

}  // namespace

TEST_CASE("the whole skeleton becomes joints, and the skinned mesh a still node at the top") {
    for (std::uint64_t seed = 1; seed <= 5; ++seed) {
        CAPTURE(seed);
        const Scene rig = exported_character(seed);
        const Scene copy = written_as("glb", rig).scene;
        CHECK(joint_names(copy) == std::set<std::string>{"bone0", "bone1", "bone2", "bone3",
                                                         "bone4", "bone5", "toe", "dummy"});
        const Node& holder = holder_of_skin(copy);
        CHECK(holder.name == "body");
        CHECK(holder.parent == no_index);
        CHECK(to_matrix(holder.rest) == Mat4(1));
        CHECK(compare_scenes(rig, copy).alike());

        // A joint without weights is bound where it rests on its parent.
        const std::vector<Bone>& bones = copy.meshes[0].bones;
        const auto bound = [&](const char* name) {
            return inverse_or_identity(std::ranges::find(bones, name, &Bone::name)->inverse_bind);
        };
        CHECK(gap(Vec3(bound("toe")[3]), transform_point(bound("bone5"), {0, 0, 0.5f})) < 1e-4f);
    }
}

TEST_CASE("a mesh's animated node stays in the skeleton, and moves what no bone does") {
    Scene rig = exported_character(6);
    const Index body = NodesByName(rig).find("body");
    rig.clips[0].tracks.push_back({"body", body, {}, {}, {{0, {0, 0, 0}}, {320, {0, 2, 0}}}});
    for (Bone& bone : rig.meshes[0].bones)
        for (std::size_t i = 0; i < bone.vertices.size(); ++i)
            if (bone.vertices[i] == 0) bone.weights[i] = 0;

    const Scene copy = written_as("glb", rig).scene;
    CHECK(joint_names(copy).contains("body"));
    CHECK(holder_of_skin(copy).name != "body");
    CHECK(holder_of_skin(copy).parent == no_index);
    CHECK(compare_scenes(rig, copy).alike());
}

TEST_CASE("an .X file is alike after a trip through glTF, and gains no bones") {
    const Scene before = written_as("x", exported_character(7)).scene;
    const Scene after = written_as("x", written_as("glb", before).scene).scene;
    CHECK(compare_scenes(before, after).alike());
    const auto skinned = [](const Scene& scene) {
        return std::ranges::max(scene.meshes, {}, [](const Mesh& m) { return m.bones.size(); });
    };
    CHECK(skinned(after).bones.size() == skinned(before).bones.size());
}

TEST_CASE("an edit leaves a glTF file's rig as it is") {
    Scene scene = written_as("glb", exported_character(8)).scene;
    scene.nodes.push_back({"marker", 1});
    CHECK(joint_names(written_as("glb", scene).scene) == joint_names(scene));
}

TEST_CASE("the validator accepts whole skeletons" * needs_validator()) {
    const TempFolder folder;
    folder.write("character.glb", written_as("glb", exported_character(9)).bytes);
    check_with_validator(folder.path(), 1);
}

}  // namespace rigmill::test
