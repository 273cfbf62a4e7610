// What a batch and a build say, which files they take, and which they remove.
#include <random>

#include "lib/core/text.h"
#include "tests/support/test.h"
#include "tests/support/textured_model.h"

namespace rigmill::test::batch_messages {
namespace {

const std::string plain_obj = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";

std::size_t times_in(std::string_view text, std::string_view part) {
    return (text.size() - replaced_all(text, part, "").size()) / part.size();
}

/// The words of the summary's row for a rule.
std::vector<std::string_view> summary_row(std::string_view err, const std::string& rule) {
    for (const std::string_view line : split_lines(err))
        if (line.starts_with("  " + rule + ' ')) return split_words(line);
    FAIL("no row for ", rule, " in ", err);
    return {};
}

struct Game {
    TempFolder folder;

    RunResult convert(std::vector<std::string> flags = {}, const char* out = "out",
                      const char* to = "x") const {
        flags.insert(flags.begin(),
                     {"convert", folder / "in", "--out-dir", folder / out, "--to", to});
        return run(flags);
    }
    RunResult build(const std::string& jobs, std::vector<std::string> flags = {}) const {
        const std::string manifest =
            folder.write("rigmill.json", R"({"version": 1, "jobs": [)" + jobs + "]}");
        flags.insert(flags.begin(), {"build", manifest});
        return run(flags);
    }
    bool has(const char* file) const { return exists(folder.path() / file); }
};

TEST_CASE_FIXTURE(Game, "a problem of many models is one message, with any number of threads") {
    std::mt19937 random(16);
    std::vector<std::size_t> users(3);
    for (int i = 0; i < 24; ++i) {
        const std::size_t texture = random() % users.size();
        ++users[texture];
        folder.write("in/m" + std::to_string(i) + ".x",
                     triangle_with_texture("lost" + std::to_string(texture) + ".png"));
    }
    for (const char* name : {"in/bad1.x", "in/bad2.x"}) folder.write(name, "");

    const RunResult result = convert({"-j", "1"});
    CHECK(result.code == 1);
    CHECK(times_in(result.err, "[missing-texture]") == 3);
    for (const std::size_t count : users)
        CHECK(contains(result.err, " and " + std::to_string(count - 3) + " more)"));
    CHECK(times_in(result.err, "note: --texture-path") == 1);
    CHECK(times_in(result.err, "[truncated]") == 2);
    CHECK(summary_row(result.err, "missing-texture")[2] == "24");
    CHECK(summary_row(result.err, "missing-texture").back().starts_with("--texture"));
    CHECK(summary_row(result.err, "truncated")[1] == "error");
    CHECK(convert({"-j", "4"}).err == result.err);

    CHECK(!contains(convert({"--ignore", "missing-texture"}).err, "missing-texture"));
    CHECK(split_lines(convert({"-q"}).err).size() == 2);
    const RunResult strict = convert({"--strict", "-q"});
    CHECK(times_in(strict.err, "[missing-texture]") == 3);
    CHECK(times_in(strict.err, "[strict]") == 1);
}

TEST_CASE_FIXTURE(Game, "the same words about places in two files are two problems") {
    for (const char* name : {"in/a.obj", "in/b.obj"})
        folder.write(name, "mtllib lost.mtl\n" + plain_obj);
    CHECK(times_in(convert().err, "[missing-file]") == 2);
}

TEST_CASE_FIXTURE(Game, "--from chooses kinds, and a batch says what it passed over") {
    folder.write("in/a.X", triangle_with_texture("a.png"));
    folder.write("in/a.png", png_of_size(1));
    folder.write("in/b.obj", plain_obj);
    const RunResult result = convert({"--from", ".x,md2"});
    CHECK(has("out/a.x"));
    CHECK(!has("out/b.x"));
    CHECK(contains(result.out, "passed over 1 file (not named in --from): "));
    CHECK(result.out.ends_with("b.obj\n"));
    CHECK(contains(result.out, "a.png\n"));

    for (int i = 0; i < 6; ++i) folder.write("in/" + std::to_string(i) + ".wav", "");
    CHECK(contains(convert().out,
                   "passed over 7 files (not of a kind to convert): 6 .wav, 1 .png\n"));
    folder.write("in/c.fpe", "model = a.X\n");
    CHECK(contains(convert().out, "1 file (taken only when --from names the kind)"));
    CHECK(convert({"--from", "fpe"}).out.starts_with("converted 1 of 1 file"));
    CHECK(has("out/c.x"));
    CHECK(contains(convert({"--from", "md3"}).err, "[no-input]"));
    CHECK(run({"convert", folder / "in/a.X", "-o", folder / "a.glb", "--from", "x"}).code == 2);
}

TEST_CASE_FIXTURE(Game,
                  "a batch into its own folder works again, but replaces no one else's file") {
    std::vector<std::string> flags;
    const char* output = "in/sub/a.x";
    SUBCASE("plain") {}
    SUBCASE("with the extension kept") {
        flags = {"--keep-extension"};
        output = "in/sub/a.obj.x";
    }
    folder.write("in/sub/a.obj", plain_obj);
    CHECK(convert(flags, "in").code == 0);
    folder.write("in/sub/a.obj", plain_obj + "f 3 2 1\n");
    for (int again = 0; again < 2; ++again) {
        const RunResult result = convert(flags, "in");
        CHECK(result.out.starts_with("converted 1 of 1 file"));
        CHECK(contains(result.out, "written by an earlier run"));
    }
    CHECK(contains(run({"info", folder / output, "--json"}).out, R"("triangles": 2)"));

    const std::string edited = read_bytes(folder / output) + "// mine\n";
    folder.write(output, edited);
    CHECK(convert(flags, "in").code == 2);
    CHECK(read_bytes(folder / output) == edited);
}

TEST_CASE_FIXTURE(Game, "build names the input above what its steps print") {
    folder.write("robot.x", read_bytes(project_path("samples/robot/robot.x")));
    const RunResult result =
        build(R"({"inputs": "robot.x", "steps": {"step": "split", "range": "idle=0-4"}})");
    CHECK(result.out.substr(0, result.out.find('\n')).ends_with("robot.x:"));
    CHECK(contains(result.out, "idle"));
}

TEST_CASE_FIXTURE(Game, "--clean removes what earlier runs wrote, and nothing else") {
    for (const char* name : {"in/gone.obj", "in/edited.obj", "in/stays.obj", "in/breaks.obj",
                             "in/feeds.obj", "out/mine.x"})
        folder.write(name, plain_obj);
    build(R"({"inputs": "in/*.obj", "outputs": ["out/{name}.x", "out/{name}.glb"]})");
    for (const char* name : {"in/gone.obj", "in/edited.obj", "in/feeds.obj"})
        remove(folder.path() / name);
    folder.write("out/edited.x", "mine now");
    const std::string jobs = R"({"inputs": "in/*.obj", "outputs": "out/{name}.x"},
                                {"inputs": "out/feeds.x", "outputs": "fed.obj"})";
    CHECK(build(jobs).code == 0);  // A run without --clean must not forget them.
    CHECK(contains(build(jobs, {"--clean", "--dry-run"}).out, "gone.x would be removed\n"));
    CHECK(has("out/gone.x"));

    folder.write("in/breaks.obj", "");
    const RunResult result = build(jobs, {"--clean"});
    CHECK(times_in(result.out, "removed ") == 6);
    CHECK(contains(result.out, "edited.x: it has changed"));
    for (const char* name : {"out/gone.x", "out/gone.glb", "out/stays.glb"}) CHECK(!has(name));
    for (const char* name :
         {"out/edited.x", "out/stays.x", "out/breaks.x", "out/feeds.x", "out/mine.x"})
        CHECK(has(name));
    CHECK(!contains(build(jobs, {"--clean"}).out, "removed "));
}

TEST_CASE_FIXTURE(Game, "--clean removes a texture's copy, but not the texture") {
    folder.write("in/a.x", triangle_with_texture("a.png"));
    folder.write("in/a.png", png_of_size(1));
    build(
        R"({"inputs": "in/a.x", "options": {"copy-textures": true}, "outputs": ["in/b.x", "out/b.x"]})");
    CHECK(has("out/a.png"));
    CHECK(build("", {"--clean"}).code == 0);
    CHECK(has("in/a.png"));
    for (const char* name : {"in/b.x", "out/b.x", "out/a.png"}) CHECK(!has(name));
}

}  // namespace
}  // namespace rigmill::test::batch_messages
