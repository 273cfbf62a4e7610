#include "formats/syntax/images/images.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

struct Project {
    TempFolder folder;

    Project() {
        for (const char* name : {"models/a/hero.x", "models/b/villain.x"})
            folder.write(name, read_bytes(project_path("samples/robot/robot.x")));
        folder.write("models/a/robot.png", encode_png(Image(1, 1)));
        for (const char* name : {"models/a/list.txt", "models/b/list.txt"})
            folder.write(name, "0-4 idle\n");
        set_jobs(R"({"inputs": "models/**/*.x", "outputs": "out/{path}.glb",
                     "steps": [{"step": "split", "ranges": "{dir}/list.txt"}, {"step": "retime", "speed": 2}]})");
    }

    void set_jobs(const std::string& jobs) const {
        folder.write("rigmill.json", "{\"version\": 1, \"jobs\": [\n" + jobs + "]}");
    }
    RunResult build() const { return run({"build", folder / "rigmill.json"}); }
    std::string plan() const { return run({"build", folder / "rigmill.json", "--dry-run"}).out; }
};

}  // namespace

TEST_CASE("a job gives what its commands give, and runs again only for a change of content") {
    const Project project;
    CHECK(contains(project.plan(), "hero.x: it has not been built\n"));
    CHECK(!exists(project.folder.path() / "out"));
    CHECK(project.build().out.ends_with("2 jobs: 2 built, 0 up to date\n"));

    run({"split", project.folder / "models/a/hero.x", "--range", "idle=0-4", "-o",
         project.folder / "1.glb"});
    run({"retime", project.folder / "1.glb", "--speed", "2", "-o", project.folder / "2.glb"});
    CHECK(run({"diff", project.folder / "2.glb", project.folder / "out/a/hero.glb"}).code == 0);

    project.folder.write("models/a/list.txt", "0-4 idle\n");
    CHECK(project.build().out == "2 jobs: 0 built, 2 up to date\n");

    const auto check_redone = [&](const char* file, const std::string& bytes, const char* reason) {
        project.folder.write(file, bytes);
        CHECK(contains(project.plan(), reason));
        CHECK(project.build().out.ends_with("1 built, 1 up to date\n"));
        CHECK(project.plan() == "0 of 2 jobs would run\n");
    };
    check_redone("models/a/list.txt", "0-5 idle\n", "list.txt changed");
    // Until it has an image of its own, the villain takes the hero's.
    check_redone("models/b/robot.png", encode_png(Image(2, 2)), "robot.png is there now");
    check_redone("models/a/robot.png", encode_png(Image(2, 2)), "robot.png changed");
    check_redone("out/b/villain.glb", "half written", "villain.glb changed");

    project.set_jobs(
        R"({"inputs": "models/**/*.x", "outputs": {"path": "out/{path}.glb", "scale": 2}})");
    CHECK(contains(project.plan(), "its settings changed"));
}

TEST_CASE("a job finds a texture that the job before it wrote into a folder it had searched") {
    const TempFolder folder;
    const std::string mesh =
        "xof 0303txt 0032\nMesh { 3; 0;0;0;, 0;1;0;, 1;0;0;; 1; 3;0,1,2;; "
        "MeshMaterialList { 1; 1; 0;; Material { 1;1;1;1;; 0; 0;0;0;; 0;0;0;; "
        "TextureFilename { \"NAME\"; } } } }";
    folder.write("bark.png", encode_png(Image(2, 2, {90, 60, 30, 255})));
    folder.write("tree.x", replaced_all(mesh, "NAME", "BARK.TGA"));
    folder.write("card.x", replaced_all(mesh, "NAME", "card.tga"));
    const std::string manifest = folder.write("rigmill.json", R"({"version": 1, "jobs": [
        {"inputs": "tree.x", "outputs": "out/tree.glb",
         "steps": [{"step": "preview", "output": "card.png", "size": "8x8", "backend": "cpu"}]},
        {"inputs": "card.x", "outputs": "out/card.glb"}]})");
    REQUIRE(run({"build", manifest, "-j", "1"}).code == 0);
    const Scene card = load(path_from_utf8(folder / "out/card.glb"));
    CHECK(decode_image(card.textures.at(0).embedded).width == 8);
}

