#include "formats/x/document.h"
#include "formats/x/syntax/mszip.h"
#include "lib/core/bytes.h"
#include "tests/formats/x/texts.h"
#include "tests/support/rigs.h"

namespace rigmill::test::x_texts {
namespace {

const std::string custom_file = header + R"(// A remark
template Pair { <11111111-2222-3333-4444-555555555555> SWORD offset; array FLOAT xy[2]; }
template Grid {
 <11111111-2222-3333-4444-555555555556>
 DWORD rows; DWORD columns; array Pair cells[rows][columns]; array STRING labels[rows]; [Pair]
}
Grid g { <AAAAAAAA-2222-3333-4444-555555555556> 1; 2; -3;0.5,1.5;, 4;2.5,3.5;; "a;{b}"; Pair p { 7; 1.0,2.0; } }
Frame F { Undeclared { 1; 2.5, "text"; Inner { } } { g } }
)";

const Diagnostics& strictness_of(const Scene& scene) {
    return dynamic_cast<const x::Document&>(*scene.source.document).strictness;
}

}  // namespace

TEST_CASE("custom templates, references and undeclared types come through every encoding") {
    for (const XEncoding encoding : encodings) {
        for (const int bits : {32, 64}) {
            const Scene rewritten = decode(encode(decode(custom_file), {encoding, bits}));
            const std::string text = squeezed(encode(rewritten, {XEncoding::txt, 32}));
            CHECK(contains(text, "arrayPaircells[rows][columns];arraySTRINGlabels[rows];[Pair]}"));
            CHECK(contains(text,
                           "Gridg{<aaaaaaaa-2222-3333-4444-555555555556>1;2;-3;0.5,1.5;,4;2.5,3.5;;"
                           "\"a;{b}\";Pairp{7;1.0,2.0;}}"));
            CHECK(contains(text, "Undeclared{1;2.5"));
            CHECK(contains(text, "\"text\";Inner{}}{g}}"));
            CHECK(rewritten.source.unmodelled ==
                  std::vector<std::string>{"Grid objects", "Undeclared objects"});
        }
    }
    CHECK(contains(encode(decode(custom_file)), "// A remark"));
    CHECK(finding(strictness_of(decode(custom_file)), "x-undeclared-type")->where.line == 9);
}

TEST_CASE("binary files pack each run of one kind into one list") {
    const std::string file = encode(decode(header + triangle + "}"), {XEncoding::bin});
    ByteReader reader(std::string_view(file).substr(file.find("Tri") + 3));
    CHECK(reader.read<std::uint16_t>() == 10);
    for (const auto& [token, count] : {std::pair{6, 1}, {7, 9}, {6, 5}}) {
        CHECK(reader.read<std::uint16_t>() == token);
        CHECK(reader.read<std::uint32_t>() == count);
        reader.take(4 * static_cast<std::size_t>(count));
    }
    CHECK(reader.rest() == std::string_view("\x0B\0", 2));
}

TEST_CASE("binary faces are the same wherever their list is cut in two") {
    const Scene scene =
        decode(header + "Mesh { 4; 0;0;0;, 1;0;0;, 1;1;0;, 0;1;0;; 4; 3;0,1,2;, 4;0,1,2,3;, " +
               "3;3,2,1;, 3;0,2,3;; }");
    const std::string file = encode(scene, {XEncoding::bin});
    constexpr std::uint32_t count = 18;
    const std::size_t numbers = file.size() - 2 - 4 * count;
    for (std::uint32_t cut = 0; cut <= count; ++cut) {
        CAPTURE(cut);
        ByteWriter out;
        out.append(file.substr(0, numbers - 4));
        out.write(cut);
        out.append(file.substr(numbers, 4 * cut));
        out.write(std::uint16_t{6});
        out.write(count - cut);
        out.append(file.substr(numbers + 4 * cut));
        const Mesh mesh = decode(out.finish()).meshes.at(0);
        CHECK(mesh.corners == scene.meshes[0].corners);
        CHECK(mesh.face_sizes == std::vector<Index>{3, 4, 3, 3});
    }
}

TEST_CASE("any habit with separators and numbers gives the same mesh") {
    const Mesh expected = decode(header + triangle + "}").meshes.at(0);
    for (const char* text :
         {"Mesh Tri{3,0,0,1,0,1,1,1,0,1,1,3,0,1,2,}",
          "mesh Tri { 3 0 0 1  0 1 1  1 0 1 \r 1 \r\n 3 0 1 2 };",
          "Mesh Tri {; 3;;, .0;+0.;1e0;;,, 0;10E-1;1,; 1; # note\n 0;1; 1.0; 3;0,1,2;;;; }",
          "Mesh Tri { 3; 0,00;0,0;1,0;, 0,0;1,000;1,0;, 1,0;0,0;1,0;; 1; 3;0,1,2;; }"}) {
        CAPTURE(text);
        const Mesh mesh = decode(header + text).meshes.at(0);
        CHECK(mesh.positions == expected.positions);
        CHECK(mesh.corners == expected.corners);
    }
    CHECK(strictness_of(decode(header + triangle + "}")).all().empty());
    CHECK(finding(strictness_of(decode(header + "AnimTicksPerSecond { 30 }")), "x-separator"));
    CHECK(finding(strictness_of(decode(header + "AnimTicksPerSecond { 30,; }")), "x-separator"));
}

