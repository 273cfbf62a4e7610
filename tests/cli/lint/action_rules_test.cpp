#include <set>

#include "cli/lint/lint.h"
#include "formats/side/act/read.h"
#include "formats/syntax/ini/document.h"
#include "lib/core/random.h"
#include "lib/core/rules.h"
#include "lib/core/text.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

constexpr std::string_view clean_act = R"([General]
ActionCount = 2

[Action1]
Name = Stand
DefinitionCount = 2
Definition[0].SetName = Aim
Definition[0].GroupName = Torso
Definition[1].SetName = Idle
Definition[1].GroupName = Legs

[Action2]
Name = March
DefinitionCount = 2
Definition[0].SetName = Swing
Definition[0].GroupName = torso
Definition[0].TimeMode = MatchSpecifiedGroup
Definition[0].TimeGroup = LEGS
Definition[1].SetName = Walk
Definition[1].GroupName = legs
Definition[1].Weight = 0.5
Definition[1].BlendMode = MixFadeGroup
Definition[1].MixLength = 0.25
)";

constexpr std::string_view clean_cbd = R"([Walk]
CallbackCount = 1
Callback[0].Ticks = 40
Callback[0].Action = PLAY_SOUND
Callback[0].PlayMode = RANDOM
Callback[0].SampleCount = 1
Callback[0].Sample[0].File = Sounds\Step.wav
)";

std::string replaced(std::string_view text, std::string_view old, std::string_view replacement) {
    const std::size_t at = text.find(old);
    REQUIRE_MESSAGE(at != std::string_view::npos, std::string(old));
    return std::string(text).replace(at, old.size(), replacement);
}

/// A model with four sets of 100 ticks, a mixer of three tracks, and a folder with one sound.
struct LintProject {
    LintProject() {
        std::filesystem::create_directory(root.path() / "sounds");
        root.write("sounds/step.wav", "");
        for (const char* name : {"Idle", "Walk", "Aim", "Swing"})
            scene.clips.push_back({.name = name, .tracks = {{.translation = {{100, Vec3(0)}}}}});
    }

    lint::Result check(std::string_view text, const char* file = "hero.act") const {
        const lint::KnownSets sets(scene);
        return lint::lint_ini(text, file, &sets, options);
    }

    /// The rule and line of each finding: "bad-enum:22".
    std::string findings(std::string_view text, const char* file = "hero.act") const {
        std::vector<std::string> found;
        for (const lint::Finding& finding : check(text, file).findings)
            found.push_back(finding.diagnostic.rule + ':' +
                            std::to_string(finding.diagnostic.where.line));
        return join(found, " ");
    }

    TempFolder root;
    Scene scene;
    lint::Options options{.tracks = 3, .root = root.path()};
};

/// One change to a clean file that gives exactly one finding, and a like change that gives none.
struct RuleCase {
    std::string finding;
    std::string old;
    std::string failing;
    std::string near_miss;
};