TEST_CASE("a damaged cache makes every job run") {
    const Project project;
    project.build();
    const std::string cache = read_bytes(project.folder / ".rigmill.cache");
    CHECK(cache.starts_with("rigmill build cache, version 3\n"));
    for (std::size_t at = 0; at < cache.size(); at += 37) {
        std::string flipped = cache;
        flipped[at] ^= 1;
        for (const std::string& damaged : {flipped, cache.substr(0, at)}) {
            project.folder.write(".rigmill.cache", damaged);
            CHECK(project.plan().ends_with("2 of 2 jobs would run\n"));
        }
    }
}

TEST_CASE(
    "a job waits for the one that makes its input, and no pattern takes an output for a source") {
    const Project project;
    project.set_jobs(
        R"({"inputs": "**/*.x", "steps": [{"step": "split", "ranges": "{dir}/list.txt"}], "outputs": "mid/{name}.x"},
                        {"inputs": "mid/*.x", "steps": [{"step": "merge", "anim": "mid/hero.x"}, "lint",
                         {"step": "preview", "output": "out/{name}.png", "size": "8x8"}], "outputs": "out/{name}.x"},
                        {"steps": [{"step": "tree", "preset": "shrub"}], "outputs": "out/shrub.glb"})");
    CHECK(project.build().out.ends_with("5 jobs: 5 built, 0 up to date\n"));
    CHECK(load(project.folder / "out/villain.x").clips.size() == 2);
    CHECK(project.build().out == "5 jobs: 0 built, 5 up to date\n");

    project.folder.write("models/b/list.txt", "900-901 late\n");
    CHECK(contains(project.plan(), "villain.x is made by a job that runs"));
    const RunResult failed = project.build();
    CHECK(failed.code == 1);
    CHECK(failed.out == "5 jobs: 0 built, 3 up to date, 2 failed\n");
}

TEST_CASE("a lint step stops a job whose action file names no clip of the result") {
    const Project project;
    run({"act", "init", project.folder / "models/a/hero.x", "-o",
         project.folder / "models/a/hero.act"});
    project.set_jobs(R"({"inputs": "models/a/*.act", "steps": "lint"},
                        {"inputs": "models/a/hero.x", "outputs": "hero.x",
                         "steps": [{"step": "split", "range": "idle=0-4"}, {"step": "lint", "path": "{dir}/hero.act"}]})");
    const RunResult result = project.build();
    CHECK(result.out == "2 jobs: 1 built, 0 up to date, 1 failed\n");
    CHECK(contains(result.err, "[unknown-set]"));
}

TEST_CASE("a mistake in a manifest names its place and what was meant") {
    const Project project;
    const auto complaint = [&](const std::string& job) {
        project.set_jobs(job);
        const RunResult result = project.build();
        CHECK(result.code == 1);
        CHECK(contains(result.err, "rigmill.json:2:"));
        return result.err;
    };
    const std::string start = R"({"inputs": "models/*/*.x", "outputs": "{name}.x", )";
    CHECK(contains(complaint(R"({"imputs": "a.x"})"), "'inputs'"));
    CHECK(contains(complaint(start + R"("steps": ["splt"]})"), "did you mean 'split'?"));
    CHECK(
        contains(complaint(start + R"("steps": [{"step": "split", "rnages": "a"}]})"), "'ranges'"));
    CHECK(contains(complaint(start + R"("steps": [{"step": "split", "fps": 30}]})"),
                   "belongs in the job's"));
    CHECK(contains(complaint(start + R"("steps": [{"step": "keys", "to": "euler"}]})"),
                   "srt, matrix"));
    CHECK(contains(complaint(start + R"("steps": ["keys"]})"), "\"to\""));
    CHECK(contains(complaint(start + R"("steps": ["lint", "bake"]})"), "must be the first"));
    CHECK(contains(complaint(R"({"inputs": "models/*/*.x", "outputs": "one.x"})"),
                   "would both write"));
    CHECK(contains(complaint(R"({"inputs": "a.x", "outputs": "{nmae}.glb"})"), "{name}"));
    project.folder.write("rigmill.json", R"({"version": 2, "tasks": []})");
    CHECK(contains(project.build().err, "a newer rigmill"));
}

TEST_CASE("the command reference and the schema in docs are current") {
    CHECK((run({"manual", "markdown"}).out == read_bytes(project_path("docs/commands.md"))));
    CHECK((run({"manual", "schema"}).out == read_bytes(project_path("docs/rigmill.schema.json"))));
}

}  // namespace rigmill::test
