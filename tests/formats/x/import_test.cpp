#include "lib/anim/deform.h"
#include "lib/anim/sample.h"
#include "lib/scene/faces.h"
#include "tests/formats/x/texts.h"
#include "tests/support/rigs.h"

namespace rigmill::test::x_texts {
namespace {

Vec3 world_facing(const Scene& scene) {
    const Mesh mesh = posed_mesh(scene, mesh_instances(scene).at(0), rest_pose(scene));
    return area_vector(mesh.positions, mesh.corners);
}

std::string set_with(const std::string& keys) {
    return "AnimationSet S { Animation { " + keys + " { A } } }";
}

}  // namespace

TEST_CASE("z is mirrored, and a face that Direct3D shows is shown, under a mirrored root too") {
    const Scene plain = decode(header + triangle + "}");
    CHECK(plain.meshes.at(0).positions[1] == Vec3(0, 1, -1));
    CHECK(world_facing(plain) == Vec3(0, 0, 1));
    const Scene mirrored =
        decode(header + "Frame { FrameTransformMatrix { 1,0,0,0,0,1,0,0,0,0,-1,0,0,0,0,1;; }" +
               triangle + "} }");
    CHECK(world_facing(mirrored) == Vec3(0, 0, 1));
}

TEST_CASE("normals, UV sets, partial colours and a short material list") {
    const Scene scene = decode(header + R"(
        Material Same { 1;0;0;0.5;; 8; 0;1;0;; 0;0;1;; TextureFilename { "a.png"; } BumpMapFilename { "b.png"; } }
        Frame Same { Mesh { 4; 0;0;0;, 0;1;0;, 1;1;0;, 1;0;0;; 4; 4;0,1,2,3;, 0;, 3;0,1,2;, 3;0,2,3;;
            MeshNormals { 2; 0;0;-1;, 1;0;0;; 4; 4;0,0,0,1;, 0;, 3;0,0,0;, 3;1,1,1;; }
            MeshTextureCoords { 4; 0;0;, 0;1;, 1;1;, 1;0;; }
            MeshTextureCoords { 4; 5;5;, 5;5;, 5;5;, 5;6;; }
            MeshVertexColors { 1; 2; 0.1;0.2;0.3;0.4;;; }
            MeshMaterialList { 2; 2; 1,0;; { Same } Material { 1;1;1;1;; 0; 0;0;0;9;; 0.5;0.5;0.5;9;; } } } })");
    const Mesh& mesh = scene.meshes.at(0);
    CHECK(mesh.corners == std::vector<Index>{0, 3, 2, 1, 0, 2, 1, 0, 3, 2});
    CHECK(mesh.value_at(mesh.normals, 0) == Vec3(0, 0, 1));
    CHECK(mesh.value_at(mesh.normals, 1) == Vec3(1, 0, 0));
    CHECK(mesh.uv_sets.at(1).values[3] == Vec2(5, 6));
    CHECK(mesh.colours.values ==
          std::vector<Vec4>{Vec4(1), Vec4(1), {0.1f, 0.2f, 0.3f, 0.4f}, Vec4(1)});
    CHECK(mesh.face_materials == std::vector<Index>{1, 0, 0});
    CHECK(scene.materials.at(0).diffuse == Vec4(1, 0, 0, 0.5));
    CHECK(scene.materials.at(0).map(TextureMap::Role::bump)->texture == 1);
    CHECK(scene.materials.at(1).emissive == Vec3(0.5));
}

TEST_CASE("DeclData and FVFData hold raw bits") {
    const std::string point = "Mesh { 1; 0;0;0;; 0; ";
    const Mesh declared =
        decode(header + point + R"(DeclData { 5; 2;0;3;0;, 2;0;6;0;, 4;0;10;0;, 15;0;5;0;, 9;0;1;0;;
        9; 0,0,1065353216, 1065353216,0,1073741824, 4294901760, 3221240832, 2147581951; } })")
            .meshes.at(0);
    CHECK(declared.normals.values.at(0) == Vec3(0, 0, -1));
    CHECK(declared.vertex_data.at(0).usage == VertexData::Usage::tangent);
    CHECK(declared.vertex_data.at(0).values == std::vector<float>{1, 0, -2});
    CHECK(declared.colours.values.at(0) == Vec4(1, 0, 0, 1));
    CHECK(declared.uv_sets.at(0).values[0] == Vec2(1, -2));
    CHECK(declared.vertex_data.at(1).values == std::vector<float>{1, -1});

    const Mesh flexible =
        decode(header + point + "FVFData { 786946; 3; 1065353216,1073741824,1056964608; } }")
            .meshes.at(0);
    CHECK(flexible.uv_sets.at(0).values[0] == Vec2(1, 2));
    CHECK(flexible.vertex_data.at(0).values == std::vector<float>{0.5});
}

