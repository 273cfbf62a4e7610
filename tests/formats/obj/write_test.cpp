#include "lib/anim/deform.h"
#include "lib/mesh/normals.h"
#include "lib/scene/axes.h"
#include "tests/formats/obj/obj_files.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/rigs.h"

namespace rigmill::test {
namespace {

/// In the form that we write, so that it can be expected back to the letter.
constexpr const char* busy_obj =
    "# heading\nmtllib out.mtl\no car\nv 0.0 0.0 0.0\nv 1.0 0.0 0.0 0.5\nv 1.0 1.0 0.0\n"
    "v 7.0 7.0 7.0\nvt 0.1 0.1\nvt 0.7 0.123456 0.5\nvn 0.0 0.0 2.0\ng door left\n"
    "usemtl Red paint\ns 40\nlod 3\nf 1/1/1 2/2/1 3/2/1\n# the rest\ng roof\nf 3 2 1\nl 1/1 2/2\n"
    "p 3\ncstype bezier\ncurv 0 1 -1 -2\nend\n";
constexpr const char* busy_mtl =
    "# paints\n\nnewmtl Red paint\nKd 1 0 0\nNi 1.45\nmap_Kd -mm 0 1 -blendu off red paint.png\n"
    "map_Pr rough.png\n";

Scene scene_of(Mesh mesh) {
    return {.nodes = {{.meshes = {0}}}, .meshes = {std::move(mesh)}};
}

Mesh folded_square() {
    return {.positions = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 1}},
            .corners = {0, 1, 2, 0, 2, 3},
            .face_sizes = {3, 3}};
}

template <class T>
std::vector<T> at_each_corner(const Mesh& mesh, const Attribute<T>& attribute) {
    std::vector<T> values;
    for (std::size_t c = 0; c < mesh.corners.size(); ++c)
        values.push_back(mesh.value_at(attribute, c));
    return values;
}

}  // namespace

TEST_CASE("OBJ to OBJ keeps every statement") {
    ObjFiles files(busy_obj, busy_mtl);
    const std::vector<OutputFile> out = files.encode();
    REQUIRE(out.size() == 2);
    CHECK(out[0].bytes == busy_obj);
    CHECK(out[1].bytes == busy_mtl);
    CHECK(!finding(files.diagnostics, "dropped"));
}

TEST_CASE("An OBJ of one mesh keeps every statement even when it is scaled") {
    ObjFiles files(
        "mtllib lost.mtl\nv 1 2 3 1 0 0 0.5\nvt 0.5 0.1\n# here\nusemtl m\nl 1/1 1/1\ncurv 1\n");
    scale_scene(files.scene, 2);
    const std::vector<OutputFile> out = files.encode();
    CHECK(out.size() == 1);
    CHECK(out[0].bytes ==
          "mtllib lost.mtl\nv 2.0 4.0 6.0 1.0 0.0 0.0 0.5\nvt 0.5 0.1\n# here\n"
          "usemtl m\nl 1/1 1/1\ncurv 1\n");
}

TEST_CASE("An edited OBJ keeps its groups and unknown statements, and says what it loses") {
    ObjFiles files(busy_obj, busy_mtl);
    scale_scene(files.scene, 2);
    files.scene.materials[0].shininess = 8;
    const std::vector<OutputFile> out = files.encode();
    for (const std::string_view part :
         {"# heading\nmtllib out.mtl\no car\ng door left\nv ", "v 2.0 2.0 0.0\n",
          "lod 3\nusemtl Red paint\ns 1\nf 1/1/1 2/2/1 3/2/1\ng roof\n"})
        CHECK_MESSAGE(contains(out[0].bytes, part), part);
    for (const std::string_view part :
         {"Ns 8.0\n", "Ni 1.45\n", "map_Kd red paint.png\n", "map_Pr rough.png\n"})
        CHECK_MESSAGE(contains(out[1].bytes, part), part);
    REQUIRE(finding(files.diagnostics, "dropped"));
    CHECK(contains(files.diagnostics.all().back().message, "free-form"));
}

TEST_CASE("Writing OBJ replaces a library that was read only along with its model") {
    ObjFiles files("mtllib in.mtl\n", "newmtl a\n");
    const auto library_for = [&](const char* output) {
        return encode_scene(files.scene, files.folder.path() / output, files.diagnostics)
            .at(1)
            .path;
    };
    CHECK(library_for("in.obj").filename() == "in.mtl");
    files.scene.source.files[0] = files.folder.write("other.obj", "");
    CHECK(library_for("in.obj").filename() == "in_2.mtl");
}

TEST_CASE("A rig is written to OBJ at rest in world space, with a warning") {
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        const Scene rig = random_rig(seed, {.mirrored_bones = seed % 2 == 1});
        const Mesh posed = posed_mesh(rig, mesh_instances(rig).at(0), rest_pose(rig));
        const Mesh back = round_trip(rig, "rig.obj").meshes.at(0);
        CHECK(back.positions == posed.positions);
        CHECK(back.corners == posed.corners);
        CHECK(back.face_materials == posed.face_materials);
        CHECK(at_each_corner(back, back.normals) == at_each_corner(posed, posed.normals));
        for (std::size_t c = 0; c < posed.corners.size(); ++c)
            CHECK(gap(Vec3(back.value_at(back.uv_sets.at(0), c), 0),
                      Vec3(posed.value_at(posed.uv_sets[0], c), 0)) < 2e-7f);
    }
    Diagnostics diagnostics;
    encode_scene(random_rig(1), "rig.obj", diagnostics);
    CHECK(finding(diagnostics, "dropped"));
}

