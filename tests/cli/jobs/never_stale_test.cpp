#include <chrono>
#include <random>

#include "cli/frame/depfile.h"
#include "cli/frame/run.h"
#include "cli/jobs/cache.h"
#include "lib/core/bytes.h"
#include "lib/core/checksum.h"
#include "tests/formats/x/texts.h"
#include "tests/support/test.h"
#include "tests/support/textured_model.h"

namespace rigmill::test::never_stale {
namespace {

namespace fs = std::filesystem;

struct Assets {
    TempFolder folder;

    void set_jobs(const std::string& jobs) const {
        folder.write("rigmill.json", R"({"version": 1, "jobs": [)" + jobs + "]}");
    }
    RunResult build() const { return run({"build", folder / "rigmill.json"}); }
    std::string plan() const { return run({"build", folder / "rigmill.json", "-n"}).out; }

    /// The build settles, and then the new file makes it run for that reason.
    void check_noticed(const std::string& file, const std::string& bytes) const {
        REQUIRE(build().code == 0);
        CHECK(plan().starts_with("0 of"));
        folder.write(file, bytes);
        CHECK_MESSAGE(
            contains(plan(), path_to_utf8(path_from_utf8(file).filename()) + " is there now"),
            file);
    }
};

TEST_CASE_FIXTURE(Assets,
                  "after any change among the textures, a build gives what a fresh one gives") {
    const std::vector<std::string> places{"game/hero/maps/skin.tga", "game/maps/SKIN.TGA",
                                          "game/hero/Skin.tga",      "game/textures/skin.tga",
                                          "game/hero/maps/skin.png", "game/hero/texture/skin.jpg",
                                          "game/hero/unrelated.png"};
    const std::string model =
        folder.write("game/hero/hero.x", triangle_with_texture("C:/maps/skin.tga"));
    set_jobs(R"({"inputs": "game/hero/hero.x", "outputs": "out/hero.glb"})");
    std::mt19937 random(7);
    for (int step = 1; step <= 25; ++step) {
        const std::string& place = places[random() % places.size()];
        if (!fs::remove(folder.path() / place)) folder.write(place, png_of_size(step));
        build();
        run({"convert", model, "-o", folder / "out/fresh.glb"});
        CHECK((read_bytes(folder.path() / "out/hero.glb") ==
               read_bytes(folder.path() / "out/fresh.glb")));
        CHECK(plan() == "0 of 1 job would run\n");
    }
}

TEST_CASE_FIXTURE(Assets,
                  "a side file that arrives later is noticed, and an unrelated file is not") {
    const std::string source = folder.write("source.x", x_texts::moving_triangle("9"));
    for (const char* name : {"first/a.md3", "first/b.md2"})
        REQUIRE(run({"convert", source, "-o", folder / name}).code == 0);
    folder.write("in/a.md3", read_bytes(folder.path() / "first/a.md3"));
    folder.write("in/b.md2", read_bytes(folder.path() / "first/b.md2"));
    folder.write("in/c.obj", "mtllib c.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    set_jobs(R"({"inputs": "in/*", "outputs": "out/{name}.glb"})");
    check_noticed("in/Animation.cfg", "0 1 0 10\n");
    check_noticed("in/a_default.skin", "\n");
    check_noticed("in/b2.png", png_of_size(1));
    check_noticed("in/C.mtl", "newmtl m\n");
    build();
    folder.write("in/readme.txt", "");
    CHECK(plan().starts_with("0 of"));
}

TEST_CASE_FIXTURE(Assets,
                  "a lint step notices a new action file, in a folder or beside the model") {
    const std::string wrong =
        "[General]\nActionCount=1\n[Action1]\nName=A\nDefinitionCount=1\nDefinition[0].SetName="
        "Nope\n";
    folder.write("hero.x", x_texts::moving_triangle("9"));
    folder.write("actions/deep/readme.txt", "");
    set_jobs(R"({"inputs": "hero.x", "steps": {"step": "lint", "path": "actions"}})");
    CHECK(contains(build().err, "[no-input]"));
    check_noticed("actions/deep/new.act", wrong);
    CHECK(build().code == 1);

    set_jobs(R"({"inputs": "hero.x", "steps": "lint"})");
    check_noticed("Hero.ACT", wrong);
    CHECK(contains(build().err, "Hero.ACT:6:"));
}

TEST_CASE_FIXTURE(Assets, "each finished job is in the cache before the next one ends") {
    for (const char* name : {"a.x", "b.x", "c.x"})
        folder.write(name, triangle_with_texture("lost.png"));
    set_jobs(R"({"inputs": "*.x", "outputs": "out/{name}.glb"})");
    std::string cache_at_third_job;
    const auto listen = [&](std::string_view text) {
        if (contains(text, "c.glb"))
            cache_at_third_job = read_bytes(folder.path() / ".rigmill.cache");
    };
    const cli::Console console{{listen}, {[](std::string_view /*text*/) {}}};
    cli::run(std::vector<std::string>{"build", folder / "rigmill.json", "-j", "1"}, console);

    folder.write(".rigmill.cache", cache_at_third_job);
    CHECK(plan().ends_with("1 of 3 jobs would run\n"));
    cache_at_third_job.pop_back();
    folder.write(".rigmill.cache", cache_at_third_job);
    CHECK(plan().ends_with("2 of 3 jobs would run\n"));
}

TEST_CASE_FIXTURE(Assets, "a cache of version 1 opens whole, and is carried into the next") {
    folder.write("a.x", triangle_with_texture("lost.png"));
    set_jobs(R"({"inputs": "a.x", "outputs": "a.glb"})");
    build();
    Diagnostics diagnostics;
    const cli::BuildCache made =
        cli::read_cache(folder.path() / ".rigmill.cache", diagnostics).records;
    const cli::BuildRecord& record = made.begin()->second;

    ByteWriter records;
    const auto put = [&](const std::string& text) {
        records.write(std::uint64_t{text.size()});
        records.append(text);
    };
    put("a.x\na.glb");
    put(record.program_version);
    records.write(checksum_of("[output a.glb]\n"));
    for (const char* file : {"a.x", "a.glb"}) {
        records.write(std::uint64_t{1});
        put(file);
        records.write(checksum_of(read_bytes(folder.path() / file)));
    }
    records.write(std::uint64_t{1});
    put("a.x");
    put("lost.png");
    const std::string body = records.finish();
    ByteWriter checksum;
    checksum.write(checksum_of(body));
    folder.write(".rigmill.cache", "rigmill build cache, version 1\n" + checksum.finish() + body);

    set_jobs(R"({"inputs": "a.x", "outputs": "a.glb"}, {"inputs": "a.x", "outputs": "b.glb"})");
    CHECK(build().out.ends_with("1 built, 1 up to date\n"));
    folder.write("lost.png", png_of_size(1));
    CHECK(contains(plan(), "the texture lost.png is there now"));
}

TEST_CASE_FIXTURE(Assets, "a cache of version 2 opens whole") {
    folder.write("a.x", triangle_with_texture("lost.png"));
    set_jobs(R"({"inputs": "a.x", "outputs": "a.glb"})");
    build();
    // Version 3 ends a record with a result, which is seven zeros if no report was asked for.
    const std::string cache = read_bytes(folder.path() / ".rigmill.cache");
    std::string body = cache.substr(cache.find('\n') + 1 + 2 * sizeof(std::uint64_t));
    body.resize(body.size() - 7 * sizeof(std::uint64_t));
    ByteWriter head;
    head.write(checksum_of(body));
    head.write(std::uint64_t{body.size()});
    folder.write(".rigmill.cache", "rigmill build cache, version 2\n" + head.finish() + body);
    CHECK(plan() == "0 of 1 job would run\n");
    folder.write("lost.png", png_of_size(1));
    CHECK(contains(plan(), "lost.png is there now"));
}

/// Asks the real Make whether a target is up to date by the depfile alone.
struct Makefile {
    TempFolder folder;

    bool is_up_to_date() const {
        const std::string makefile = folder.write(
            "make/Makefile", "%.glb:\n\t@echo stale\ninclude " + folder / "make/deps\n");
        const RunResult result = run_program({"make", "-f", makefile});
        REQUIRE_MESSAGE(result.code == 0, result.out);
        return !contains(result.out, "stale");
    }

    /// The clock of files is coarse, so a change is dated by hand.
    void make_newer(const std::string& name) const {
        fs::last_write_time(folder.path() / name,
                            fs::file_time_type::clock::now() + std::chrono::seconds(5));
    }

    void convert(const std::string& model, const std::string& output) const {
        REQUIRE(run({"convert", model, "-o", folder / output, "--depfile", folder / "make/deps"})
                    .code == 0);
    }
};

TEST_CASE_FIXTURE(Makefile, "Make notices a texture that turns up in another folder" *
                                doctest::skip(!has_shell())) {
    folder.write("art/textures/other.png", "");
    convert(folder.write("art/a.x", triangle_with_texture("skin.png")), "make/a.glb");
    CHECK(is_up_to_date());
    make_newer("art/textures");
    CHECK(!is_up_to_date());
}

TEST_CASE_FIXTURE(Makefile, "Make notices a texture that turns up beside the output, however old" *
                                doctest::skip(!has_shell())) {
    convert(folder.write("make/a.x", triangle_with_texture("my skin.tga")), "make/a.glb");
    folder.write("make/b.glb", "");
    make_newer("make");
    CHECK(is_up_to_date());
    fs::last_write_time(folder.write("make/My Skin.PNG", ""),
                        fs::last_write_time(folder / "make/a.x"));
    CHECK(!is_up_to_date());
}

TEST_CASE_FIXTURE(Makefile,
                  "Ninja takes a depfile that asks Make to look" * doctest::skip(!has_shell())) {
    convert(folder.write("make/a.x", triangle_with_texture("skin.png")), "make/a.glb");
    const std::string rules = folder.write(
        "build.ninja", "builddir = " + folder / "log" + "\nrule r\n command = true\n depfile = " +
                           folder / "make/deps" + "\nbuild " + folder / "make/a.glb" + ": r\n");
    const RunResult result = run_program({"ninja", "-n", "-f", rules});
    CHECK_MESSAGE(result.code == 0, result.out);
}

TEST_CASE("Make reads names with ; | % = & and ' in a depfile" * doctest::skip(!has_shell())) {
    for (const char c : std::string_view(";|%=&'")) {
        for (const char* changed : {"in", "side"}) {
            CAPTURE(c);
            const Makefile make;
            const std::string odd = std::string("a") + c + 'b';
            cli::Dependencies rule;
            rule.inputs = {make.folder.write(odd + "in", ""), make.folder.write(odd + "side", "")};
            rule.target = make.folder.write(odd + ".glb", "");
            Diagnostics diagnostics;
            make.folder.write(
                "make/deps",
                "all: " + make.folder / "a?b.glb\n" +
                    cli::depfile_text({&rule, 1}, {.is_run_by_make = true}, diagnostics));
            CHECK(make.is_up_to_date());
            make.make_newer(odd + changed);
            CHECK(!make.is_up_to_date());
            CHECK(contains(finding(diagnostics, "depfile-name")->message, "Ninja cannot"));
        }
    }
}

TEST_CASE("without Make, a depfile is spelt for Ninja, or warns that it cannot be") {
    Diagnostics diagnostics;
    const cli::Dependencies plain{"a.glb", {"100%.x", "a=b.png"}};
    CHECK(cli::depfile_text({&plain, 1}, {}, diagnostics) == "a.glb: \\\n  100%.x \\\n  a=b.png\n");
    CHECK(diagnostics.all().empty());
    const cli::Dependencies odd{"a.glb", {"this&that.x"}};
    cli::depfile_text({&odd, 1}, {}, diagnostics);
    CHECK(diagnostics.has_warnings());
}

}  // namespace
}  // namespace rigmill::test::never_stale
