#include "lib/core/folders.h"
#include "tests/formats/x/texts.h"
#include "tests/support/test.h"
#include "tests/support/textured_model.h"

namespace rigmill::test::inputs_are_safe {
namespace {

namespace fs = std::filesystem;

struct HeroFolder {
    TempFolder folder;
    std::string model = folder.write("game/hero.x", triangle_with_texture("hero.png"));
    std::string texture = folder.write("game/hero.png", png_of_size(2));

    /// The run is refused, and every file that was there is as it was.
    void check_refused(const std::vector<std::string>& arguments) const {
        std::vector<std::pair<Path, std::string>> before;
        for (const Path& file : files_below(folder.path()))
            before.emplace_back(file, read_bytes(file));
        const RunResult result = run(arguments);
        CHECK(result.code == 2);
        CHECK_MESSAGE(contains(result.err, "[output-clash]"), result.err);
        for (const auto& file : before) CHECK((read_bytes(file.first) == file.second));
    }

    std::string manifest(const std::string& jobs) const {
        return folder.write("game/rigmill.json", R"({"version": 1, "jobs": [)" + jobs + "]}");
    }
};

TEST_CASE_FIXTURE(HeroFolder, "no output, side file or depfile replaces what a run reads") {
    const std::string out = folder / "out.glb";
    check_refused({"preview", model, "--size", "8x8", "-o", folder / "game/../game/hero.png"});
    for (const std::string& depfile : {model, texture, out})
        check_refused({"convert", model, "-o", out, "--depfile", depfile});
    CHECK(!fs::exists(path_from_utf8(out)));
    check_refused({"convert", model, "-o", model, "--depfile", model});
    check_refused({"convert", folder / "game", "--out-dir", folder / "out", "--to", "glb",
                   "--depfile", texture});

    const std::string moving = folder.write("moving.x", x_texts::moving_triangle("9"));
    const std::string walk = folder.write("walk.x", x_texts::moving_triangle("8"));
    check_refused({"merge", moving, walk, "-o", walk});
    const std::string list = folder.write("cut.ranges.txt", "0-1 idle\n1-2 walk\n");
    check_refused(
        {"split", moving, "--ranges", list, "--unit", "ticks", "-o", folder / "cut.ms3d"});
}

TEST_CASE_FIXTURE(HeroFolder,
                  "an input is known through links of both kinds" * doctest::skip(!has_shell())) {
    fs::create_symlink(texture, folder / "soft.png");
    fs::create_hard_link(texture, folder / "hard.png");
    fs::create_directory_symlink(folder / "game", folder / "link");
    for (const char* name : {"soft.png", "hard.png", "link/hero.png"})
        check_refused({"preview", model, "--size", "8x8", "-o", folder / name});
    fs::create_symlink(model, folder / "hero.glb");
    check_refused({"convert", model, "-o", folder / "hero.glb"});
}

TEST_CASE_FIXTURE(HeroFolder, "a model may be written over itself, with its own side files") {
    for (const char* name : {"game/copy.gltf", "game/copy.obj"}) {
        REQUIRE(run({"convert", model, "-o", folder / name}).code == 0);
        CHECK(run({"convert", folder / name, "--scale", "2", "-o", folder / name}).code == 0);
        CHECK(run({"diff", model, folder / name}).code == 1);
    }
    folder.write("game/other.gltf", read_bytes(path_from_utf8(folder / "game/copy.gltf")));
    check_refused(
        {"convert", folder / "game/other.gltf", "--scale", "3", "-o", folder / "game/copy.gltf"});
}

TEST_CASE_FIXTURE(HeroFolder, "no job replaces what another reads, whichever comes first") {
    folder.write("game/bare.x", x_texts::moving_triangle("9"));
    const std::string draws =
        R"({"inputs": "bare.x", "steps": {"step": "preview", "size": "8x8", "output": "hero.png"}})";
    const std::string reads = R"({"inputs": "hero.x", "outputs": "../hero.glb"})";
    check_refused({"build", manifest(draws + ',' + reads), "-j", "1"});
    // The reading job is up to date by now, and its inputs still count.
    check_refused({"build", manifest(reads + ',' + draws), "-j", "1"});
    for (const std::string& cache : {texture, manifest(reads)})
        check_refused({"build", manifest(reads), "--cache", cache});
}

struct PrivateFolder : HeroFolder {
    std::string secret = "BMW sold; the password is swordfish..";
    std::string notes = folder.write("private/notes.txt", secret);
    std::string photo = folder.write("private/photo.png", png_of_size(3));
    std::string out = folder / "out/a.glb";

