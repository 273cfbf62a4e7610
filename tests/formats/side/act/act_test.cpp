#include "formats/side/act/json.h"
#include "formats/side/act/move_callbacks.h"
#include "formats/side/act/read.h"
#include "formats/side/act/write.h"
#include "lib/anim/split.h"
#include "lib/core/random.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

using namespace action;

std::string awkward_name(Random& random) {
    const char* parts[] = {"Walk", " ", "\"", "'", ";", "=", "]", "é", "歩", "\\", "{"};
    std::string name;
    for (std::uint32_t i = random.below(4); i > 0; --i)
        name += parts[random.below(std::size(parts))];
    return name;
}

Definition random_definition(Random& random) {
    Definition definition{awkward_name(random), awkward_name(random), random.below(9) / 8.0,
                          random.below(9) - 4.0};
    if (random.chance(0.5f)) {
        definition.blend_mode = BlendMode::mix_fade_group;
        definition.mix_length = (1 + random.below(99)) / 100.0;
    }
    definition.time_mode = static_cast<TimeMode>(random.below(3));
    if (definition.time_mode == TimeMode::match_specified_group)
        definition.time_group = awkward_name(random);
    return definition;
}

constexpr std::string_view timeline_cbd = R"(; Footsteps
[All]
CallbackCount = 4
; left
Callback[0].Ticks = 20 ; heel
Callback[0].Action = A
Callback[1].Ticks=100
Callback[1].Action=B
Callback[1].Size=3
Callback[2].Action = C
Callback[3].Ticks = 500
Callback[3].Action = D

; Another set
[Other]
CallbackCount = 1
Callback[0].Ticks = 7
)";

}  // namespace

TEST_CASE("actions are read with the game's defaults and its misreadings") {
    const ini::Document document(
        "[general]\nactioncount=1.9\n[action1]\nname=Walk ; x\ndefinitioncount=3\n"
        "definition[0].setname=A\ndefinition[0].blendmode=MixFade\ndefinition[0].mixlength=2\n"
        "definition[1].weight=0,3\ndefinition[1].speed=2.5f\ndefinition[1].blendmode=mixfadegroup\n"
        "definition[2].groupname=G\ndefinition[2].timemode=MatchSpecifiedGroup\n[action2]\n");
    CHECK(act::read_actions(document) ==
          std::vector<Action>{
              {"Walk ; x",
               {{"A"},
                {"", "", 0, 2.5},
                {.group = "G", .time_mode = TimeMode::match_specified_group, .time_group = "G"}}}});
}

TEST_CASE("a file that the game cannot load is refused") {
    const auto rule_for = [](const char* text) {
        return error_of([&] { act::read_actions(ini::Document(text)); }).rule;
    };
    CHECK(rule_for("[General]") == "action-count");
    CHECK(rule_for("[General]\nActionCount=2000000000") == "missing-action");
    CHECK(rule_for("[General]\nActionCount=1\n[Action1]") == "definition-count");
    CHECK(rule_for("[General]\nActionCount=1\n[Action1]\nDefinitionCount=2000000000") ==
          "definition-count");
}

TEST_CASE("random actions come back from INI and from JSON") {
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        Random random(seed);
        std::vector<Action> actions(1 + random.below(3));
        for (Action& action : actions)
            action = {awkward_name(random), {random_definition(random), random_definition(random)}};
        CHECK(act::read_actions(
                  ini::Document(act::for_windows(act::write_actions(actions), 1252))) == actions);
        CHECK(act::actions_from_json(act::actions_to_json(actions), 1252) == actions);
    }
}

TEST_CASE("callbacks come back from INI and from JSON, with a game's own keys") {
    const std::vector<SetCallbacks> sets{
        {"Café",
         {{12.5, "PLAY_SOUND", PlayMode::random, {"a\\b.wav", "c.wav"}},
          {40, "DUST", PlayMode::cycle, {}, {{"Size", "3"}}}}},
        {"Idle"}};
    const std::string file = act::for_windows(act::write_callbacks(sets), 1252);
    CHECK(file.starts_with("[Caf\xE9]\r\n"));
    CHECK(act::read_callbacks(ini::Document(file)) == sets);
    CHECK(act::callbacks_from_json(act::callbacks_to_json(sets), 1252) == sets);
    CHECK(error_of([] { act::write_callbacks({{{"a]\n[b"}}}); }).rule == "bad-name");
}

