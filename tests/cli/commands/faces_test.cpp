#include "formats/x/phonemes.h"
#include "lib/anim/sample.h"
#include "tests/support/gltf_validator.h"
#include "tests/support/rigs.h"
#include "tests/support/speech_files.h"
#include "tests/support/test.h"

namespace rigmill::test::face_commands {
namespace {

std::string sample_file(const std::string& name) {
    return path_to_utf8(project_path("samples/face/" + name));
}

std::string book_file(const std::string& name) {
    return path_to_utf8(shared_path("book/" + name));
}

std::string triangle_at(const char* x) {
    return std::string("v ") + x + " 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\n";
}

float weight_of(const Scene& scene, Index clip, std::string_view name, double seconds) {
    const MorphTrack& track = scene.clips.at(clip).morph_tracks.at(0);
    for (const MorphWeight& morph :
         sample(track.weights, seconds * scene.clips[clip].ticks_per_second))
        if (scene.meshes[track.mesh].targets[morph.target].name == name) return morph.weight;
    return 0;
}

std::vector<speech::Cue> cues_in(const std::string& path) {
    Diagnostics ignored;
    return x::read_phoneme_sequences(read_bytes(path_from_utf8(path)), {}, ignored).at(0).cues;
}

}  // namespace

TEST_CASE("morph, lipsync and convert refuse what makes no sense, and write nothing") {
    const TempFolder folder;
    const std::string base = folder.write("base.obj", triangle_at("1"));
    const std::string out = folder / "out.glb";
    const std::string lwv = folder.write("a.lwv", small_lwv());
    for (const char* weight : {"a", "a=", "a=1", "a=1:x", "a=-1:0", "a=1:0,1:1", "a=0:1e30"})
        CHECK(run({"morph", base, base, "--weight", weight, "-o", out}).code == 2);
    CHECK(contains(run({"morph", base, base, "--weight", "bsae=0:1", "-o", out}).err, "'base'"));
    CHECK(contains(run({"morph", base, "-o", out}).err, "[bad-pose]"));
    CHECK(contains(run({"lipsync", base, lwv, "-o", out}).err, "[no-mouth]"));
    CHECK(run({"lipsync", base, lwv, "--book", "--lead", "0", "-o", out}).code == 2);
    CHECK(run({"convert", lwv, "-o", out}).code == 2);
    CHECK(contains(run({"convert", lwv, "--ipa", base, "-o", folder / "out.x"}).err, "4096 bytes"));
    CHECK_FALSE(std::filesystem::exists(path_from_utf8(out)));
}

TEST_CASE("morph names targets after their files, and their weights add up") {
    const TempFolder folder;
    REQUIRE(run({"morph", folder.write("base.obj", triangle_at("1")),
                 folder.write("far.obj", triangle_at("3")),
                 folder.write("back.obj", triangle_at("0.5")), "--weight", "far=0:0,2:2",
                 "--weight", "BACK=0.5:1,1:-1", "--name", "mix", "-o", folder / "out.x"})
                .code == 0);
    const Scene scene = load(folder / "out.x");
    CHECK(scene.clips.at(0).name == "mix");
    CHECK(positions_at(scene, 0, 0).at(0).x == doctest::Approx(0.5));
    CHECK(positions_at(scene, 0, 1.5).at(0).x == doctest::Approx(1 + 1.5 * 2 + 0.5));
}

TEST_CASE("lipsync is a step, and takes a map") {
    const TempFolder folder;
    folder.write("base.obj", triangle_at("1"));
    folder.write("gape.obj", triangle_at("3"));
    folder.write("pa.tsv", small_tsv);
    folder.write("map.txt", "A =\nD = gape:0.5");
    const RunResult result = run({"build", folder.write("rigmill.json", R"({"version": 1, "jobs": [{
        "inputs": "base.obj", "outputs": ["out.glb"], "steps": [{"step": "morph", "pose": "gape.obj"},
        {"step": "lipsync", "speech": "pa.tsv", "map": "map.txt", "lead": 0}]}]})")});
    REQUIRE_MESSAGE(result.code == 0, result.err);
    const Scene scene = load(folder / "out.glb");
    CHECK(weight_of(scene, 0, "gape", 1) == doctest::Approx(0.25));
    CHECK(weight_of(scene, 0, "gape", 1.5) == 0.5f);
}

TEST_CASE("the sample head speaks both of its speeches") {
    const TempFolder folder;
    REQUIRE(run({"lipsync", sample_file("faces.x"), sample_file("hello.tsv"),
                 sample_file("welcome.TextGrid"), "--blink", "--expression", "smile=0.25",
                 "--strict", "-o", folder / "out.glb"})
                .code == 0);
    const Scene scene = load(folder / "out.glb");
    CHECK(scene.meshes.size() == 1);
    CHECK(scene.clips.at(1).name == "welcome");
    CHECK(seconds_of(scene.clips[1]) == doctest::Approx(3));
    for (const Index clip : {0, 1}) CHECK(weight_of(scene, clip, "MBP", 0.955) == 1);
    CHECK(weight_of(scene, 0, "smile", 0.5) == 0.25f);
    if (has_validator() && has_corpus()) check_with_validator(folder.path(), 1);
}

TEST_CASE("an .lwv converts to phonemes by a table, and to its sound") {
    const TempFolder folder;
    const std::string lwv = folder.write("a.lwv", small_lwv());
    std::string table(4096, '\0');
    table[4 * 0x6D] = 21;
    const RunResult result =
        run({"convert", lwv, "--ipa", folder.write("a.ipa", table), "-o", folder / "a.x"});
    CHECK(contains(result.err, "became silence: 0x0251"));
    CHECK(contains(read_bytes(folder.path() / "a.x"), "0;0;100;,\n 21;100;200;,\n 0;200;400;;"));
    REQUIRE(run({"convert", lwv, "-o", folder / "a.wav"}).code == 0);
    CHECK(read_bytes(folder.path() / "a.wav").size() == 44 + 40);
}

TEST_CASE("the book's speeches convert and play as in the book" * needs_corpus()) {
    const TempFolder folder;
    for (const std::string name : {"face/speech1", "face/speech2"}) {
        REQUIRE(run({"convert", book_file(name + ".lwv"), "--ipa", book_file("face/Phoneme.ipa"),
                     "-o", folder / "s.x"})
                    .code == 0);
        CHECK(cues_in(folder / "s.x") == cues_in(book_file(name + ".x")));
    }
    REQUIRE(run({"lipsync", book_file("face/faces.x"), book_file("face/speech1.lwv"), "--book",
                 "-o", folder / "out.x"})
                .code == 0);
    CHECK_FALSE(contains(read_bytes(folder.path() / "out.x"), "MorphWeightSet"));
    const Scene scene = load(folder / "out.x");
    CHECK(scene.meshes.at(0).targets.size() == 9);
    CHECK(weight_of(scene, 0, "aaa", 0.5) == doctest::Approx(0.3933).epsilon(1e-4));
}

}  // namespace rigmill::test::face_commands
