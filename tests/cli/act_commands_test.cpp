#include "formats/io.h"
#include "formats/side/act/read.h"
#include "formats/syntax/json/reader.h"
#include "lib/core/rules.h"
#include "lib/core/text.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

/// hero.x with the clips "clip0" and "clip1", each two thirds of a second, and hero.act for it.
struct Hero {
    Hero() {
        Diagnostics ignored;
        write_scene(random_rig(5, {.clips = 2}), path_from_utf8(model), ignored);
        REQUIRE(run({"act", "init", model, "-o", actions}).code == 0);
    }

    void edit_actions(const std::string& old, const std::string& replacement) const {
        std::string text = read_bytes(path_from_utf8(actions));
        folder.write("hero.act", text.replace(text.find(old), old.size(), replacement));
    }

    TempFolder folder;
    std::string model = folder / "hero.x";
    std::string actions = folder / "hero.act";
};

}  // namespace

TEST_CASE("act init writes a file that lints clean, and spares one that was edited") {
    const Hero hero;
    CHECK(run({"lint", hero.actions, "--strict", "--tracks", "2"}).out ==
          "checked 1 file: no findings\n");
    const auto actions = act::read_actions(ini::Document(read_bytes(path_from_utf8(hero.actions))));
    REQUIRE(actions.size() == 2);
    CHECK(actions[1].definitions.at(0).set == "clip1");

    hero.edit_actions("0.25", "0.5");
    CHECK(run({"act", "init", hero.model, "-o", hero.actions}).code == 2);
    CHECK(run({"act", "init", hero.model, "-o", hero.actions, "--force"}).code == 0);
}

TEST_CASE("lint finds the model by its name, and shows the source line") {
    const Hero hero;
    hero.edit_actions("SetName = clip1", "SetName =\tclpi1");
    const RunResult result = run({"lint", hero.actions});
    CHECK(result.code == 1);
    CHECK(result.out == hero.actions +
                            ":18:25: error: no animation set named 'clpi1' [unknown-set]\n"
                            "   18 | Definition[0].SetName = clpi1\n"
                            "      |                         ^~~~~\n"
                            "note: hero.x has a set named 'clip1'\n"
                            "checked 1 file: 1 error, 0 warnings\n");
    CHECK(run({"lint", hero.actions, "--ignore", "shear,unknown-set"}).code == 0);
    CHECK(run({"lint", hero.actions, "--ignore", "unknwon-set"}).code == 2);
    CHECK(run({"lint", hero.actions, "--model", hero.folder / "absent.x"}).code == 2);
    CHECK(run({"lint", hero.folder / "absent.act"}).code == 2);
}

TEST_CASE("lint fails on a warning only with --strict, and --fix repairs a folder") {
    const Hero hero;
    hero.edit_actions("Definition[0].Weight", "Definition0.Weight");
    const std::string folder = path_to_utf8(hero.folder.path());
    hero.folder.write("notes.txt", "not for lint");
    CHECK(run({"lint", folder}).code == 0);
    CHECK(run({"lint", folder, "--strict"}).code == 1);
    CHECK(contains(run({"lint", folder, "--fix"}).out, "checked 2 files: made 1 repair in 1 file"));
    CHECK(run({"lint", hero.actions, "--strict"}).code == 0);
}

TEST_CASE("awkward names stay plain text in every format of lint") {
    const Hero hero;
    hero.edit_actions("SetName = clip1", "SetName = \x1b[31m\"100%\\");
    const std::string file =
        hero.folder.write("a, b.act", read_bytes(path_from_utf8(hero.actions)));
    const auto output = [&](const char* format) {
        return run({"lint", file, "--model", hero.model, "--format", format}).out;
    };
    const std::string message = "no animation set named '\x1b[31m\"100%\\'";
    CHECK(!contains(output("text"), "\x1b"));

    const json::Value found = json::parse(output("json")).at("diagnostics").elements().at(0);
    CHECK(found.at("message").string() == message);
    CHECK(found.at("file").string() == file);
    CHECK(found.at("line").number() == 18);

    CHECK(contains(output("github"),
                   "a%2C b.act,line=18,col=25,title=unknown-set::no animation set "
                   "named '\\x1b[31m\"100%25\\'%0A"));

    const json::Value sarif = json::parse(output("sarif")).at("runs").elements().at(0);
    const json::Value& result = sarif.at("results").elements().at(0);
    const json::Value& place = result.at("locations").elements().at(0).at("physicalLocation");
    CHECK(result.at("message").at("text").string().starts_with(message));
    CHECK(place.at("artifactLocation").at("uri").string().ends_with("/a%2C%20b.act"));
    CHECK(place.at("region").at("startColumn").number() == 25);
    const auto& rules = sarif.at("tool").at("driver").at("rules").elements();
    CHECK(rules.at(result.at("ruleIndex").integer(0, 99)).at("id").string() == "unknown-set");
}

