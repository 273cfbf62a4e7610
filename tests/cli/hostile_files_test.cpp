#include "formats/syntax/images/images.h"
#include "formats/x/syntax/mszip.h"
#include "lib/core/random.h"
#include "tests/formats/x/texts.h"

namespace rigmill::test::hostile_files {
namespace {

using x_texts::header;
using x_texts::moving_triangle;

Diagnostic refusal_of(std::string_view file, const Limits& limits) {
    Diagnostics ignored;
    return error_of([&] { decode_scene(file, "test.x", ignored, {.limits = limits}); });
}

TEST_CASE("a decompression bomb is refused unopened") {
    const std::string bomb = x::compress("xof 0303tzip0032" + repeated("a{}", 100'000));
    CHECK(contains(refusal_of(bomb, {.max_bytes = 1'000'000}).message, "hundredfold"));
}

TEST_CASE("a damaged compressed block is refused with its offset") {
    const std::string file = x::compress("xof 0303tzip0032" + x_texts::triangle + "}");
    const auto refusal_with = [&](std::size_t offset, char byte) {
        std::string damaged = file;
        damaged[offset] = byte;
        const Diagnostic error = refusal_of(damaged, {});
        return error.rule + ' ' + to_string(error.where);
    };
    CHECK(refusal_with(24, 'X') == "bad-compression test.x:0x14");
    CHECK(refusal_with(26, '\xFF') == "bad-compression test.x:0x14");
    CHECK(refusal_with(16, 16) == "wrong-count test.x:0x10");
}

TEST_CASE("frames that hold themselves are refused at the reference, and shared ones are not") {
    for (const char* text :
         {"Frame A {\n{A} }", "Frame A { Frame B {\n{A} } }", "Frame A {\n{B} } Frame B { {A} }"}) {
        const Diagnostic error = refusal_of(header + text, {});
        CHECK(error.rule == "cyclic-hierarchy");
        CHECK(error.where.line == 3);
    }
    CHECK(x_texts::decode(header + "Frame A {} Frame B { {A} {A} } Frame C { {A} {B} }")
              .nodes.size() == 9);
}

TEST_CASE("a bomb that is padded to look less tight is refused too") {
    Random random(1);
    std::string text = "xof 0303tzip0032";
    const std::string objects = repeated("a{}", 100);
    for (int i = 0; i < 15'000; ++i) text += objects + std::to_string(random.below(1'000'000));
    const std::string bomb = x::compress(text);
    CHECK(contains(refusal_of(bomb, {.max_bytes = 10'000'000}).message, "fortyfold"));
}

TEST_CASE("text that would take far more memory than its size is refused early") {
    const TempFolder folder;
    const std::string model = folder.write("m.x", moving_triangle("9"));
    folder.write("m.mtl", std::string(2'200'000, '\n'));
    const std::string lines = std::string(300'000, '\n');
    const std::vector<std::vector<std::string>> commands{
        {"info", folder.write("strings.x", header + "a {" + std::string(1'100'000, '"') + "}")},
        {"info", folder.write("comments.x", header + repeated("#\n", 550'000))},
        {"info",
         folder.write("copies.x", moving_triangle("9") + repeated("AnimationSet { {A} }", 8000))},
        {"info", folder.write("m.gltf", "[" + std::string(800'000, ',') + "]")},
        {"info", folder.write("m.obj", "mtllib m.mtl\nv 0 0 0\n")},
        {"lint", folder.write("m.act", lines)},
        {"split", model, "--ranges", folder.write("list.txt", lines), "-o", folder / "out.x"}};
    for (std::vector<std::string> command : commands) {
        CAPTURE(command[1]);
        command.insert(command.end(), {"--max-bytes", "10000000"});
        const RunResult result = run(command);
        CHECK(result.code == 1);
        CHECK(contains(result.out + result.err, "--max-bytes raises"));
    }
    const std::string modest =
        folder.write("small.x", header + "a {" + repeated("\"\";", 1000) + "}");
    CHECK(run({"info", modest, "--max-bytes", "100000"}).code == 0);
}

TEST_CASE("a model without geometry opens again from every format that takes it") {
    for (const char* name : {"m.x", "m.glb", "m.obj", "m.3ds", "m.iwf"})
        CHECK(round_trip({.nodes = {{.name = "empty"}}}, name).meshes.empty());
}

TEST_CASE("a PNG whose first data chunk is empty is read") {
    Image image(1, 1);
    image.pixels[0] = {1, 2, 3, 255};
    std::string png = encode_png(image);
    png.insert(png.find("IDAT") - 4, std::string("\0\0\0\0IDAT\x35\xAF\x06\x1E", 12));
    CHECK(decode_image(png).pixels == image.pixels);
}

TEST_CASE("junk in an OBJ does not become a byte-order mark or a signature") {
    for (const std::string junk : {"\xFE\xFF", "IDP2"}) {
        Diagnostics ignored;
        const Scene scene = decode_scene(" " + junk + "\nv 1 2 3\np 1\n", "m.obj", ignored);
        CHECK(round_trip(scene, "m.obj").meshes.at(0).positions.at(0) == Vec3(1, 2, 3));
    }
}

TEST_CASE("a model wider than a float can say is not written as MD2") {
    const Scene wide =
        x_texts::decode(header + "Mesh { 3; -3e38;0;0;, 3e38;0;0;, 0;1;0;; 1; 3;0,1,2;; }");
    Diagnostics ignored;
    CHECK(error_of([&] { encode_scene(wide, "m.md2", ignored); }).rule == "format-limit");
}

TEST_CASE("a JPEG whose Huffman table would overrun stb's is refused") {
    const std::string table = std::string("\xFF\xC4\0\x13\0", 5) + std::string(16, '\xFF');
    CHECK(contains(error_of([&] { decode_image("\xFF\xD8" + table); }).message, "256 codes"));
}

TEST_CASE("what a small file multiplies counts against the limits") {
    CHECK(contains(refusal_of(header + repeated("a{}", 1000), {.max_bytes = 10'000}).message,
                   "the tree of objects"));
    CHECK(contains(refusal_of(moving_triangle("9") + repeated("AnimationSet { {A} }", 100),
                              {.max_elements = 1000})
                       .message,
                   "references repeat"));

    const Scene endless = x_texts::decode(moving_triangle("15000000"));
    Diagnostics ignored;
    for (const char* output : {"out.md2", "out.md3"})
        CHECK(error_of([&] { encode_scene(endless, output, ignored); }).rule == "limit");

    const Scene crowd =
        x_texts::decode(header + x_texts::triangle + "}" + repeated("Frame { {Tri} }", 1000));
    const WriteOptions tight{.limits = {.max_elements = 1000}};
    for (const char* output : {"out.iwf", "out.obj", "out.3ds", "out.md3"})
        CHECK(error_of([&] { encode_scene(crowd, output, ignored, tight); }).rule == "limit");
}

TEST_CASE("a deep hierarchy goes through each writer, and past the limit names the flag" *
          takes_long()) {
    constexpr std::size_t depth = 20'000;
    const TempFolder folder;
    const std::string input =
        folder.write("deep.x", header + repeated("Frame {", depth) + x_texts::triangle +
                                   repeated("}", depth + 1));
    for (const std::string format : {"x", "glb", "md2", "md3", "ms3d", "3ds", "obj", "iwf"}) {
        CAPTURE(format);
        REQUIRE(run({"convert", input, "--scale", "2", "-o", folder / ("out." + format)}).code ==
                0);
        CHECK(load(folder / ("out." + format)).meshes.at(0).corners.size() == 3);
    }
    const RunResult refused = run({"info", input, "--max-depth", "100"});
    CHECK(refused.code == 1);
    CHECK(contains(refused.err, "--max-depth raises"));
}

}  // namespace
}  // namespace rigmill::test::hostile_files