TEST_CASE("values without a template that only blanks keep apart stay apart") {
    CHECK(contains(encode(decode(header + "Private { 1 2 0.5 0.25; }")), "1 2 0.5 0.25;"));
}

TEST_CASE("a matrix with one semicolon, and weights for no vertex, are read") {
    const Scene scene =
        decode(header + "Frame B { FrameTransformMatrix { 1,0,0,0,0,1,0,0,0,0,1,0,4,5,6,1; }" +
               triangle + "SkinWeights { \"B\"; 0; ; ; " + identity + " } } }");
    CHECK(Vec3(to_matrix(scene.nodes.at(0).rest)[3]) == Vec3(4, 5, -6));
    CHECK(scene.meshes.at(0).bones.at(0).vertices.empty());
    CHECK(contains(squeezed(encode(scene)), "\"B\";0;1.0,0.0"));
}

TEST_CASE("MSVC's spellings of NaN are numbers, not comments") {
    Diagnostics diagnostics;
    const Scene scene = decode(
        header + "Mesh { 2; 1.#QNAN0;-1.#IND00;2.0;, 1.#INF00;-nan(ind);3.0;; 0; }", diagnostics);
    CHECK(scene.meshes.at(0).positions == std::vector<Vec3>{{0, 0, -2}, {0, 0, -3}});
    CHECK(finding(diagnostics, "not-finite")->where.line == 2);
    CHECK(contains(encode(scene), "1.#QNAN0;-1.#IND00;2.0;"));
    CHECK(contains(encode(decode(encode(scene, {XEncoding::bin})), {XEncoding::txt}),
                   "0.0;0.0;2.0;"));
}

TEST_CASE("odd names and Shift-JIS stay as they are") {
    const std::string japanese = "\x83\x7B\x81\x5B\x83\x93";  // The second byte is a '{'.
    const Scene scene = decode(header + "Frame 1st bone.(L) {} Frame " + japanese +
                               " {} Material Material #25 { 1;1;1;1;;0;0;0;0;;0;0;0;; "
                               "TextureFileName { \"a\\\\\x95\\\\b\\c.bmp\"; } }");
    CHECK(scene.nodes.at(0).name == "1st bone.(L)");
    CHECK(scene.nodes.at(1).name == japanese);
    CHECK(scene.materials.at(0).name == "Material #25");
    CHECK(scene.textures.at(0).name == "a\\\x95\\b\\c.bmp");
    CHECK(same_contents(scene, decode(encode(scene))));
    CHECK(same_contents(scene, decode(encode(scene, {XEncoding::bin}))));
}

TEST_CASE("a name that only binary can hold is changed everywhere for text") {
    std::string file =
        encode(decode(header + "Frame AxB {" + triangle + "SkinWeights { \"AxB\"; 0; " + identity +
                      "} } } AnimationSet { Animation { {AxB} AnimationKey { 2;1;0;3;1,2,3; } } }"),
               {XEncoding::bin});
    for (std::size_t at = 0; (at = file.find("AxB", at)) != std::string::npos;) file[at + 1] = '}';
    Diagnostics diagnostics;
    const Scene scene = decode(encode(decode(file), diagnostics, {XEncoding::txt}));
    CHECK(scene.nodes.at(0).name == "A_B");
    CHECK(scene.meshes.at(0).bones.at(0).node == 0);
    CHECK(scene.clips.at(0).tracks.at(0).node == 0);
    CHECK(finding(diagnostics, "renamed"));
}

TEST_CASE("a type that only binary can name is not written as text") {
    const std::string binary =
        encode(decode(header + "MyType { 1; }"), {.encoding = XEncoding::bin});
    const Scene scene = decode(replaced_all(binary, "MyType", "My}ype"));
    CHECK(contains(encode(scene), "My}ype"));
    CHECK(error_of([&] { encode(scene, {.encoding = XEncoding::txt}); }).rule == "bad-name");
}

TEST_CASE("doubles keep every digit, or the loss is reported") {
    const Scene scene = decode(
        header +
        "template D { <11111111-2222-3333-4444-555555555555> DOUBLE d; } D { 0.1234567890123; }");
    const std::string binary = encode(scene, {XEncoding::bin, 64});
    CHECK(binary.starts_with("xof 0303bin 0064"));
    CHECK(contains(encode(decode(binary), {XEncoding::txt}), "0.1234567890123;"));
    Diagnostics diagnostics;
    encode(decode(binary), diagnostics, {.float_bits = 32});
    CHECK(finding(diagnostics, "quantised"));

    const Scene old_text = decode("xof 0302txt 0064\nHeader { 1;0;1; }" + triangle + "}");
    CHECK(encode(old_text).starts_with("xof 0302txt 0064"));
    CHECK(encode(old_text, {XEncoding::bin}).starts_with("xof 0302bin 0032"));
}