TEST_CASE("lint lists and explains its rules, and docs/rules.md is current") {
    CHECK(split_lines(run({"lint", "--list-rules"}).out).size() == all_rules().size());
    CHECK(json::parse(run({"lint", "--list-rules", "--format", "json"}).out)
              .at("rules")
              .elements()
              .size() == all_rules().size());
    CHECK(contains(run({"lint", "--explain", "bad-number"}).out, "decimal comma"));
    CHECK(contains(run({"lint", "--explain", "bad-numbre"}).err, "'bad-number'"));
    CHECK(split_lines(run({"lint", "--list-rules", "--format", "github"}).out) ==
          split_lines(read_bytes(project_path("docs/rules.md"))));
}

TEST_CASE("act play prints its timeline and bakes what the clips show") {
    const Hero hero;
    hero.folder.write("hero.cbd",
                      "[clip0]\nCallbackCount=1\nCallback[0].Ticks=1200\nCallback[0].Action=STEP");
    std::vector<std::string> arguments{"act",  "play",    hero.actions, "--at", "0=clip0",
                                       "--at", "1=CLIP1", "--until",    "1.6"};
    const std::string text = run(arguments).out;
    CHECK(contains(text, "1.000 -> 0"));
    CHECK(contains(text, "peak: 2 tracks"));

    arguments.insert(arguments.end(), {"--json", "-o", hero.folder / "baked.x"});
    const json::Value played = json::parse(run(arguments).out);
    CHECK(played.at("peak_tracks").number() == 2);
    REQUIRE(played.at("callbacks").elements().size() == 2);
    CHECK(played.at("callbacks").elements()[1].at("seconds").number() == 0.916667);

    const Scene source = load(path_from_utf8(hero.model));
    const Scene baked = load(hero.folder.path() / "baked.x");
    REQUIRE(baked.clips.size() == 1);
    CHECK(gap(positions_at(baked, 0, 0.8), positions_at(source, 0, 0.8 - 2.0 / 3)) < 1e-3);
    CHECK(gap(positions_at(baked, 0, 1.5), positions_at(source, 1, 0.5)) < 1e-3);

    CHECK(contains(run({"act", "play", hero.actions, "--at", "0=clap0", "--until", "1"}).err,
                   "'clip0'"));
    CHECK(run({"act", "play", hero.actions, "--at", "clip0", "--until", "1"}).code == 2);
}

TEST_CASE("act play bakes to standard output") {
    const Hero hero;
    const RunResult played =
        run({"act", "play", hero.actions, "--at", "0=clip0", "--until", "1", "-o", "-"});
    CHECK(played.code == 0);
    CHECK(played.out.starts_with("xof "));
    CHECK(contains(played.err, "peak: 1 track"));
}

TEST_CASE("convert takes action files to JSON and back, and to themselves unchanged") {
    const Hero hero;
    const auto convert = [&](const char* from, const char* to) {
        return run({"convert", hero.folder / from, "-o", hero.folder / to});
    };
    const std::string plain = read_bytes(path_from_utf8(hero.actions));
    hero.edit_actions("[Action1]", "; caf\xE9\n[Action1]");
    CHECK(convert("hero.act", "copy.act").code == 0);
    CHECK(read_bytes(hero.folder.path() / "copy.act") == read_bytes(path_from_utf8(hero.actions)));
    CHECK(contains(convert("hero.act", "hero.json").err, "dropped 1 comment line"));
    CHECK(convert("hero.json", "back.act").err == "");
    CHECK(read_bytes(hero.folder.path() / "back.act") == plain);
    CHECK(convert("hero.json", "back.cbd").code == 1);
    CHECK(convert("hero.act", "hero.glb").code == 2);

    hero.folder.write("palette.act", std::string(772, '\x7f'));
    CHECK(contains(convert("palette.act", "palette.json").err, "Photoshop"));
}

}  // namespace rigmill::test
