#include "cli/frame/run.h"
#include "tests/support/gltf_validator.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test::simulate_commands {
namespace {

std::string sample(const char* name) {
    return path_to_utf8(project_path("samples/cloth") / name);
}

}  // namespace

TEST_CASE("simulate says what is wrong with its flags") {
    const TempFolder folder;
    const auto refusal = [&](std::vector<std::string> flags, int code) {
        flags.insert(flags.begin(),
                     {"simulate", "cloth", sample("sheet.x"), "-o", folder / "a.glb"});
        const RunResult result = run(flags);
        CHECK(result.code == code);
        return result.err;
    };
    CHECK(contains(refusal({"--gravity", "0,-9.8"}, 2), "--gravity needs X,Y,Z"));
    CHECK(contains(refusal({"--wind", "1,x,0"}, 2), "--wind needs X,Y,Z"));
    CHECK(contains(refusal({"--sphere", "0,0,0,0"}, 2), "radius"));
    CHECK(contains(refusal({"--floor", "low"}, 2), "a height, or none"));
    CHECK(contains(refusal({"--seconds", "0"}, 2), "--seconds needs"));
    CHECK(contains(refusal({}, 1), "#0 'Sheet', #1 'Ball'"));
    CHECK(contains(run({"simulate", "soft", "-o", "a.x"}).err, "IN is missing"));
    CHECK(contains(run({"simulate", "particles"}).err, "--output is required"));
}

TEST_CASE("flags override a parameter file, which overrides a preset") {
    const TempFolder folder;
    const std::string file = folder.write("p.json", R"({"version": 1, "preset": "snow", "rate": 7,
        "drag": 3, "colliders": [{"shape": "sphere", "centre": [0, 0, 0], "radius": 1}]})");
    const std::string out = run({"simulate", "particles", "--drag", "5", "--sphere", "1,2,3,4",
                                 "--params", file, "--life", "2", "--print-params"})
                                .out;
    for (const char* part :
         {R"("sprite": "flake")", R"("rate": 7)", R"("drag": 5)", R"("life": [2, 2])",
          R"("radius": 1}, {"shape": "sphere", "centre": [1, 2, 3], "radius": 4}])"})
        CHECK_MESSAGE(contains(out, part), part);
}

TEST_CASE("printed parameters bake the same file, also as a step of a manifest") {
    const TempFolder folder;
    const RunResult direct =
        run({"simulate", "cloth", sample("flag.x"), "--wind", "-3,0,1", "--seconds", "0.1",
             "--print-params", "-q", "-o", folder / "flags.glb"});
    CHECK(direct.err.empty());
    folder.write("p.json", direct.out);
    folder.write("flag.x", read_bytes(sample("flag.x")));
    const std::string manifest = folder.write("rigmill.json", R"({"version": 1, "jobs": [{
        "inputs": "flag.x", "steps": [{"step": "simulate cloth", "params": "p.json"}],
        "outputs": ["step.glb"]}]})");
    REQUIRE(run({"build", manifest}).code == 0);
    CHECK(read_bytes(folder / "step.glb") == read_bytes(folder / "flags.glb"));
}

TEST_CASE("cloth suits the output's format, and an .X file can take a second clip") {
    const TempFolder folder;
    const auto bake = [&](const std::string& input, const char* output) {
        const RunResult result = run({"simulate", "cloth", input, "--wind", "5,0,1", "--seconds",
                                      "0.1", "--strict", "-o", folder / output});
        CHECK_MESSAGE(contains(result.out, "247 points, 13 pinned"), result.err);
        return load(folder / output);
    };
    CHECK(bake(sample("flag.x"), "a.x").meshes[0].face_sizes.size() == 2 * 18 * 12);
    CHECK(bake(folder / "a.x", "b.x").clips.size() == 2);
    CHECK(bake(sample("flag.x"), "a.ms3d").meshes[0].bones.size() > 10);
}

TEST_CASE("particles in an .X file are still blended") {
    const TempFolder folder;
    REQUIRE(
        run({"simulate", "particles", "--seconds", "0.1", "--strict", "-o", folder / "a.x"}).code ==
        0);
    CHECK(load(folder / "a.x").materials.at(0).diffuse.a < 1);
}

TEST_CASE("progress shows on a terminal, and is wiped") {
    const TempFolder folder;
    std::string shown;
    const cli::Console console{{[](std::string_view) {}},
                               {[&](std::string_view text) { shown += text; }, true}};
    cli::run(std::vector<std::string>{"simulate", "particles", "--seconds", "0.2", "-o",
                                      folder / "a.glb"},
             console);
    CHECK(contains(shown, "\rsimulating 100%"));
    CHECK(shown.ends_with(" \r"));
}

TEST_CASE("the book's cape hangs from the vertices that ClothMasses pins" * needs_corpus()) {
    const TempFolder folder;
    const Path cape = shared_path("book/cloth/cape.X");
    const RunResult result =
        run({"simulate", "cloth", path_to_utf8(cape), "-o", folder / "cape.x"});
    CHECK(contains(result.out, "36 points, 8 pinned"));
    const std::vector<Vec3> rest = positions_at_rest(load(cape));
    const Scene scene = load(folder / "cape.x");
    const std::vector<Vec3> hung = positions_at(scene, 0, 4);
    for (const std::size_t pin : {0, 1, 2, 3, 4, 5, 6, 11})
        CHECK(gap(hung.at(pin), rest[pin]) < 1e-3);
    CHECK(hung.at(32).y < -400);
    CHECK(gap(hung, positions_at(scene, 0, 3.9)) < 3);
}

TEST_CASE("simulations are valid glTF" * doctest::skip(!has_corpus() || !has_validator())) {
    const TempFolder folder;
    const std::string cape = path_to_utf8(shared_path("book/cloth/cape.X"));
    const std::string smoke = path_to_utf8(shared_path("book/particles/Particle_Smoke.bmp"));
    run({"simulate", "cloth", cape, "--seconds", "0.5", "-o", folder / "morphs.glb"});
    run({"simulate", "cloth", cape, "--seconds", "0.5", "--as", "bones", "-o",
         folder / "bones.glb"});
    run({"simulate", "particles", "--sprite", smoke, "--loop", "-o", folder / "smoke.glb"});
    check_with_validator(folder.path(), 3);
}

}  // namespace rigmill::test::simulate_commands
