#include <algorithm>
#include <string>

#include "lib/compare/compare.h"
#include "lib/scene/adjust.h"
#include "lib/scene/hierarchy.h"
#include "tests/support/conversions.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

constexpr std::string_view triangle_geometry = "3; 0;0;0;, 1;0;0;, 0;1;0;; 1; 3;0,1,2;;\n";

std::string x_file(std::string_view body) {
    return "xof 0303txt 0032\n"
           "template Heat { <11111111-2222-3333-4444-555555555555> DWORD n; }\n" +
           replaced_all(body, "TRIANGLE", triangle_geometry);
}

// Weights that do not sum to 1, a material within its list, and a name shared with the frame.
const std::string_view quirky_mesh = R"(
Heat Warm { 7; }
Frame Hand { Mesh Hand { TRIANGLE
  SkinWeights { "Hand"; 2; 0,2; 0.5,0.25; 1,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,0,1;; }
  MeshMaterialList { 2; 1; 1;;
    Material { 1;0;0;1;; 5; 0;0;0;; 0;0;0;; }
    Material { 0;1;0;1;; 5; 0;0;0;; 0;0;0;; Heat { 1; } } }
  VertexDuplicationIndices { 3; 3; 0,1,2; }
  DeclData { 2; 5;0;2;0;, 2;0;6;0;; 12;
    66051,1065353216,0,0, 66051,1065353216,0,0, 66051,1065353216,0,0; }
  MeshNormals { 1; 0;0;1;; 1; 3;0,0,0;; Heat { 2; } }
  { Warm }
} })";

std::string without_spaces(std::string text) {
    std::erase_if(text, [](char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; });
    return text;
}

// From the first Mesh to the brace that closes it.
std::string first_mesh_in(const std::string& text) {
    const std::size_t start = text.find("Mesh ");
    std::size_t end = text.find('{', start);
    for (int depth = 1; depth > 0;) {
        end = text.find_first_of("{}", end + 1);
        depth += text.at(end) == '{' ? 1 : -1;
    }
    return without_spaces(text.substr(start, end - start));
}

Converted adjusted_x(std::string_view body, const Adjustments& adjustments) {
    Scene scene = read_as("x", x_file(body)).scene;
    adjust(scene, adjustments);
    return written_as("x", scene);
}

}  // namespace

TEST_CASE("adding a node leaves an .X file's meshes untouched") {
    const Scene scene = read_as("x", x_file(quirky_mesh)).scene;
    Scene wrapped = with_node_in_front(scene, "Root");
    wrapped.nodes[1].parent = 0;
    const Converted edited = written_as("x", wrapped);
    CHECK(first_mesh_in(edited.bytes) == first_mesh_in(written_as("x", scene).bytes));
    CHECK(edited.bytes.find("Heat Warm") < edited.bytes.find("Mesh Hand"));
    CHECK(edited.scene.nodes.at(1).parent == 0);
    CHECK(edited.diagnostics.all().empty());
}

TEST_CASE("a scaled mesh keeps all that has no length") {
    const Converted scaled = adjusted_x(quirky_mesh, {.scale = 2});
    const std::string mesh = first_mesh_in(scaled.bytes);
    CHECK(scaled.scene.meshes[0].positions[1] == Vec3(2, 0, 0));
    CHECK(contains(mesh, "DeclData{2;5;0;2;0;,2;0;6;0;;12;66051,1065353216,0,0,"));
    for (const char* kept : {"VertexDuplicationIndices", "Heat{1;}", "Heat{2;}", "{Warm}"})
        CHECK(contains(mesh, kept));
    CHECK(scaled.scene.materials.size() == 2);
    CHECK(scaled.diagnostics.all().empty());
}

TEST_CASE("turned tangents are rewritten beside untouched blend indices, and losses are told") {
    const Converted turned = adjusted_x(quirky_mesh, {.axes = parse_axes("y,x,z")});
    CHECK(contains(first_mesh_in(turned.bytes),
                   "DeclData{2;5;0;2;0;,2;0;6;0;;12;66051,0,1065353216,"));
    CHECK(turned.says("dropped Heat objects"));
    CHECK(turned.says("dropped VertexDuplicationIndices"));
}

TEST_CASE("normals and UVs that came from FVFData are written once") {
    const char* body = R"(Mesh Loose { TRIANGLE FVFData { 272; 15;
        0,0,1065353216,0,0, 0,0,1065353216,0,0, 0,0,1065353216,0,1065353216; } })";
    const Converted scaled = adjusted_x(body, {.scale = 2});
    CHECK(contains(without_spaces(scaled.bytes), "FVFData{272;15;"));
    CHECK(!contains(scaled.bytes, "Frame "));

    const Mesh flipped = adjusted_x(body, {.flip_v = true}).scene.meshes[0];
    REQUIRE(flipped.uv_sets.size() == 1);
    CHECK(flipped.uv_sets[0].values == std::vector<Vec2>{{0, 1}, {0, 1}, {0, 0}});
    CHECK(flipped.normals.values[0] == Vec3(0, 0, -1));
    CHECK(flipped.vertex_data.empty());
}

TEST_CASE("a frame's reference survives an edit, unless the edit sets the two apart") {
    const char* body = R"(Frame Wheel { Frame Hub { Mesh { TRIANGLE } } }
        Frame Car { { Wheel } }
        AnimationSet Roll { Animation { { Wheel }
          AnimationKey { 2; 2; 0;3;0,0,0;;, 4800;3;1,0,0;;; } } })";
    const Converted scaled = adjusted_x(body, {.scale = 2});
    CHECK(scaled.scene.meshes.size() == 1);
    CHECK(std::ranges::count(scaled.scene.nodes, "Wheel", &Node::name) == 2);
    REQUIRE(scaled.scene.clips.at(0).tracks.size() == 2);
    CHECK(scaled.scene.clips[0].tracks[1].translation.back().value == Vec3(2, 0, 0));

    Scene apart = scaled.scene;
    apart.clips[0].tracks[1].translation.back().value.y = 5;
    const Scene copy = written_as("x", apart).scene;
    CHECK(copy.meshes.size() == 2);
    CHECK(pose_gap(apart, 4800, copy, 4800) < 1e-6f);
}

TEST_CASE("edited .X files mean what their scenes do") {
    const std::vector<Adjustments> edits{
        {.scale = 3}, {.axes = parse_axes("x,z,y")}, {.flip_v = true}, {.flip_winding = true}};
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
        CAPTURE(seed);
        const RigOptions options{.bones = 3, .frames = 4, .mirrored_bones = seed >= 4};
        Scene scene =
            with_node_in_front(written_as("x", random_rig(seed, options)).scene, "marker");
        adjust(scene, edits[seed % edits.size()]);
        CHECK(compare_scenes(scene, written_as("x", scene).scene).alike());
    }
}

}  // namespace rigmill::test