std::vector<RuleCase> act_cases() {
    const std::string count = "ActionCount = 2";
    const std::string weight = "Definition[1].Weight = 0.5";
    const std::string legs = "Definition[1].SetName = Idle\nDefinition[1].GroupName = Legs\n";
    const std::string torso = "Definition[0].SetName = Aim\nDefinition[0].GroupName = Torso\n";
    const std::string follower =
        "Definition[1].TimeMode = MatchSpecifiedGroup\nDefinition[1].TimeGroup = ";
    return {
        {"action-count:1", count, "", "actioncount=2"},
        {"action-count:2", count, "ActionCount = 0", "ActionCount = 0x2"},
        {"action-count:2", count, "ActionCount = two", "ActionCount = 2 ; two"},
        {"action-count:2", count, "ActonCount = 2", "ActionCount = '2'"},
        {"action-count:2", count, "ActionCount: 2", "My actions\nActionCount = 2"},
        {"action-count:1", "[General]", "[Genral]", "[ GENERAL ] text"},
        {"action-count:2", "[General]", "", "Title\n[General]"},
        {"missing-action:2", count, "ActionCount = 2000000000", "ActionCount = 02"},
        {"missing-action:12", "[Action2]", "[Actoin2]", "[action2]"},
        {"missing-action:12", "[Action2]", "[Action2", "[Action2] ; two"},
        {"missing-action:12", "[Action2]", "[Action1]", " [Action2]"},
        {"missing-action:12", "[Action2]", "[Action0]", "[Action2]\t"},
        {"unread-section:12", count, "ActionCount = 1", "ActionCount = +2"},
        {"unread-section:4", "[Action1]", "[Action0]\nName = A\n[Action1]",
         ";[Action0]\n[Action1]"},
        {"unread-section:4", "[Action1]", "[Action1] ; see [Action2]", "[Action1] ; see Action2"},
        {"definition-count:4", "DefinitionCount = 2\n", "", "DefinitionCount = 2.0\n"},
        {"definition-count:6", "DefinitionCount = 2", "DefinitionCount = 9", "definitionCount=2"},
        {"definition-count:9", legs, torso, legs + "\n"},
        {"definition-count:9", torso,
         "Definition[2].SetName = Aim\nDefinition[2].GroupName = Torso\n", torso + "# note\n"},
        {"unread-key:9", "DefinitionCount = 2", "DefinitionCount = 1", "DefinitionCount =2"},
        {"unread-key:21", weight, "Definition[1].Wieght = 0.5", "DEFINITION[1].WEIGHT = 0.5"},
        {"unread-key:21", weight, "Definition[1] .Weight = 0.5", "\tDefinition[1].Weight\t= 0.5"},
        {"unread-key:21", weight, '#' + weight, ';' + weight},
        {"unread-key:21", weight, "Loop = 1", "Definition[1].Speed = -1"},
        {"unread-key:23", "= MixFadeGroup", "= Off", "= mixfadegroup"},
        {"unread-key:22", "BlendMode", "BlendMod", "blendMode"},
        {"unread-key:18", "= MatchSpecifiedGroup", "= MatchGroup", "= \"MatchSpecifiedGroup\""},
        {"missing-name:4", "Name = Stand", "", "Name = 0"},
        {"missing-name:19", "SetName = Walk", "SetName =", "SetName = 'Walk'"},
        {"missing-name:19", "Definition[1].SetName = Walk", "Definition1.SetName = Walk",
         "definition[1].setname = Walk"},
        {"duplicate-action:13", "March", "STAND", "Stand2"},
        {"duplicate-group:10", "= Legs", "= TORSO", "= LEGS"},
        {"duplicate-key:22", weight, weight + '\n' + weight, weight + "\nDefinition[0].Weight = 1"},
        {"duplicate-key:4", "[Action1]", "[general]\nActionCount = 9\n[Action1]", "\n[Action1]"},
        {"bad-enum:22", "= MixFadeGroup", "= MixFadeGrup", "= MIXFADEGROUP"},
        {"bad-enum:22", "= MixFadeGroup", "= Crossfade", "=MixFadeGroup"},
        {"bad-enum:17", "= MatchSpecifiedGroup", "= Sync", "= matchspecifiedgroup"},
        {"bad-number:23", "0.25", "0,25", "0.25f"},
        {"bad-number:23", "0.25", "-1", "1e-1 ; seconds"},
        {"bad-number:21", "0.5", "half", ".5"},
        {"bad-number:21", "0.5", "", "1,0"},
        {"bad-number:2", count, "ActionCount = 2.7", "ActionCount = 2 // two"},
        {"bad-number:2", count, "ActionCount = -2", "ActionCount = 2;"},
        {"bad-number:2", count, "ActionCount = 4294967298", "ActionCount = 0b10"},
        {"inline-comment:5", "Stand", "Stand ; still", "\"Stand ; still\""},
        {"inline-comment:19", "= Walk", "= \"Walk\" // slow", "= Walk\n; slow"},
        {"inline-comment:22", "= MixFadeGroup", "= MixFadeGroup;", "= MixFadeGroup "},
        {"name-too-long:5", "Stand", std::string(127, 'a'), std::string(126, 'a')},
        {"zero-mix-length:23", "0.25", "0", "0.001"},
        {"zero-mix-length:22", "Definition[1].MixLength = 0.25", "", "Definition[1].MixLength = 1"},
        {"unknown-time-group:18", "LEGS", "Leggs", "Torso"},
        {"time-group-order:22", weight, follower + "Torso", follower + "Legs"},
        {"group-left-playing:5", "DefinitionCount = 2\n" + torso + legs,
         "DefinitionCount = 1\n" + torso, "DefinitionCount = 2\n" + legs + torso},
        {"group-left-playing:8", "= Torso", "= Troso", "= TORSO"},
        {"encoding:1", "[General]", "\xEF\xBB\xBF[General]", "\xEF\xBB\xBF; first\n[General]"},
        {"unknown-set:19", "= Walk", "= Wlak", "= Idle"},
        {"unknown-set:19", "= Walk", "= walk", "=Walk"},
        {"too-few-tracks:13", weight,
         "Definition[0].BlendMode = MixFadeGroup\nDefinition[0].MixLength = 1",
         "Definition[0].BlendMode = Off"},
        {"wrong-content:1", std::string(clean_act), std::string(768, '\x80'),
         std::string(clean_act) + '\x1A'},
        {"unknown-rule:4", "[Action1]", "; rigmill: ignore bad-emun\n[Action1]",
         "; rigmill: ignore bad-enum\n[Action1]"},
    };
}