    RunResult convert(const std::string& input, std::vector<std::string> flags = {}) const {
        flags.insert(flags.begin(), {"convert", input, "-o", out});
        return run(flags);
    }
    bool output_has(const std::string& bytes) const {
        return contains(read_bytes(path_from_utf8(out)), bytes);
    }
};

TEST_CASE_FIXTURE(PrivateFolder,
                  "a glTF buffer from outside is a warning, and --confine refuses it") {
    const std::string gltf = folder.write(
        "game/a.gltf",
        R"({"asset": {"version": "2.0"}, "buffers": [{"uri": "../private/notes.txt", "byteLength": 36}]})");
    const RunResult strict = convert(gltf, {"--strict"});
    CHECK(strict.code == 1);
    CHECK(contains(strict.err, "notes.txt: error: a.gltf takes this file as a buffer"));
    const RunResult confined = convert(gltf, {"--confine", folder / "game"});
    CHECK(confined.code == 1);
    CHECK(contains(confined.err, "[confined]"));
    CHECK(!fs::exists(path_from_utf8(out)));
}

TEST_CASE_FIXTURE(PrivateFolder, "what is no image is neither embedded nor copied") {
    folder.write("game/hero.png", secret);
    for (const char* name : {"out/a.glb", "out/a.gltf", "out/a.x", "out/a.obj", "out/a.md2"})
        CHECK(contains(run({"convert", model, "-o", folder / name, "--copy-textures"}).err,
                       "[bad-texture]"));
    for (const Path& file : files_below(folder.path() / "out"))
        CHECK(!contains(read_bytes(file), "swordfish"));

    folder.write("game/hero.png", "GIF89a, which we do not decode");
    run({"convert", model, "-o", folder / "gif/a.x", "--copy-textures"});
    CHECK(fs::exists(folder.path() / "gif/hero.png"));
}

TEST_CASE_FIXTURE(PrivateFolder, "a file from outside the input's tree is named, or kept out") {
    CHECK(convert(model).err.empty());
    folder.write("game/hero.x", triangle_with_texture("../private/photo.png"));
    const RunResult noted = convert(model, {"--strict"});
    CHECK(noted.code == 0);
    CHECK(contains(noted.err, "photo.png from outside the input's folder [outside-file]"));
    CHECK(output_has(png_of_size(3)));
    CHECK(convert(model, {"--texture-path", folder / "private"}).err.empty());
    CHECK(run({"convert", folder / ".", "--out-dir", folder / "out", "--to", "glb"}).err.empty());

    const RunResult confined = convert(model, {"--confine", folder / "game"});
    CHECK(contains(confined.err, "[missing-texture]"));
    CHECK(contains(confined.err, "[confined]"));
    CHECK(!output_has(png_of_size(3)));

    folder.write("game/photo.png", png_of_size(4));
    CHECK(convert(model, {"--confine", folder / "game", "--strict"}).code == 0);
    CHECK(output_has(png_of_size(4)));
    CHECK(convert(model, {"--confine", folder / "nowhere"}).code == 2);
}

TEST_CASE_FIXTURE(PrivateFolder, "--confine holds through links, in batches and manifests too" *
                                     doctest::skip(!has_shell())) {
    fs::remove(texture);
    fs::create_symlink(photo, texture);
    CHECK(contains(convert(model).err, "photo.png from outside"));
    CHECK(contains(convert(model, {"--confine", folder / "game"}).err, "[confined]"));
    CHECK(!output_has(png_of_size(3)));

    fs::remove(out);
    run({"build",
         manifest(
             R"({"inputs": "hero.x", "options": {"confine": "."}, "outputs": "../out/a.glb"})")});
    CHECK(!output_has(png_of_size(3)));

    fs::create_symlink(folder.write("private/model.x", x_texts::moving_triangle("9")),
                       folder / "game/linked.x");
    const RunResult batch = run({"convert", folder / "game", "--out-dir", folder / "out", "--to",
                                 "glb", "--confine", folder / "game"});
    CHECK(batch.code == 1);
    CHECK(!fs::exists(folder.path() / "out/linked.glb"));
    CHECK(convert(folder / "private/model.x", {"--confine", folder / "game"}).code == 0);
}

}  // namespace
}  // namespace rigmill::test::inputs_are_safe