TEST_CASE("faults in a mesh's parts are warnings that leave a valid mesh") {
    for (const auto& [rule, part] :
         {std::pair{"bad-index", "MeshNormals { 1; 0;0;1;; 1; 3;0,0,1;; }"},
          {"wrong-count", "MeshNormals { 1; 0;0;1;; 1; 2;0,0;; }"},
          {"wrong-count", "MeshTextureCoords { 1; 0;0;; }"},
          {"bad-index", "MeshVertexColors { 1; 3; 0;0;0;0;;; }"},
          {"bad-index", "MeshMaterialList { 1; 1; 0; }"},
          {"dangling-reference", "MeshMaterialList { 1; 1; 0; { Nothing } }"},
          {"wrong-count", "FVFData { 258; 1; 0; }"},
          {"bad-index", "SkinWeights { \"A\"; 1; 7; 1; 1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1;; }"},
          {"frame-reference", "{ A }"}}) {
        Diagnostics diagnostics;
        std::string file = header + "Frame A {";
        CHECK(decode(file.append(triangle).append(part).append("} }"), diagnostics)
                  .meshes.at(0)
                  .corners.size() == 3);
        CHECK(finding(diagnostics, rule));
    }
}

TEST_CASE("rotation keys are the conjugate, and scale acts first") {
    const Scene scene = decode(header + "Frame A {}" +
                               set_with("AnimationKey { 0; 1; 0;4;0.707107,0,-0.707107,0;;; } "
                                        "AnimationKey { 1; 1; 0;3;2,3,4;;; }"
                                        "AnimationKey { 2; 1; 0;3;5,6,7;;; }"));
    // In the file's own space, (1, 1, 1) goes to (9, 9, 5).
    CHECK(gap(transform_point(pose_at(scene, scene.clips.at(0), 0).world[0], {1, 1, -1}),
              {9, 9, -5}) < 1e-5);
}

TEST_CASE("matrix keys of either type number blend, also in a file of animation alone") {
    std::string file =
        header + set_with(
                     "AnimationKey { ?; 2; 20;16;1,0,0,0,0,1,0,0,0,0,1,0,10,0,0,1;;, "
                     "30;16;1,0,0,0,0,1,0,0,0,0,1,0,20,30,0,1;;; }");
    const std::size_t type_at = file.find('?');
    for (const char type : {'3', '4'}) {
        file[type_at] = type;
        const Scene scene = decode(file);
        const Track& track = scene.clips.at(0).tracks.at(0);
        CHECK(track.node == no_index);
        CHECK(gap(Vec3(sample(track.matrix, 25)[3]), {15, 15, 0}) < 1e-5);
    }
}

TEST_CASE("a set goes by the rate before it, else the first, else 4800") {
    const auto set = [](const std::string& tick) {
        return set_with("AnimationKey { 2; 2; 0;3;0,0,0;;, " + tick + ";3;1,1,1;;; }");
    };
    const Scene scene =
        decode(header + set("300") + "AnimTicksPerSecond { 30; } AnimTicksPerSecond { 100; }" +
               set("2000"));
    CHECK(seconds_of(scene.clips.at(0)) == 10);
    CHECK(seconds_of(scene.clips.at(1)) == 20);

    Diagnostics diagnostics;
    CHECK(seconds_of(decode(header + set("67200"), diagnostics).clips.at(0)) == 14);
    CHECK(diagnostics.all().empty());
    decode(header + set("30"), diagnostics);
    CHECK(contains(finding(diagnostics, "frame-number-ticks")->hint, "--source-tps"));
}

TEST_CASE("keys are sorted, and tracks for one frame are joined") {
    Diagnostics diagnostics;
    const Scene scene = decode(header + R"(Frame A {}
        Animation A { AnimationKey { 2; 4; 9;3;1,1,1;;, 4294967295;3;2,2,2;;, 5;3;3,3,3;;, 5;3;4,4,4;;; } }
        Animation { { A } AnimationKey { 1; 1; 0;3;2,2,2;;; } AnimationKey { 7; 0; } }
        Animation { AnimationKey { 1; 0; } })",
                               diagnostics);
    const Track& track = scene.clips.at(0).tracks.at(0);
    CHECK(track.translation == Channel<Vec3>{{0, {2, 2, -2}}, {5, {4, 4, -4}}, {9, {1, 1, -1}}});
    CHECK(track.scale.size() == 1);
    for (const char* rule : {"unsorted-keys", "unknown-key-type", "dangling-reference"})
        CHECK(finding(diagnostics, rule));
}

TEST_CASE("morph sets in both layouts turn meshes into targets") {
    const std::string poses =
        "Mesh a { 3; 0;0;0;,0;1;0;,1;0;0;; 1; 3;0,1,2;; } Mesh b { 3; 4;0;0;,4;1;0;,5;0;0;; 1; "
        "3;0,1,2;; }";
    const std::string meshconv =
        "template MorphAnimationSet { <0892DE81-915A-4F34-B503-F7C397CB9E06> DWORD Loop; DWORD n; "
        "array MorphAnimationKey k[n]; }";
    const std::string keys = R"( 2; 0;"a";, 500;"b";; })";
    const Scene player = decode(header + poses + "MorphAnimationSet go {" + keys);
    const Scene looped = decode(header + meshconv + poses + "MorphAnimationSet go { 1;" + keys);
    for (const Scene& scene : {player, looped}) {
        CHECK(scene.meshes.size() == 1);
        CHECK(positions_at(scene, 0, 0.125).at(0) == Vec3(1, 0, 0));
    }
    CHECK(looped.clips[0].playback == Playback::loop);
}

}  // namespace rigmill::test::x_texts