std::vector<RuleCase> cbd_cases() {
    return {
        {"unknown-set:1", "[Walk]", "[Wlak]", "[WALK]"},
        {"unread-section:1", "[Walk]", "[Walk", "[Walk] steps"},
        {"duplicate-key:2", "[Walk]", "[Idle]\n[idle]\n[Walk]", "[Idle]\n[Walk]"},
        {"callback-out-of-range:3", "40", "100.5", "100"},
        {"callback-out-of-range:3", "40", "-1", "0"},
        {"callback-count:2", "CallbackCount = 1", "CallbackCount = 2", "CallbackCount = 1 ; one"},
        {"callback-count:6", "SampleCount = 1", "SampleCount = 3", "samplecount = 1"},
        {"unread-key:2", "CallbackCount = 1\n", "", "callbackcount = 1\n"},
        {"bad-number:2", "CallbackCount = 1", "CallbackCount = one", "CallbackCount = 01"},
        {"dropped-callback:6", "SampleCount = 1", "SampleCount = 0", "SampleCount = 0x1"},
        {"dropped-callback:4", "PLAY_SOUND", "PLAYSOUND", "SPAWN_DUST\nCallback[0].Size = 3"},
        {"dropped-callback:4", "PLAY_SOUND", "", "play_sound"},
        {"bad-enum:5", "RANDOM", "RANDON", "cycle"},
        {"missing-file:7", "Step.wav", "Stop.wav", "STEP.WAV"},
        {"name-too-long:7", "Sounds", std::string(510, '\\') + "sounds",
         std::string(200, '\\') + "sounds"},
        {"wrong-content:1", std::string(clean_cbd), "just words", "; nothing yet"},
    };
}

}  // namespace

TEST_CASE("each mistake gives one finding, and its near miss gives none") {
    const LintProject project;
    std::set<std::string> covered;
    const auto check_cases = [&](std::string_view clean, const char* file,
                                 const std::vector<RuleCase>& cases) {
        CHECK(project.findings(clean, file) == "");
        for (const RuleCase& c : cases) {
            CHECK_MESSAGE(project.findings(replaced(clean, c.old, c.failing), file) == c.finding,
                          c.failing);
            CHECK_MESSAGE(project.findings(replaced(clean, c.old, c.near_miss), file) == "",
                          c.near_miss);
            covered.insert(c.finding.substr(0, c.finding.find(':')));
        }
    };
    check_cases(clean_act, "hero.act", act_cases());
    check_cases(clean_cbd, "hero.cbd", cbd_cases());
    for (const Rule& rule : all_rules())
        if (rule.subject < Rule::Subject::models)
            CHECK_MESSAGE(covered.contains(std::string(rule.name)), std::string(rule.name));
}

TEST_CASE("one run reports independent mistakes, with their places and near matches") {
    std::string text = replaced(clean_act, "= Walk", "= Wlak");
    text = replaced(replaced(text, "0.5", "0,5"), "Name = Stand", "Name = Caf\xE9 ; x");
    const lint::Result result = LintProject().check(text);
    REQUIRE(result.findings.size() == 3);
    CHECK(result.findings[0].diagnostic.where == Location{"hero.act", 5, 13});
    CHECK(result.findings[0].excerpt.before == "Name = Café ");
    CHECK(result.findings[1].diagnostic.where.column == 25);
    CHECK(contains(result.findings[1].diagnostic.hint, "'Walk'"));
    CHECK(result.findings[2].diagnostic.message == "the game reads '0,5' as 0");
}

TEST_CASE("a group that few actions have is one finding, not one for each of the others") {
    std::string text = replaced(clean_act, "ActionCount = 2", "ActionCount = 3");
    text +=
        "[Action3]\nName=Nod\nDefinitionCount=3\nDefinition[0].SetName=Aim\n"
        "Definition[0].GroupName=Torso\nDefinition[1].SetName=Idle\n"
        "Definition[1].GroupName=Legs\nDefinition[2].SetName=Aim\nDefinition[2].GroupName=Head";
    LintProject project;
    project.options.tracks.reset();
    CHECK(project.findings(text) == "group-left-playing:32");
}