TEST_CASE("a mistake in JSON is refused with its place") {
    const auto refusal = [](const std::string& definition, const std::string& version = "1") {
        return error_of([&] {
            act::actions_from_json(R"({"format": "act", "version": )" + version +
                                       R"(, "actions": [{"name": "A", "definitions": [)" + '\n' +
                                       definition + "]}]}",
                                   1252);
        });
    };
    CHECK(contains(refusal(R"({"set": "A"})", "2").hint, "later"));
    CHECK(contains(refusal(R"({"set": "A", "wieght": 1})").hint, "weight"));
    CHECK(refusal(R"({"set": "A", "blend_mode": "Fade"})").where.line == 2);
    CHECK(refusal(R"({"set": "A", "mix_length": 1})").rule == "unread-key");
    CHECK(contains(
        error_of([] { act::callbacks_from_json(act::actions_to_json({}), 1252); }).message, "cbd"));
}

TEST_CASE("splitting moves callbacks into their clips, with their comments and keys") {
    const ini::Document document(timeline_cbd);
    Scene scene;
    Clip& all = scene.clips.emplace_back(Clip{.name = "All", .ticks_per_frame = 1});
    all.tracks = {{.translation = {{600, Vec3(0)}}}};
    act::lend_callbacks(document, ini::Profile(document).section("All"), all);
    const Range ranges[] = {{"Walk", 10, 100},
                            {.name = "Back", .first = 100, .last = 300, .reversed = true},
                            {"Still", 300, 400},
                            {"Start", 0, 0}};
    Diagnostics diagnostics;
    split_clip(scene, ranges, {}, diagnostics);
    std::vector<act::MovedClip> pieces;
    for (Clip& clip : scene.clips) {
        pieces.push_back({clip.name, "All", act::take_back_callbacks(clip)});
        CHECK(clip.events.empty());
    }
    CHECK(act::split_callbacks(document, "all", pieces, false, diagnostics) == R"(; Footsteps
[Walk]
CallbackCount = 1
; left
Callback[0].Ticks = 10 ; heel
Callback[0].Action = A

[Back]
CallbackCount = 1
Callback[0].Ticks=200
Callback[0].Action=B
Callback[0].Size=3

[Start]
CallbackCount = 1
Callback[0].Ticks = 0
Callback[0].Action = C

; Another set
[Other]
CallbackCount = 1
Callback[0].Ticks = 7
)");
    REQUIRE(diagnostics.all().size() == 1);
    CHECK(contains(diagnostics.all()[0].message, "tick 500"));

    const auto kept = act::read_callbacks(
        ini::Document(act::split_callbacks(document, "All", pieces, true, diagnostics)));
    REQUIRE(kept.size() == 5);
    CHECK(kept[0] == act::read_callbacks(document)[0]);
    CHECK(error_of([&] {
              act::split_callbacks(document, "All", {{{"other", "All", {{0, 5}}}}}, false,
                                   diagnostics);
          }).rule == "duplicate-key");
    CHECK(act::split_callbacks(document, "Absent", pieces, false, diagnostics) == timeline_cbd);
    CHECK(finding(diagnostics, "no-callbacks") != nullptr);
}

TEST_CASE("retiming changes only the numbers, and the heading of a clip with a new name") {
    std::string expected(timeline_cbd);
    expected.replace(expected.find("= 20"), 4, "= 2.5");
    expected.replace(expected.find("=100"), 4, "=12.5");
    expected.replace(expected.find("= 500"), 5, "= 62");
    expected.replace(expected.find("[All]"), 5, "[New]");
    const act::MovedClip clip{"New", "all", {{0, 2.5}, {1, 12.5}, {2, 0}, {3, 62}}};
    CHECK(act::retime_callbacks(ini::Document(timeline_cbd), {&clip, 1}) == expected);
}

}  // namespace rigmill::test
