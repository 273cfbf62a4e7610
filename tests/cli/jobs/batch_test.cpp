#include <map>

#include "cli/frame/run.h"
#include "formats/syntax/images/images.h"
#include "lib/core/folders.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

const std::string textured_point =
    "xof 0303txt 0032\nMesh { 3; 0;0;0;,0;1;0;,1;0;0;; 1; 3;0,1,2;; MeshMaterialList { 1;1;0; "
    "Material {"
    "1;1;1;1;;0;0;0;0;;0;0;0;; TextureFilename { \"my skin.png\"; } } } }";

std::map<std::string, std::string> contents_of(const Path& folder) {
    std::map<std::string, std::string> files;
    for (const Path& file : files_below(folder))
        files[file.lexically_relative(folder).generic_string()] = read_bytes(file);
    return files;
}

}  // namespace

TEST_CASE("a batch keeps the layout, passes over companions, and goes on after a bad file") {
    const TempFolder folder;
    folder.write("in/a/one.x", textured_point);
    folder.write("in/a/my skin.png", encode_png(Image(1, 1)));
    folder.write("in/b/bad.x", "xof 0303txt 0032\nMesh {");
    folder.write("in/c/two.OBJ", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    for (int again = 0; again < 2; ++again) {
        const RunResult result =
            run({"convert", folder / "in", "--out-dir", folder / "in/out", "--to", "glb"});
        CHECK(result.code == 1);
        CHECK(contains(result.err, "bad.x:2:7: error"));
        CHECK(result.out.starts_with("converted 2 of 3 files"));
    }
    const auto files = contents_of(folder.path() / "in/out");
    CHECK(files.size() == 2);
    CHECK(files.at("a/one.glb").starts_with("glTF"));
    CHECK(files.contains("c/two.glb"));
}

TEST_CASE("two inputs for one output are refused before any work") {
    const TempFolder folder;
    for (const char* name : {"in/a.x", "in/m.x", "in/m.obj"}) folder.write(name, textured_point);
    std::vector<std::string> arguments{"convert",      folder / "in", "--out-dir",
                                       folder / "out", "--to",        "glb"};
    const RunResult result = run(arguments);
    CHECK(result.code == 2);
    CHECK(contains(result.err, "would both be written to"));
    CHECK(!exists(folder.path() / "out"));
    arguments.emplace_back("--keep-extension");
    CHECK(run(arguments).code == 0);
    CHECK(contents_of(folder.path() / "out").contains("m.obj.glb"));
}

TEST_CASE("textures of one name from several folders come out alike with any number of threads") {
    const TempFolder folder;
    std::vector<std::string> arguments{"convert", "--to", "x", "--copy-textures"};
    for (std::uint8_t i = 0; i < 12; ++i) {
        const std::string name = std::to_string(i);
        folder.write(name + "/my skin.png", encode_png(Image(1, 1, {i, 0, 0, 255})));
        arguments.push_back(folder.write((name + "/model").append(name) + ".x", textured_point));
    }
    for (const char* threads : {"1", "4"}) {
        std::vector<std::string> with_threads = arguments;
        with_threads.insert(with_threads.end(),
                            {"-j", threads, "--out-dir", folder / "out" + threads});
        CHECK(run(with_threads).code == 0);
    }
    CHECK(contents_of(folder / "out1").size() == 24);
    CHECK((contents_of(folder / "out1") == contents_of(folder / "out4")));
}

TEST_CASE("the whole corpus converts in one command, to the same bytes with -j 1 and -j 4" *
          needs_corpus()) {
    const TempFolder folder;
    for (const std::string threads : {"1", "4"}) {
        const RunResult result =
            run({"convert", path_to_utf8(corpus_path("")), "--out-dir", folder / threads, "--to",
                 "glb", "--keep-extension", "-q", "-j", threads});
        CHECK_MESSAGE(result.code == 0, result.err);
    }
    const auto files = contents_of(folder / "1");
    CHECK(files.size() > 80);
    CHECK((files == contents_of(folder / "4")));
}

TEST_CASE("a dash is standard input and output, and a terminal gets a progress bar") {
    RunResult result;
    const cli::Console console{
        {[&](std::string_view text) { result.out += text; }},
        {[&](std::string_view text) { result.err += text; }, true},
        [](const Limits&) { return std::string("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"); }};
    CHECK(cli::run(std::vector<std::string>{"convert", "-", "-o", "-", "--to", "x"}, console) == 0);
    CHECK(result.out.starts_with("xof 0303txt 0032"));
    CHECK(result.out.ends_with("}\n"));

    const TempFolder folder;
    cli::run(std::vector<std::string>{"convert", folder.write("a.x", result.out),
                                      folder.write("b.x", result.out), "--out-dir", folder / "out",
                                      "--to", "obj"},
             console);
    CHECK(contains(result.err, "###] 2/2"));
}

TEST_CASE("a depfile lists every side file, spelt for Make and Ninja") {
    const TempFolder folder;
    const std::string input = folder.write("a#$.x", textured_point);
    folder.write("my skin.png", encode_png(Image(1, 1)));
    CHECK(
        run({"convert", input, "-o", folder / "out put.glb", "--depfile", folder / "out.d"}).code ==
        0);
    const std::string text = read_bytes(folder / "out.d");
    CHECK(contains(text, "out\\ put.glb: \\\n"));
    CHECK(contains(text, "a\\#$$.x \\\n"));
    CHECK(text.ends_with("my\\ skin.png:\n"));
}

TEST_CASE("globs") {
    CHECK(matches_glob("*.x", "Hero.X"));
    CHECK(!matches_glob("*.x", "a/hero.x"));
    CHECK(matches_glob("**/*.x", "hero.x"));
    CHECK(matches_glob("a/**/h?ro.*", "a/b/c/hero.md2"));
    CHECK(!matches_glob("**/hero.x", "a/superhero.x"));
}

}  // namespace rigmill::test