TEST_CASE("a file in an encoding that Windows misreads is still checked, and can be repaired") {
    LintProject project;
    const ini::Document document(replaced(clean_act, "= Walk", "= Wlak"));
    const std::string readable = document.write({}, {TextEncoding::utf16_little, true});
    CHECK(project.findings(readable) == "unknown-set:19");
    for (const ini::Storage storage :
         {ini::Storage{TextEncoding::utf16_big, true}, {TextEncoding::utf16_little, false}}) {
        project.options.fix = false;
        CHECK(project.findings(document.write({}, storage)) == "encoding:1 unknown-set:19");
        project.options.fix = true;
        CHECK(project.check(document.write({}, storage)).repaired_files.at(0).bytes == readable);
    }
}

TEST_CASE("a rule can be ignored for a line, a section, a file or a run") {
    LintProject project;
    const std::string text = replaced(replaced(clean_act, "= Aim", "= Amy"), "= Walk", "= Wlak");
    const std::string comment = "; rigmill: ignore shear,unknown-set -- made at run time\n";
    const auto with_comment_above = [&](const std::string& line) {
        return project.findings(replaced(text, line, comment + line));
    };
    CHECK(with_comment_above("Definition[0].SetName = Amy") == "unknown-set:20");
    CHECK(with_comment_above("[Action2]") == "unknown-set:7");
    CHECK(with_comment_above("Name = March") == "unknown-set:7 unknown-set:20");
    CHECK(project.findings(text + "; rigmill: ignore-file unknown-set") == "");
    project.options.ignored_rules.insert("unknown-set");
    CHECK(project.findings(text) == "");
}

TEST_CASE("--fix makes the repairs that have one meaning, and no others") {
    LintProject project;
    project.options.fix = true;
    const auto repaired = [&](std::string_view old, std::string_view mistake) {
        const lint::Result result = project.check(replaced(clean_act, old, mistake));
        return result.repaired_files.empty() ? "" : result.repaired_files[0].bytes;
    };
    CHECK(repaired("[General]", "\xEF\xBB\xBF[General]") == clean_act);
    CHECK(repaired("0.25", "0,25") == clean_act);
    CHECK(repaired("Definition[1].Weight", "Definition1.Weight") == clean_act);
    CHECK(repaired("[Action2]", "[Action 2") == clean_act);
    CHECK(repaired("= MixFadeGroup", "= mix_fade_group") == clean_act);
    CHECK(repaired("= Walk", "= WALK  ; slow") == replaced(clean_act,
                                                           "Definition[1].SetName = Walk",
                                                           "; slow\nDefinition[1].SetName = Walk"));
    CHECK(repaired("Name = March", "Name = March\n// Name = Old") ==
          replaced(clean_act, "Name = March", "Name = March\n; Name = Old"));

    CHECK(repaired("= Walk", "= Wlak") == "");
    CHECK(repaired("0.25", "1,250") == "");
    CHECK(repaired("= March", "= March;Run") == "");
    CHECK(repaired("ActionCount = 2", "ActionCount = 1") == "");
    CHECK(repaired("Definition[1].Weight", "Definition1.Weight = 2\nDefinition[1].Weight") == "");
}

TEST_CASE("a damaged file without errors loads, and --fix leaves nothing to fix") {
    LintProject project;
    project.options.fix = true;
    const std::string_view alphabet = "[]=;#.,012 \n\"xN\xE9";
    for (std::uint64_t seed = 0; seed < 1500; ++seed) {
        Random random(seed);
        const bool is_act = seed % 3 != 0;
        std::string text(is_act ? clean_act : clean_cbd);
        for (std::uint32_t changes = 1 + random.below(4); changes > 0; --changes)
            text.replace(random.below(text.size()), random.below(3), random.below(2),
                         alphabet[random.below(alphabet.size())]);
        INFO(text);
        const lint::Result result = project.check(text, is_act ? "a.act" : "a.cbd");
        bool has_errors = false;
        for (const lint::Finding& finding : result.findings) {
            CHECK(!finding.fixable);
            has_errors = has_errors || finding.diagnostic.level == Level::error;
        }
        const ini::Document document(result.repairs > 0 ? result.repaired_files[0].bytes : text);
        if (is_act && !has_errors) CHECK_NOTHROW(act::read_actions(document));
        CHECK_NOTHROW(act::read_callbacks(document));
    }
}

}  // namespace rigmill::test