TEST_CASE("MSZIP: the known bytes, many blocks, and blocks that refer to the one before") {
    const std::string tzip = "xof 0303tzip0032";
    CHECK(x::compress(tzip + '\n').substr(16) ==
          std::string_view("\x11\0\0\0\x01\0\x05\0CK\xE3\x02\0", 13));

    const Scene large = decode(encode(random_rig(1, {.bones = 30, .frames = 200})));
    REQUIRE(encode(large).size() > 5 * 32768);
    CHECK(same_contents(large, decode(encode(large, {XEncoding::tzip}))));

    // A stored "abc", then a match of length 3 at distance 3.
    const std::string blocks(
        "\x16\0\0\0"
        "\x03\0\x0A\0CK\x01\x03\0\xFC\xFF"
        "abc"
        "\x03\0\x05\0CK\x03\x22\0",
        27);
    CHECK(x::decompress(tzip + blocks, {}) == tzip + "abcabc");
    CHECK(error_of([&] { x::decompress(tzip + blocks, {.max_bytes = 20}); }).rule == "limit");
}

TEST_CASE("a damaged file is refused with the place and the cause") {
    const auto refusal = [](const std::string& file) {
        const Diagnostic error = error_of([&] { decode(file); });
        return error.rule + ' ' + to_string(error.where);
    };
    CHECK(refusal(header + "Mesh {\n4;\n0.0;0.0;0.0;;\n}") == "wrong-count test.x:5:1");
    CHECK(refusal(header + "Mesh {\n1;\n0.0;0.0;0.0;\n0.5;0.0;0.0;;\n0;\n}") ==
          "wrong-count test.x:5:1");
    CHECK(refusal(header + "Mesh { 4000000000; 0.0; }") == "wrong-count test.x:2:25");
    CHECK(refusal(header + "\nMesh { 1; 0;0;0;; 1; 3;0,1,2;; }") == "bad-index test.x:3:1");
    CHECK(refusal(header + "Frame A {\nFrame B {\n}") == "truncated test.x:4:2");
    CHECK(refusal(header + "Frame A ; {}") == "syntax test.x:2:9");
    CHECK(refusal(header + "Frame { <12> }") == "syntax test.x:2:9");
    CHECK(refusal("xof 0303cmp 0032") == "bad-header test.x:1");
    CHECK(refusal(std::string("xof 0303bin 0032\x63\0", 18)) == "syntax test.x:0x10");
}

TEST_CASE("an object that the scene does not need may misfit its template") {
    Diagnostics diagnostics;
    const Scene scene = decode(header + "Boolean2d { 1; } Boolean { 1; 2; } }", diagnostics);
    CHECK(diagnostics.all().size() == 3);
    CHECK(contains(squeezed(encode(scene)), "Boolean2d{1;}Boolean{1;2;}"));
}

TEST_CASE("every prefix of a file is read or refused with a place") {
    const Scene scene =
        decode(custom_file + encode(random_rig(2, {.bones = 1, .frames = 1})).substr(16));
    for (const XEncoding encoding : encodings) {
        const std::string file = encode(scene, {encoding});
        std::size_t refused = 0;
        for (std::size_t size = 1; size < file.size(); ++size) {
            const std::vector<char> prefix(file.begin(),
                                           file.begin() + static_cast<std::ptrdiff_t>(size));
            try {
                decode({prefix.data(), size});
            } catch (const Error& error) {
                const Location& where = error.diagnostic().where;
                refused += where.line > 0 || where.offset ? 1 : 0;
            }
        }
        CHECK(refused > file.size() * 95 / 100);
    }
}

TEST_CASE("deep frames overflow no stack, and the limit names its flag") {
    constexpr std::size_t depth = 20'000;
    std::string file = header;
    for (std::size_t i = 0; i < depth; ++i) file += "Frame {";
    file.append(depth, '}');
    Scene scene = decode(file);
    scene.nodes[0].name = "changed";
    CHECK(decode(encode(scene)).nodes.back().parent == depth - 2);
    Diagnostics diagnostics;
    CHECK(contains(error_of([&] {
                       decode_scene(file, "a.x", diagnostics, {.limits = {.max_depth = 9}});
                   }).hint,
                   "--max-depth"));
}

TEST_CASE("text is the same with a byte-order mark, as UTF-16, or with a trailing Ctrl-Z") {
    const std::string file = header + triangle + "}";
    std::string utf16 = "\xFF\xFE";
    for (const char c : file) utf16 += {c, '\0'};
    for (const std::string& variant : {"\xEF\xBB\xBF" + file, utf16, file + '\x1A', "\r\n" + file,
                                       "xof 0303txt 0032 made by us; v2" + file.substr(16)})
        CHECK(same_contents(decode(variant), decode(file)));
    CHECK(finding(strictness_of(decode(utf16)), "x-header"));
}

}  // namespace rigmill::test::x_texts
