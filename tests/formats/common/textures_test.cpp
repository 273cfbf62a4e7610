#include "formats/common/textures/finder.h"
#include "formats/common/textures/references.h"
#include "formats/syntax/images/images.h"
#include "tests/support/test.h"
#include "tests/support/textured_model.h"

namespace rigmill::test {
namespace {

using Names = std::vector<std::string>;

/// The outcome of planning the references of a scene for an imaginary format.
struct Plan {
    Names names;
    std::vector<OutputFile> files;
    Diagnostics diagnostics;
};

Plan plan_for(const Scene& scene, const Path& output, const WriteOptions& options = {},
              Features keeps = {}) {
    Plan plan;
    const WriteJob job{scene, output, options, plan.diagnostics, plan.files};
    plan.names = plan_texture_references({.name = "toy", .keeps = keeps}, job);
    return plan;
}

}  // namespace

TEST_CASE("Textures are found as Windows and the games found them") {
    const TempFolder folder;
    for (const char* name :
         {"game/models/hero/Skin.TGA", "game/models/hero/Maps/Eye.png", "game/models/hero/eye.png",
          "game/models/hero/Textures/hair.bmp", "game/walls/brick.jpg", "extra/Cape.dds",
          "game/models/hero/\xC3\x84rmel.png", "game/models/hero/\xE8\xA1\xA8.png"})
        folder.write(name, name);
    const auto found = [&](std::string_view name, int codepage = western_codepage) {
        FileFinder finder({folder.path() / "extra"}, codepage);
        const auto file = finder.find_image(folder.path() / "game/models/hero", name);
        return file ? read_bytes(*file) : "nothing";
    };
    CHECK(found(".\\skin.tga") == "game/models/hero/Skin.TGA");
    CHECK(found("C:\\Art\\Hero\\MAPS\\eye.png") == "game/models/hero/Maps/Eye.png");
    CHECK(found("D:eye.png") == "game/models/hero/eye.png");
    CHECK(found("\\\\server\\share\\eye.png") == "game/models/hero/eye.png");
    CHECK(found("..\\..\\WALLS\\brick.jpg") == "game/walls/brick.jpg");
    CHECK(found("walls/brick.tga") == "game/walls/brick.jpg");
    CHECK(found("models/hero/skin") == "game/models/hero/Skin.TGA");
    CHECK(found("skin.pcx.pcx") == "game/models/hero/Skin.TGA");
    CHECK(found("hair.bmp") == "game/models/hero/Textures/hair.bmp");
    CHECK(found("/home/artist/cape.dds") == "extra/Cape.dds");
    CHECK(found(folder / "extra/Cape.dds") == "extra/Cape.dds");
    CHECK(found("\xE4rmel.png") == "game/models/hero/\xC3\x84rmel.png");
    CHECK(found("\x95\x5C.png", shift_jis_codepage) == "game/models/hero/\xE8\xA1\xA8.png");
    for (const char* name : {"brick.jpg", "Maps", "", "\\", "skin2.tga"})
        CHECK(found(name) == "nothing");
}

TEST_CASE("A missing texture is a warning, and --texture-path cures it") {
    const TempFolder folder;
    folder.write("a.mtl", "newmtl m\nmap_Kd c:\\wood.png\n");
    folder.write("art/Wood.png", "pixels");
    const std::string model = folder.write("a.obj", "mtllib a.mtl\nv 0 0 0\nusemtl m\np 1\n");
    const RunResult without = run({"info", model});
    CHECK(without.code == 0);
    CHECK(contains(without.err, "'c:\\wood.png' [missing-texture]"));
    CHECK(run({"info", model, "--texture-path", folder / "art"}).err.empty());
}

TEST_CASE("References lead from the output's folder, or stay as written in the same format") {
    const TempFolder folder;
    Scene scene{.textures = {{"C:\\SKIN.PCX", folder.write("in/skin.png", png_of_size(1))},
                             {"\xE4.png", folder.write("in/\xC3\xA4.png", "pixels")},
                             {"lost\\eye.bmp"}}};
    const Path output = folder.path() / "out/deep/a.toy";
    CHECK(plan_for(scene, output).names ==
          Names{"../../in/skin.png", "../../in/\xE4.png", "lost\\eye.bmp"});

    scene.source = {.format = "toy", .document = std::make_shared<SourceDocument>()};
    const Plan moved = plan_for(scene, output);
    CHECK(moved.names == Names{"C:\\SKIN.PCX", "\xE4.png", "lost\\eye.bmp"});
    REQUIRE(moved.diagnostics.all().size() == 1);
    CHECK(moved.diagnostics.all()[0].level == Level::note);
    CHECK(contains(moved.diagnostics.all()[0].hint, "--copy-textures"));
    CHECK(plan_for(scene, folder.path() / "in/b.toy").diagnostics.all().empty());
    CHECK(plan_for(scene, output, {.copy_textures = true}).names[0] == "skin.png");
}

TEST_CASE("Copies get names of their own, and the same ones on the next run") {
    const TempFolder folder;
    folder.write("out/eye.png", "somebody else's");
    const Scene scene{.textures = {{"1", folder.write("a/skin.png", png_of_size(1))},
                                   {"2", folder.write("b/SKIN.png", png_of_size(2))},
                                   {"3", folder.write("c/Skin.png", png_of_size(1))},
                                   {"4", folder.write("a/eye.png", png_of_size(3))},
                                   {"5", folder.write("out/here.png", png_of_size(4))},
                                   {"6", folder.write("a/lost.png", png_of_size(5))},
                                   {"elsewhere\\lost.png"}}};
    const Path output = folder.path() / "out/a.toy";
    const Plan plan = plan_for(scene, output, {.copy_textures = true});
    CHECK(plan.files.size() == 4);
    write_files(plan.files);
    for (std::size_t i = 0; i < 6; ++i)
        CHECK(read_bytes(folder.path() / "out" / plan.names[i]) ==
              read_bytes(scene.textures[i].file));
    CHECK(plan.names[0] == "skin.png");
    CHECK(plan.names[2] == "skin.png");
    CHECK(read_bytes(folder.path() / "out/eye.png") == "somebody else's");
    CHECK(!std::filesystem::exists(folder.path() / "out/lost.png"));
    CHECK(plan_for(scene, output, {.copy_textures = true}).names == plan.names);
}

// It makes a file named "nul", which Windows cannot.
TEST_CASE("Only images are copied, and no name leaves the output's folder" *
          doctest::skip(!has_shell())) {
    const TempFolder folder;
    const std::string png = encode_png(Image(1, 1));
    const Scene scene{.textures = {{.name = "..\\../skin.bmp", .embedded = png},
                                   {.name = "run\n.bat", .embedded = "echo"},
                                   {.name = std::string(300, 'x'), .embedded = png},
                                   {.embedded = png},
                                   {"nul", folder.write("in/nul", png)},
                                   {"notes", folder.write("in/notes.txt", "private")}}};
    const Path output = folder.path() / "out/hero.toy";
    const Plan plan = plan_for(scene, output, {.copy_textures = true});
    CHECK(plan.names == Names{"hero_skin.png", "hero_run_.bat.bin",
                              "hero_" + std::string(155, 'x') + ".png", "hero_texture.png",
                              "_nul.png", "../in/notes.txt"});
    REQUIRE(plan.files.size() == 5);
    for (const OutputFile& file : plan.files)
        CHECK(file.path.parent_path() == output.parent_path());
    CHECK(plan.files[0].bytes == png);
    CHECK(finding(plan.diagnostics, "bad-texture"));
    CHECK(plan_for(scene, output, {}, {Feature::embedded_textures}).files.empty());
}

}  // namespace rigmill::test
