#include "formats/io.h"
#include "lib/anim/deform.h"
#include "lib/anim/pose.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

// The tip is on a bone at x = 1, which by frame 11 has turned a quarter about z and risen by 5.
const std::string ascii_fin = R"(// MilkShape 3D ASCII

Frames: 11
Frame: 1

Meshes: 1
"a fin" 0 0
4
0 0 0 0 0 0 -1
0 3 0 0 1 0.25 1
0 0 2 0 0 1 0
0 0 2 0 0.5 1 0
1
0 0 1
1
0 0 1 3 0 0 0 2

Materials: 1
"skin"
0.2 0.2 0.2 1
1 0.5 0 1
0 0 0 1
0 0 0 1
12
0.75
".\fin.bmp"
""

Bones: 2
"root"
""
0 0 0 0 0 0 0
0
0
"tip"
"root"
0 1 0 0 0 0 0
2
1 0 0 0
11 0 0 5
2
1 0 0 0
11 0 0 1.5707963
GroupComments: 0
MaterialComments: 0
BoneComments: 0
ModelComment: 0
)";

Scene from_milkshape_text(std::string_view text) {
    Diagnostics ignored;
    return decode_scene(text, "nowhere/fin.txt", ignored);
}

std::vector<Vec3> fin_at_frame(const Scene& scene, double frame) {
    const Pose pose = pose_at(scene, scene.clips.at(0), frame);
    return posed_mesh(scene, mesh_instances(scene).at(0), pose).positions;
}

}  // namespace

TEST_CASE("MilkShape's ASCII gives meshes, materials, bones and keys") {
    for (const char* line_end : {"\n", "\r\n", "\r", " \n\n"}) {
        const Scene scene = from_milkshape_text(replaced_all(ascii_fin, "\n", line_end));
        const Mesh& mesh = scene.meshes.at(0);
        CHECK(mesh.name == "a fin");
        CHECK(mesh.uv_sets.at(0).values == std::vector<Vec2>{{0, 0}, {1, 0.25f}, {0.5f, 1}});
        CHECK(scene.materials.at(mesh.face_materials.at(0)).diffuse == Vec4(1, 0.5f, 0, 0.75f));
        CHECK(scene.textures.at(0).name == ".\\fin.bmp");
        CHECK(scene.clips.at(0).rate_is_assumed);
        const std::vector<Vec3> turned{{0, 0, 0}, {1, 2, 5}, {0, 2, 0}};
        CHECK(gap(fin_at_frame(scene, 11), turned) < 1e-5f);
        CHECK(gap(fin_at_frame(round_trip(scene, "fin.ms3d"), 11), turned) < 1e-5f);
    }
}

TEST_CASE("bones of MilkShape's ASCII whose names are too long stay apart") {
    const std::string stem(40, 'b');
    const Scene scene = from_milkshape_text(
        replaced_all(replaced_all(ascii_fin, "root", stem + "1"), "tip", stem + "2"));
    CHECK(scene.nodes.at(1).parent == 0);
    CHECK(scene.nodes[0].name != scene.nodes[1].name);
}

TEST_CASE("a fault in MilkShape's ASCII is refused with its line") {
    const auto refusal = [](const char* part, const char* with) {
        const Diagnostic error =
            error_of([&] { from_milkshape_text(replaced_all(ascii_fin, part, with)); });
        return error.rule + ':' + std::to_string(error.where.line);
    };
    CHECK(refusal("0 0 1 3 0", "0 0 1 4 0") == "bad-index:16");
    CHECK(refusal("0\n4\n", "0\n3\n") == "wrong-count:12");
    CHECK(refusal("0\n4\n", "0\n2000000000\n") == "wrong-count:13");
    CHECK(refusal("0.75", "O.75") == "bad-number:25");
    CHECK(refusal("Bones: 2", "Bones: 1") == "wrong-count:35");
    for (std::size_t size = ascii_fin.find("\"root\""); size < ascii_fin.find("1.57"); ++size)
        CHECK(error_of([&] { from_milkshape_text(ascii_fin.substr(0, size)); }).where.line > 0);
}

}  // namespace rigmill::test
