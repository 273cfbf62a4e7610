#include <algorithm>

#include <fmt/core.h>

#include "formats/obj/document.h"
#include "lib/core/random.h"
#include "tests/formats/obj/obj_files.h"

namespace rigmill::test {
namespace {

using Indices = std::vector<Index>;

Mesh only_mesh(const std::string& obj) {
    const ObjFiles files(obj);
    REQUIRE(files.scene.meshes.size() == 1);
    return files.scene.meshes[0];
}

std::string with_line_ends(const std::string& text, const std::string& end) {
    std::string changed;
    for (const char c : text) changed += c == '\n' ? end : std::string(1, c);
    return changed;
}

}  // namespace

TEST_CASE("OBJ polygons, lines and points take positive, negative and forward indices") {
    const Mesh mesh = only_mesh(obj_square() + "f 1 2 3 5\nfo -3 -2 -1\nl 1 2 3\np 4 +1\nv 0 0 1");
    CHECK(mesh.face_sizes == Indices{4, 3, 2, 2, 1, 1});
    CHECK(mesh.corners == Indices{0, 1, 2, 4, 1, 2, 3, 0, 1, 1, 2, 3, 0});
    CHECK(only_mesh(obj_square()).face_sizes == Indices{1, 1, 1, 1});
    CHECK(ObjFiles("# nothing\n").scene.meshes.empty());
}

TEST_CASE("OBJ faces may differ in what their corners have") {
    const Mesh mesh = only_mesh(obj_square() +
                                "vt 0.25\nvt 1 0.75 9\nvn 2 0 0\n"
                                "f 1/1/1 2/2/1 3/2/1\nf 1//1 2//1 3//1\nf 1/2/ 3/2/ 4/2/\n");
    CHECK(mesh.value_at(mesh.uv_sets[0], 0) == Vec2(0.25f, 1));
    CHECK(mesh.value_at(mesh.uv_sets[0], 1) == Vec2(1, 0.25f));
    CHECK(mesh.value_at(mesh.uv_sets[0], 3) == Vec2(0, 1));
    CHECK(mesh.value_at(mesh.normals, 3) == Vec3(2, 0, 0));
    CHECK(mesh.value_at(mesh.normals, 6) == Vec3(0, 0, 1));
}

TEST_CASE("OBJ vertex colours may be partial, or run to 255") {
    CHECK(only_mesh("v 0 0 0 1 0.5 0\nv 1 0 0\nv 2 0 0 0.5\n").colours.values ==
          std::vector{Vec4(1, 0.5f, 0, 1), Vec4(1), Vec4(1)});
    CHECK(only_mesh("v 0 0 0 255 51 0\n").colours.values == std::vector{Vec4(1, 0.2f, 0, 1)});
}

TEST_CASE("An OBJ file means the same however it is saved") {
    const std::string plain = "g a\nv 2 0.5 1\nv 20 100 -1\nv 0 0 0\nf 1 2 3\n";
    const Mesh expected = only_mesh(plain);
    const std::string loose =
        "# from C:\\art\\\n  G\ta # the body\n\nv 2. .5 +1#one\nv  2.e1 \\ \n 1E2\\\n-1\n"
        "V 0 0 0 \nf 1 \\\n2 3# done";
    for (const char* end : {"\n", "\r\n", "\r"})
        CHECK(only_mesh(with_line_ends(loose, end)) == expected);
    CHECK(only_mesh("\xEF\xBB\xBF" + plain + "\x1A") == expected);
    CHECK(only_mesh("My model\n" + plain) == expected);

    std::string utf16 = "\xFE\xFF";
    for (const char c : plain) utf16 += {'\0', c};
    CHECK(only_mesh(utf16) == expected);
    CHECK(only_mesh("g \x95\x5C\nv 1 2 3\np 1\n").name == "\x95\x5C");
}

TEST_CASE("The short cut for usual OBJ lines reads what the general way reads") {
    Random random(1);
    std::string usual;
    const auto real = [&] { return fmt::format(" {:.6f}", random.unit() * 24 - 12); };
    for (int i = 0; i < 50; ++i) {
        for (const std::string keyword : {"v", "vt", "vn"}) {
            usual += keyword;
            for (int axis = keyword == "vt" ? 1 : 0; axis < 3; ++axis) usual += real();
            usual += random.chance(0.5f) ? "\n" : "\r\n";
        }
    }
    for (int face = 0; face < 200; ++face) {
        usual += 'f';
        constexpr std::string_view forms[] = {"#", "#/#", "#//#", "#/#/#"};
        for (std::uint32_t corners = 3 + random.below(3); corners > 0; --corners) {
            usual += ' ';
            for (const char c : forms[face % 4])
                usual += c == '#' ? std::to_string(1 + random.below(50)) : "/";
        }
        usual += '\n';
    }
    std::string with_tabs = usual;
    std::ranges::replace(with_tabs, ' ', '\t');

    const Mesh quick = only_mesh(usual);
    const Mesh general = only_mesh(with_tabs);
    CHECK(quick.face_sizes.size() == 200);
    CHECK(quick.positions == general.positions);
    CHECK(quick.corners == general.corners);
    CHECK((quick.normals == general.normals));
    CHECK((quick.uv_sets == general.uv_sets));
}

TEST_CASE("OBJ vertices are counted rightly wherever a continued line or a lone CR falls") {
    Random random(2);
    constexpr const char* forms[] = {"v {} 0 0\n",     "v {} 0 0\r\n", "v {} 0 0\r",
                                     "v {} 0 \\\n0\n", "  v {} 0 0\n", "v {} 0 0\ng a \\\nv 9\n"};
    for (int round = 0; round < 50; ++round) {
        std::string text;
        std::vector<Vec3> expected;
        for (int i = 0; i < 60; ++i) {
            const std::uint32_t x = random.below(1u << random.below(12));
            const char* form = forms[random.below(random.chance(0.9f) ? 2 : std::size(forms))];
            text += replaced_all(form, "{}", std::to_string(x));
            expected.emplace_back(x, 0, 0);
        }
        Diagnostics diagnostics;
        CHECK(obj::parse_document(text, diagnostics, {}).geometry.positions == expected);
    }
}

TEST_CASE("What OBJ exporters get wrong is repaired with a warning") {
    const ObjFiles files(
        "v 0,5 -1.#IND00 nan\nv 1 0 0 1 1\nf 1/1/0 2/2/0\ncsh rm -r .\nusemtl m\np 1");
    CHECK(files.scene.meshes[0].positions[0] == Vec3(0.5f, 0, 0));
    CHECK(files.scene.meshes[0].uv_sets.empty());
    for (const std::string_view rule :
         {"bad-number", "bad-index", "wrong-count", "ignored-statement", "missing-material"})
        CHECK_MESSAGE(finding(files.diagnostics, rule), rule);
}

TEST_CASE("OBJ errors name their line") {
    const std::pair<std::string, std::string> faults[] = {
        {"v 3.1+e2 0 0", "bad-number"}, {"v 1e99 0 0", "bad-number"},
        {"v 1 2", "wrong-count"},       {"vn 1", "wrong-count"},
        {"f 1 2 5", "bad-index"},       {"f 0 1 2", "bad-index"},
        {"f 1 2 -5", "bad-index"},      {"f 1 2 99999999999999999999999", "bad-index"},
        {"f 1 2 3x", "bad-index"},      {"f 1/2 2/2 3/2\nvt 0 0", "bad-index"}};
    for (const auto& fault : faults) {
        const Diagnostic error = error_of([&] { only_mesh(obj_square() + fault.first); });
        CHECK_MESSAGE(error.rule == fault.second, fault.first);
        CHECK(error.where.line == 5);
    }
    CHECK(error_of([] { only_mesh("v 0 x 0"); }).where.column == 5);
    CHECK(error_of([] { only_mesh("L\x01 compiled code"); }).where.line == 1);
    CHECK(error_of([] { only_mesh("compiled code"); }).rule == "unknown-format");
}

TEST_CASE("Each OBJ object and group is a mesh, and the other states carry on") {
    const ObjFiles files("mtllib in.mtl\n" + obj_square() +
                             "o car\ng door left\ns 3\nusemtl Material #25\nf 1 2 3\n"
                             "g roof\nf 1 3 4\ng door left\ns off\nusemtl (null)\nf 3 2 1\n"
                             "o tree\ng\ns on\nusemtl material #26 # leaves\nf 2 3 4\n",
                         "newmtl Material #25\nnewmtl Material #26\n");
    const std::vector<Mesh>& meshes = files.scene.meshes;
    CHECK(files.diagnostics.all().empty());
    REQUIRE(meshes.size() == 3);
    CHECK(meshes[0].name == "door left");
    CHECK(meshes[0].smoothing_groups == Indices{4, 0});
    CHECK(meshes[0].face_materials == Indices{0, no_index});
    CHECK(meshes[1].positions == std::vector{Vec3(0), Vec3(1, 1, 0), Vec3(0, 1, 0)});
    CHECK(meshes[1].face_materials == Indices{0});
    CHECK(files.scene.nodes[2].name == "tree");
    CHECK(meshes[2].face_materials == Indices{1});
    CHECK(meshes[2].smoothing_groups == Indices{1});
}

TEST_CASE("OBJ smoothing groups that touch stay apart, whatever their numbers") {
    const Indices masks =
        only_mesh(obj_square() + "s 1\nf 1 2 3\ns 33\nf 1 3 4\ns 0\nf 1 2 4\ns 1\nf 2 3 4\n")
            .smoothing_groups;
    CHECK(masks == Indices{1, 2, 0, 1});
}

TEST_CASE("A large OBJ file reads the same across the cuts between its stretches") {
    constexpr Index count = 30'000;
    std::string text;
    for (Index i = 0; i < count; ++i) {
        text += fmt::format("v {} 0.500000 \\\r\n-1.250000\r\nvt 0.25 {}\r\n", i, i);
        text +=
            fmt::format("s {}\r\nf -1/{} {}/-1 \\\r\n1/1\r\n", i % 2, i == 15'000 ? 1 : -1, i + 1);
    }
    REQUIRE(text.size() > 2 << 20);
    const Mesh mesh = only_mesh(text);
    REQUIRE(mesh.face_sizes.size() == count);
    Index wrong = 0;
    for (Index i = 0; i < count; ++i) {
        const bool right = mesh.positions[i] == Vec3(i, 0.5f, -1.25f) && mesh.corners[3 * i] == i &&
                           mesh.corners[3 * i + 1] == i &&
                           mesh.index_at(mesh.uv_sets[0], 3 * i) == (i == 15'000 ? 0 : i) &&
                           mesh.smoothing_groups[i] == i % 2;
        wrong += right ? 0 : 1;
    }
    CHECK(wrong == 0);
    CHECK(error_of([&] { only_mesh(text + "v oops"); }).where.line == 6 * count + 1);
}

TEST_CASE("MTL values and texture options reach the material") {
    const ObjFiles files(
        "mtllib in.mtl\n",
        "newmtl a\nKA 0.5\nKd 1 0.5 0\nKs 0 0 1\nKe 0 1 0\nNs 40\nd 0.25\nTr 0.25\n"
        "illum 0\nNi 1.5\nTf 1 1 1\nmap_Kd -s 2 4 -o 0.5 -clamp on old  brick 2.png\n"
        "map_Bump \"2.png\" -bm 3\n"
        "newmtl b\nTr 0.25\nKd 0 0 0\nKs spectral a.rfl\nmap_Kd -o 1 2.png\n");
    const Material& a = files.scene.materials.at(0);
    CHECK(a.diffuse == Vec4(1, 0.5f, 0, 0.25f));
    CHECK(a.ambient == Vec3(0.5f));
    CHECK(a.specular == Vec3(0, 0, 1));
    CHECK(a.emissive == Vec3(0, 1, 0));
    CHECK(a.shininess == 40);
    CHECK(a.unlit);
    CHECK(
        a.maps ==
        std::vector<TextureMap>{
            {.texture = 0, .scale = {2, 4}, .offset = {0.5f, -3}, .wrap = TextureMap::Wrap::clamp},
            {.role = TextureMap::Role::bump, .texture = 1}});
    CHECK(files.scene.textures == std::vector<Texture>{{"old  brick 2.png"}, {"2.png"}});
    CHECK(files.scene.materials.at(1).diffuse == Vec4(1, 1, 1, 0.75f));
    CHECK(files.scene.source.unmodelled == std::vector<std::string>{"MTL settings (-bm, Ni)"});
    REQUIRE(finding(files.diagnostics, "bad-number"));
    CHECK(finding(files.diagnostics, "bad-number")->where == Location{files.folder / "in.mtl", 17});
}

TEST_CASE("Textures are relative to their MTL file, wherever that is") {
    const TempFolder folder;
    for (const std::string sub : {"My Parts", "b"}) {
        folder.write(sub + "/m.mtl", "newmtl " + sub + "\nmap_Kd skin.png\n");
        folder.write(sub + "/skin.png", sub);
    }
    folder.write("a.mtl", "newmtl namesake\n");
    Diagnostics diagnostics;
    const Scene scene = read_scene(
        folder.write("a.obj", "mtllib my\\ parts\\M.MTL\nmtllib b/m.mtl b/m.mtl\nmtllib old.mtl\n"),
        diagnostics);
    REQUIRE(scene.materials.size() == 3);
    CHECK(read_bytes(scene.textures.at(0).file) == "My Parts");
    CHECK(read_bytes(scene.textures.at(1).file) == "b");
    CHECK(scene.source.files.size() == 4);
    REQUIRE(diagnostics.all().size() == 1);
    CHECK(contains(diagnostics.all()[0].message, "'old.mtl'; using a.mtl"));
}

}  // namespace rigmill::test
