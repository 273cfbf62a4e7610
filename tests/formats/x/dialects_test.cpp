#include <algorithm>

#include "lib/anim/deform.h"
#include "lib/anim/pose.h"
#include "lib/anim/split.h"
#include "lib/core/bytes.h"
#include "lib/core/encoding.h"
#include "lib/scene/adjust.h"
#include "tests/formats/x/texts.h"

#define ZLIB_CONST
#include <zlib.h>

namespace rigmill::test {
namespace {

using namespace x_texts;

/// One stored block, which needs no compressor.
std::string in_gzip(const std::string& plain) {
    const auto size = static_cast<std::uint16_t>(plain.size());
    ByteWriter out;
    out.append(std::string_view("\x1F\x8B\x08\0\0\0\0\0\0\x03\x01", 11));
    out.write(size);
    out.write(static_cast<std::uint16_t>(~size));
    out.append(plain);
    out.write(
        static_cast<std::uint32_t>(crc32(0, reinterpret_cast<const Bytef*>(plain.data()), size)));
    out.write(std::uint32_t{size});
    return out.finish();
}

std::string shifted_by(const std::string& x) {
    return "FrameTransformMatrix { 1,0,0,0,0,1,0,0,0,0,1,0," + x + ",0,0,1;; }";
}

const std::string slide = "AnimationKey { 2; 2; 0;3;0,0,0;;, 30;3;1,0,0;;; }";

/// Where each mesh is drawn along x at the last key of the first clip, in ascending order.
std::vector<float> final_offsets(const Scene& scene) {
    const Pose pose = pose_at(scene, scene.clips.at(0), last_tick(scene.clips[0]));
    std::vector<float> offsets;
    for (const MeshInstance instance : mesh_instances(scene))
        offsets.push_back(pose.world[instance.node][3].x);
    std::ranges::sort(offsets);
    return offsets;
}

Scene doubled_and_reread(Scene scene, const WriteOptions& options = {}) {
    adjust(scene, {.scale = 2});
    return decode(encode(scene, options));
}

}  // namespace

TEST_CASE("a block comment hides only itself, and is written as line comments") {
    const std::string file = header + "/* two\n lines { */ Frame/**/A { Mesh { 3; 0;0;0;, /* ; */" +
                             "0;7/*x*/;0;, 1;0;0;; 1; 3;0,1,2;; } }";
    const Scene scene = decode(file);
    CHECK(scene.nodes.at(0).name == "A");
    CHECK(scene.meshes.at(0).positions.at(1).y == 7);
    CHECK(contains(encode(scene), "// two\n// lines {"));
    CHECK_FALSE(contains(encode(scene), "/*"));
    CHECK(error_of([] { decode(header + "\n/* Frame A {}"); }).where.line == 3);
}

TEST_CASE("values past an array's count are left out, with a warning") {
    const std::string vertices = "3; 0;0;0;, 0;1;0;, 1;0;0;";
    const std::string uvs = "MeshTextureCoords { 3; 0;0;, 0;1;, 1;0;";
    const Scene right = decode(header + "Mesh {" + vertices + "; 1; 3;0,1,2;;" + uvs + "; } }");
    const std::string meshes[] = {vertices + ", 5;5;5;; 1; 3;0,1,2;;" + uvs + "; }",
                                  vertices + "; 1; 3;0,1,2;, 3;2,1,0;;" + uvs + "; }",
                                  vertices + "; 1; 3;0,1,2,0;;" + uvs + "; }",
                                  vertices + "; 1; 3;0,1,2;;" + uvs + ", 9;9;; }",
                                  vertices + "; 1; 3;0,1,2;;" + uvs + " 9 }"};
    for (const std::string& mesh : meshes) {
        CAPTURE(mesh);
        Diagnostics diagnostics;
        const Scene scene = decode((header + "Mesh {").append(mesh).append("}"), diagnostics);
        CHECK(scene.meshes == right.meshes);
        CHECK(finding(diagnostics, "wrong-count"));
    }
    const Scene keyed = decode(replaced_all(moving_triangle("30"), "0;3;0,0,0;;", "0;3;0,0,0,4;;"));
    CHECK(keyed.clips == decode(moving_triangle("30")).clips);
}

TEST_CASE("a file in gzip's wrapping is read, in any encoding and under any name") {
    const Scene plain = decode(moving_triangle("30"));
    Diagnostics diagnostics;
    for (const XEncoding encoding : encodings) {
        const std::string file = in_gzip(encode(plain, {.encoding = encoding}));
        CHECK(decode_scene(file, "a.x.gz", diagnostics).meshes.at(0).positions ==
              plain.meshes[0].positions);
    }
    std::string file = in_gzip(header) + in_gzip(triangle + "}");
    CHECK(decode(file).meshes.at(0).positions == plain.meshes[0].positions);
    CHECK(error_of([&] { decode(file.substr(0, file.size() - 3)); }).rule == "truncated");
    file[file.size() - 12] ^= 1;
    CHECK(error_of([&] { decode(file); }).rule == "bad-compression");
}

TEST_CASE("a frame is drawn and moved wherever it is referred to") {
    const std::string file = header + "AnimTicksPerSecond { 30; } Frame Row {" + shifted_by("100") +
                             "{Left} } Frame Post {" + triangle + "} } Frame Left {" +
                             shifted_by("10") + "{Post} } AnimationSet S { Animation { {Post}" +
                             slide + "} }";
    const Scene scene = decode(file);
    CHECK(scene.meshes.size() == 1);
    CHECK(final_offsets(scene) == std::vector<float>{1, 11, 111});
    CHECK(contains(encode(scene), "{ Left }"));
    CHECK(final_offsets(doubled_and_reread(scene)) == std::vector<float>{2, 22, 222});

    std::string doubling = header + "Frame F0 {}";
    for (int i = 1; i < 40; ++i)
        doubling += replaced_all("Frame F" + std::to_string(i) + " { {F@} {F@} }", "@",
                                 std::to_string(i - 1));
    Diagnostics diagnostics;
    CHECK(error_of([&] {
              decode_scene(doubling, "a.x", diagnostics, {.limits = {.max_elements = 100000}});
          }).rule == "limit");
}

TEST_CASE("a frame within an Animation is that animation's frame, and outlives the clip") {
    for (const std::string name : {"A", ""}) {
        Scene scene = decode((header + "AnimationSet S { Animation { Frame ")
                                 .append(name)
                                 .append("{" + triangle + "} }")
                                 .append(slide + "} }"));
        CHECK(final_offsets(scene) == std::vector<float>{1});
        CHECK(final_offsets(doubled_and_reread(scene)) == std::vector<float>{2});
        scene.clips.clear();
        CHECK(mesh_instances(decode(encode(scene))).size() == 1);
    }
    const Scene named = decode(header + "Frame A {" + triangle +
                               "} } AnimationSet S { Animation { Frame A {}" + slide + "} }");
    CHECK(named.nodes.size() == 1);
    CHECK(final_offsets(named) == std::vector<float>{1});
}

TEST_CASE("names outside ASCII come through an edit byte for byte, and new ones join them") {
    const std::string arm = "\u30DC\u30FC\u30F3\u8868";  // In Shift-JIS it has a '{' and a '\'.
    const std::string walk = "\u6B69\u304F";
    for (const int codepage : {65001, shift_jis_codepage}) {
        const auto saved = [&](const std::string& name) {
            return codepage == shift_jis_codepage ? from_utf8(name, codepage) : name;
        };
        Scene scene = decode(
            replaced_all(replaced_all(moving_triangle("30"), "Frame F", "Frame " + saved(arm)),
                         "{F}", "{" + saved(arm) + "}"));
        Diagnostics diagnostics;
        const Range range{walk, 0, 30};
        split_clip(scene, {&range, 1}, {.fps = 30}, diagnostics);
        for (const XEncoding encoding : encodings) {
            const Scene again = doubled_and_reread(scene, {.encoding = encoding});
            CHECK(again.nodes.at(0).name == saved(arm));
            CHECK(again.clips.at(0).name == saved(walk));
            CHECK(final_offsets(again) == std::vector<float>{18});
        }
        const Scene as_gltf = round_trip(scene, "a.glb");
        CHECK(as_gltf.clips.at(0).name == walk);
        CHECK(as_gltf.clips[0].tracks.at(0).node_name == arm);
    }
}

TEST_CASE("the manual's axes stand up a z-up model of either handedness") {
    const auto top_of = [](Scene scene, const char* axes) {
        adjust(scene, {.axes = parse_axes(axes)});
        return posed_mesh(scene, mesh_instances(scene).at(0), rest_pose(scene)).positions.at(2);
    };
    Diagnostics ignored;
    CHECK(top_of(decode(header + "Mesh { 3; 0;0;0;, 1;0;0;, 0;0;5;; 1; 3;0,1,2;; }"), "x,-z,y") ==
          Vec3(0, 5, 0));
    CHECK(top_of(decode_scene("v 0 0 0\nv 1 0 0\nv 0 0 5\nf 1 2 3\n", "a.obj", ignored),
                 "x,z,-y") == Vec3(0, 5, 0));
}

TEST_CASE("text that strict parsers read stays so, and binary holds any name") {
    Scene scene = decode(moving_triangle("30"));
    scene.nodes[0].name = "\u53F3 caf\u00E9";
    Diagnostics diagnostics;
    CHECK(decode(encode(scene, diagnostics)).nodes.at(0).name == "u53F3_cafe");
    REQUIRE(finding(diagnostics, "renamed"));
    CHECK(contains(finding(diagnostics, "renamed")->hint, "--encoding bin"));
    CHECK(decode(encode(scene, {.encoding = XEncoding::bin})).nodes.at(0).name ==
          "\u53F3_caf\u00E9");
}

}  // namespace rigmill::test