TEST_CASE("In OBJ each instance is an object, and a mirrored one stays right side out") {
    Scene scene = scene_of(folded_square());
    scene.meshes.push_back(folded_square());
    scene.meshes[1].uv_sets = {{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}}};
    scene.nodes.push_back({.rest = Srt{.scale = {-1, 1, 1}}, .meshes = {1, 0}});
    const Scene back = round_trip(scene, "a.obj");
    REQUIRE(back.meshes.size() == 3);
    CHECK(back.meshes[1].name == "mesh_2");
    CHECK(back.meshes[1].corners == std::vector<Index>{0, 2, 1, 0, 3, 2});
    CHECK(back.meshes[1].value_at(back.meshes[1].uv_sets.at(0), 1) == Vec2(1, 1));
    CHECK(back.meshes[0].uv_sets.empty());
    CHECK(back.meshes[2].uv_sets.empty());
}

TEST_CASE("Shading and corner colours survive OBJ") {
    for (const std::vector<Index>& masks : {std::vector<Index>{}, {0, 0}, {4, 8}, {3, 6}}) {
        Mesh mesh = folded_square();
        mesh.smoothing_groups = masks;
        const Mesh back = round_trip(scene_of(mesh), "a.obj").meshes.at(0);
        CHECK(
            gap(at_each_corner(back, back.normals.empty() ? computed_normals(back) : back.normals),
                at_each_corner(mesh, computed_normals(mesh))) < 1e-6f);
    }
    Mesh mesh = folded_square();
    mesh.colours = {{{1, 0, 0, 1}, {0, 0, 1, 1}}, {0, 0, 0, 1, 1, 1}};
    mesh.normals.values = mesh.positions;
    const Mesh back = round_trip(scene_of(mesh), "a.obj").meshes.at(0);
    CHECK(at_each_corner(back, back.colours) == at_each_corner(mesh, mesh.colours));
    CHECK(at_each_corner(back, back.normals) == at_each_corner(mesh, mesh.normals));
}

TEST_CASE("Materials survive OBJ, and no name can start a statement") {
    Scene scene = scene_of(folded_square());
    scene.nodes[0].name = "a\nv 9 9 9\\";
    scene.meshes[0].face_materials = {1, no_index};
    scene.textures = {{"-s a\nKd 0 1 0\\"}};
    Material material{.name = "x\nNs #1",
                      .diffuse = {0.1f, 0.2f, 0.3f, 0.4f},
                      .emissive = Vec3(1),
                      .shininess = 7,
                      .unlit = true,
                      .maps = {{.texture = 0,
                                .scale = {2, 3},
                                .offset = {0.5f, 0.25f},
                                .wrap = TextureMap::Wrap::clamp}}};
    scene.materials = {material, material};
    const Scene back = round_trip(scene, "my model.obj");
    CHECK(back.meshes.at(0).positions.size() == 4);
    CHECK(back.meshes[0].face_materials == scene.meshes[0].face_materials);
    material.name = "x_Ns__1_2";
    material.origin = 1;
    CHECK(back.materials.at(1) == material);
}

TEST_CASE("A damaged OBJ file is refused, or else comes through OBJ unchanged") {
    const TempFolder folder;
    Random random(7);
    int accepted = 0;
    for (int i = 0; i < 400; ++i) {
        std::string text = busy_obj;
        constexpr std::string_view likely = "\\\n\r#/- 012vfg";
        for (int edit = 0; edit < 2; ++edit)
            text[random.below(text.size())] = likely[random.below(likely.size())];
        Diagnostics diagnostics;
        Scene scene;
        try {
            scene = decode_scene(text, folder.path() / "in.obj", diagnostics);
        } catch (const Error& error) {
            CHECK(error.diagnostic().rule != "invalid-scene");
            continue;
        }
        ++accepted;
        const OutputFile out = encode_scene(scene, folder.path() / "out.obj", diagnostics)[0];
        CHECK_MESSAGE(gap(positions_at_rest(decode_scene(out.bytes, out.path, diagnostics)),
                          positions_at_rest(scene)) == 0,
                      text);
    }
    CHECK(accepted > 50);
}

TEST_CASE("Real OBJ files come through whole, and Assimp agrees" * needs_assimp_and_corpus()) {
    const TempFolder folder;
    const Path output = folder.path() / "out.obj";
    for (const Path& path : corpus_files({"obj"})) {
        INFO(path);
        Scene scene = load(path);
        CHECK(round_trip(scene, "a.obj").meshes == scene.meshes);

        scene.source = {};
        Diagnostics diagnostics;
        write_scene(scene, output, diagnostics);
        const Triangles ours = triangles_of(scene);
        const Triangles theirs = AssimpModel(output).triangles_at_rest();
        CHECK(area_of(theirs) == doctest::Approx(area_of(ours)).epsilon(0.01));
        CHECK(signed_volume_of(theirs) == doctest::Approx(signed_volume_of(ours)).epsilon(0.01));
    }
}

}  // namespace rigmill::test
