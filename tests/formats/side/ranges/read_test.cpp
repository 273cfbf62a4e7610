#include "formats/side/ranges/read.h"

#include <random>

#include <fmt/core.h>

#include "tests/support/test.h"

namespace rigmill::test {
namespace {

std::string understood(std::string_view text) {
    Diagnostics diagnostics;
    std::string list;
    for (const Range& range :
         ranges::read_range_list(text, 1252, ranges::PlayerPart::whole, diagnostics).ranges) {
        list +=
            fmt::format("{}{}={}-{}", list.empty() ? "" : " ", range.name, range.first, range.last);
        if (range.unit == RangeUnit::seconds) list += "s";
        if (range.timeline_fps > 0) list += fmt::format("@{}", range.timeline_fps);
        if (range.playback == Playback::loop || range.close_loop) list += "+loop";
    }
    for (const Diagnostic& said : diagnostics.all())
        if (said.level == Level::warning)
            list += fmt::format(" !{}:{}", said.rule, said.where.line);
    return list;
}

void check_lists(std::initializer_list<std::pair<const char*, const char*>> cases) {
    for (const auto& list : cases) {
        const std::string text = list.first;
        CAPTURE(text);
        CHECK(understood(text) == list.second);
    }
}

}  // namespace

TEST_CASE("each spelling of a range on a line is understood") {
    const std::pair<const char*, const char*> cases[] = {
        {"3-18\tCreep (low)", "Creep=3-18"},
        {"3-18 Creep (low)\n20-30 Creep (high)", "Creep (low)=3-18 Creep (high)=20-30"},
        {"61-70 Fall 2 - lands at frame 66", "Fall 2=61-70"},
        {"Fall 2 - 61-70", "Fall 2=61-70"},
        {"; 5-9   Duck\n;\t10-12\tRise", "Duck=5-9 Rise=10-12"},
        {"# 5-9 old\n10-12 new", "new=10-12"},
        {"2-8 loop Trot on\n9-11 noloop halt\n12-13 loop", "Trot on=2-8+loop halt=9-11 loop=12-13"},
        {"Hop 2\t7\t19\tsee 1-2", "Hop 2=7-19"},
        {"soar;4-16", "soar=4-16"},
        {"animmax = 9\nanim3 = 50,64\nanim4 = 65,70 - crawl", "anim3=50-64 crawl=65-70"},
        {"ExtractAnimSeq elf, 2, 9 ;skip\n;ExtractAnimSeq elf,10,30 ;kneel 10-14=down, 15-30=hold",
         "skip=2-9 kneel=10-30"},
        {"dash=ExtractAnimSeq (elf2,31,44)", "dash=31-44"},
        {"#define IMP_FLY 6,21", "IMP_FLY=6-21"},
        {"#define FRAME_Fly_start 6\n#define FRAME_Fly_end 21", "Fly=6-21"},
        {"  dive = {x = 12, y = 33},", "dive=12-33"},
        {"Rest from 0 to 45\nsprint goes 0.5 to 1.25 seconds", "Rest=0-45 sprint=0.5-1.25s"},
        {"Climb animation: frames 2\u201326", "Climb=2-26"},
        {"Frame 1 - 10: it bends, so that the bend points forward.", "it bends=1-10"},
        {"bow 3-9\nSit: 10 to 20\nkick 021-030\nend 31..40\nspin 41 50",
         "bow=3-9 Sit=10-20 kick=21-30 end=31-40 spin=41-50"},
        {"AAF\n2\nrest,0,9\nhit 2,10,15", "rest=0-9 hit 2=10-15"},
        {"1. walk 2-9\n2) 10-19 run", "walk=2-9 run=10-19"},
        {"Start;End;Name\n4;8;\"a;b\"", "a;b=4-8"},
        {"name,first,count,loop\nturn,10,5,yes", "turn=10-14+loop"},
        {"10 4 4 20 // LEGS_RUN", "LEGS_RUN=10-13+loop"},
    };
    for (const auto& [text, expected] : cases) CHECK(understood(text) == expected);
}

TEST_CASE("the lists of XNA, Unity and Godot are understood") {
    CHECK(understood("<?xml version='1.0'?><!-- 1-2 --><Animations Framerate=\"25\">\n<Animation "
                     "Name=\"A &amp; B\" StartFrame=\"3\" "
                     "EndFrame=\"9\" AddLoopFrame=\"true\"/><Animation Name='C' StartTime='1' "
                     "EndTime='2.5' /></Animations>") == "A & B=3-9@25+loop C=1-2.5s@25");
    const char* tasks =
        "<Animations><Animation><Name>Take</Name><SplitTask><name>A</name><STARTFRAME>3</"
        "STARTFRAME>"
        "<EndFrame> 9 </EndFrame></SplitTask><Framerate>20</Framerate></Animation></Animations>";
    CHECK(understood(tasks) == "A=3-9@20");
    Diagnostics diagnostics;
    CHECK(ranges::read_range_list(tasks, 1252, {}, diagnostics).source_clip == "Take");
    CHECK(
        understood(
            "<r><animation><index>0</index><tickspersecond>30</"
            "tickspersecond><animationsubset><name>a</name>"
            "<startframe>1</startframe><endframe>2</endframe></animationsubset></animation></r>") ==
        "a=1-2@30");
    CHECK(understood(
              "clipAnimations:\n  - serializedVersion: 16\n    name: A\n    firstFrame: 0\n    "
              "lastFrame: 7.5\n"
              "    loop: 0\n    loopTime: 1\n  - name: B\n    firstFrame: 8\n    lastFrame: 9\n") ==
          "A=0-7.5+loop B=8-9");
    CHECK(understood(
              "\"Take\": {\n\"slice_1/end_frame\": 9,\n\"slice_1/name\": "
              "\"A\",\n\"slice_1/start_frame\": 3,\n"
              "\"slice_2/end_frame\": 0,\n\"slice_2/start_frame\": 0,\n\"slices/amount\": 1\n}") ==
          "A=3-9");
}

TEST_CASE("prose with numbers is skipped, in one note") {
    const char* text =
        "Goblin pack 2, with 12 clips and 240 frames\nCopyright 2003-2005\nMade 2004-05-12\n"
        "It has about 500-600 polys\nsee http://example.org/1-2\nTotal frames 1-240\n\n1-9 walk\n"
        "You may find that playing it at 2-3 times the speed looks better\nrun 10 20 30\n";
    CHECK(understood(text) == "walk=1-9 !doubtful-range:10");
    Diagnostics diagnostics;
    CHECK(ranges::read_range_list(text, 1252, {}, diagnostics).ranges[0].where.line == 8);
    REQUIRE(diagnostics.all().size() == 2);
    CHECK(finding(diagnostics, "doubtful-range")->where.line == 10);
    CHECK(contains(finding(diagnostics, "skipped-line")->message, "7 lines"));
}

TEST_CASE("a list is the same however it was saved") {
    for (const std::string_view text : {std::string_view("\xEF\xBB\xBF"
                                                         "1-2 caf\xC3\xA9\r\n"),
                                        {"1\x96"
                                         "2 caf\xE9\r\x1A"},
                                        {"\xFF\xFE"
                                         "1\0-\0"
                                         "2\0 \0c\0a\0f\0\xE9\0",
                                         18}})
        CHECK(understood(text) == "caf\u00E9=1-2");
}

TEST_CASE("a list without a usable range is refused") {
    CHECK(error_of([] { understood("nothing here\n"); }).rule == "bad-range");
    CHECK(error_of([] { understood("name,start,end\na,1,2\nb,3,x4"); }).where.line == 3);
    CHECK(error_of([] { understood("<a>\n<b Name='n' StartFrame='1'/></a>"); }).where.line == 2);
    CHECK(error_of([] { understood(R"({"a":[NaN,1],"b":[2,3]})"); }).where.line == 1);
    CHECK(error_of([] { understood("<a><b/>"); }).rule == "truncated");
    CHECK(error_of([] { understood("# rigmill range list, version 2\n1-2 a"); }).rule ==
          "unknown-version");
    CHECK(error_of([] { ranges::parse_range_argument("walk"); }).rule == "usage");
    CHECK(ranges::parse_range_argument("a=b=-1-2.5").first == -1);
    CHECK(ranges::parse_range_argument("still=7").last == 7);
}

TEST_CASE("a heading says what the columns are and what they count") {
    check_lists({
        {"name,start,length\nwalk,20,40", "walk=20-59"},
        {"Name, Start, Length\nwalk 20 40", "walk=20-59"},
        {"// name start count\n// walk 20 40", "walk=20-59"},
        {"Clip\tFirst Frame\tDuration (frames)\nwalk\t\t20\t40", "walk=20-59"},
        {"# name start length\nslow walk 2 20 40\nrun 60 10", "slow walk 2=20-59 run=60-69"},
        {"Animation   Start Frame   Frames\nwalk        20            40", "walk=20-59"},
        {"Start End Frames Name\n20 59 40 slow walk", "slow walk=20-59"},
        {"name;start (s);end (s)\nwalk;1,5;2,5", "walk=1.5-2.5s"},
        {"name,start_time,duration\nwalk,\"1,5\",2", "walk=1.5-3.5s"},
        {"name,start [ms],duration_ms\nwalk,500,250", "walk=0.5-0.75s"},
        {"name,start,end\nwalk,0,1.5 s", "walk=0-1.5s"},
        {"name,start,end\na,\uFF11,5\nb,6,9\nTotal,7,14", "a=1-5 b=6-9"},
        {"name,start,length\na,,20\nb,20,1", "b=20-20 !doubtful-range:2"},
        {"name,starts,ends\nwalk,1,5", "walk=1-5"},
        {"Hero 0-9;;\n;;\n#;Name;Start;End;Notes\n1;a;0;4;see 1-2\n2;b;5;9", "a=0-4 b=5-9"},
        {"| Clip | Frames | Loop |\n|---|---|---|\n| a | 0 - 4 | yes |\n| b | 5\u20139 | no |",
         "a=0-4+loop b=5-9"},
        {"Name;Anfang;L\u00E4nge\na;10;5", "a=10-14"},
        {"name,start,end,weight\na,1,2,3", "a=1-2 !unknown-heading:1"},
        {"name,start,extent\na,1,2", "a=1-2 !unknown-heading:1"},
        {"nimi;alku;loppu\na;1;2", "a=1-2 !unknown-heading:1"},
        {"name,start (s),end (s)\na,1,5,2,5", "a=1-5s !doubtful-range:2"},
        {"name,start,end\na,1,2\nb,3\nc 4-5", "a=1-2 c=4-5 !doubtful-range:3"},
        {"Name Start End\nslow walk 1 2\nb 3-4 (limps)", "slow walk=1-2 b=3-4"},
    });
    Diagnostics diagnostics;
    CHECK(ranges::read_range_list("Name;Start;End;FPS\nidle;0;30;22,5", 1252, {}, diagnostics)
              .ranges.at(0)
              .playback_fps == 22.5);
    for (const char* text : {"name,alku,length\na,1,2", "name;start;end\na;1;1,200",
                             "name,start frame,duration (s)\na,10,2", "name,start,length\na,1,0"})
        CHECK(error_of([&] { understood(text); }).where.line > 0);
}

TEST_CASE("a line may hold several ranges, but one within a remark is none") {
    check_lists({
        {"idle 0-30, walk 31-60, run 61-100", "idle=0-30 walk=31-60 run=61-100"},
        {"idle 0-30 loop hit 2 31-60 and run 61-100", "idle=0-30+loop hit 2=31-60 run=61-100"},
        {"0-30 idle; 31-60 walk | 61-100 run", "idle=0-30 walk=31-60 run=61-100"},
        {"Hero: idle 0-30 / walk 31-60", "idle=0-30 walk=31-60"},
        {"idle (0-30), walk (31-60)", "idle=0-30 walk=31-60"},
        {"idle=0,30; walk=31,60", "idle=0-30 walk=31-60"},
        {"idle,0,30,walk,31,60", "idle=0-30 walk=31-60"},
        {"idle 0 30 walk 31 60", "idle=0-30 walk=31-60"},
        {"idle: 0-30\twalk: 31-60", "idle=0-30 walk=31-60"},
        {"walk 0-30 (was 10-40)\nrun 31-60 // jog 70-80", "walk=0-30 run=31-60"},
        {"40-60 death, lands 50-52", "death=40-60"},
        {"idle 0-30, walk 31-6O", "idle=0-30 !doubtful-range:1"},
    });
}

TEST_CASE("numbers are read as people type them") {
    check_lists({
        {"idle\u00A00-30\nwalk 31\u00A0-\u202F60\nrun\u200B 61\u201170",
         "idle=0-30 walk=31-60 run=61-70"},
        {"\u6B69\u304F\uFF1A\uFF10\uFF5E\uFF13\uFF10\n\u653B\uFF12\u300031-40",
         "\u6B69\u304F=0-30 \u653B\uFF12=31-40"},
        {"idle 0-1,5 s\nwalk 1,5 - 2,5 s", "idle=0-1.5s walk=1.5-2.5s"},
        {"Times in seconds\nidle;0;1,5\nwalk;1,5;2,5", "idle=0-1.5s walk=1.5-2.5s"},
        {"a 500ms-750ms\nb 10f-20f\nc 1 sec to 2 sec", "a=0.5-0.75s b=10-20 c=1-2s"},
        {"walk: start 20, length 40\n{name = \"run\", first = 60, last = 70}",
         "walk=20-59 run=60-70"},
        {"\"a\",\"1\",\"2\"", "a=1-2"},
        {"Idle\n0-30\n\nWalk:\nframes 31-60", "Idle=0-30 Walk=31-60"},
        {"speed = 15,\nrun_start = 3,\nrun_end = 9,", "run=3-9"},
        {"walk_start = 0,4\nwalk_end = 5,9", "walk_start=0-4 walk_end=5-9"},
        {"[idle]\nstart=0\nend=30\n[walk]\nstart=31\nlength=10", "idle=0-30 walk=31-40"},
        {"idle:\n  start: 0\n  end: 30\nwalk:\n  loop: yes\n  start: 31\n  end: 60",
         "idle=0-30 walk=31-60+loop"},
    });
}

TEST_CASE("titles and row numbers are no part of the ranges") {
    for (const char* text :
         {"Hero, frames 0-100\nidle 0-30\nwalk 31-60", "hero.x 0-60\nidle 0-30\nwalk 31-60",
          "hero 0-60\n=====\nidle 0-30\nwalk 31-60", "Hero (0-60)\n0-30 idle\n31-60 walk",
          "idle 0-30\nwalk 31-60\nFrames: 0-60", "1 idle 0-30\n2 walk 31-60",
          "1,idle,0,30\n3,walk,31,60", "1\t0\t30\tidle\n2\t31\t60\twalk",
          "0 0 30 idle\n1 31 60 walk", "#1 idle 0-30\n#2 walk 31-60",
          "1 - idle - 0-30\n2 - walk - 31-60", "No Name Start End\n1 idle 0 30\n2 walk 31 60"}) {
        CAPTURE(std::string(text));
        CHECK(understood(text) == "idle=0-30 walk=31-60");
    }
    check_lists({{"all 0-60\n\nidle 0-30\nwalk 31-60", "all=0-60 idle=0-30 walk=31-60"},
                 {"model_a 0-30\nb 0-60", "model_a=0-30 b=0-60"},
                 {"jump 0-60\nup 0-30\ndown 31-60", "jump=0-60 up=0-30 down=31-60"},
                 {"1 hand 0-30\n2 hand 31-60", "1 hand=0-30 2 hand=31-60"}});
}

TEST_CASE("what looks like a range and is none is a warning") {
    for (const std::string line :
         {"walk 31-6O", "walk 3l-60", "walk 31-", "walk 31", "walk31-60", "walk 31 40 60",
          "walk 31-45-60", "walk 31/60", "walk 0:01-0:02", "walk 31 to end"}) {
        CAPTURE(line);
        CHECK(understood("idle 0-30\n" + line + "\nrun 61-99") ==
              "idle=0-30 run=61-99 !doubtful-range:2");
    }
    check_lists({{"walk 0-1,5", "walk=0-1 !doubtful-range:1"},
                 {"idle -5-10", "idle=5-10 !doubtful-range:1"},
                 {"A 3-D model, MD2-style\nv1.2.3\nidle 0-30\n30 fps\n# walk 31-6O", "idle=0-30"}});
}

TEST_CASE("JSON of any usual shape is understood") {
    for (const char* text :
         {R"({"idle":[0,30],"walk":[31,60]})", R"({"idle":"0-30","walk":"31 - 60"})",
          R"([["idle",0,30],["walk",31,60]])",
          "```json\n{\"idle\":[\"0\",\"30\"],\"walk\":[31,60]}\n```",
          R"(["idle 0-30","walk 31-60"])",
          R"({"idle":{"from":0,"to":30},"walk":{"start":31,"length":30}})",
          R"({"frames":101,"size":[1,2],"ranges":[{"name":"idle","first":0,"last":30},
              {"name":"walk","frames":[31,60],"events":[{"start":1,"end":2}]}]})"}) {
        CAPTURE(std::string(text));
        CHECK(understood(text) == "idle=0-30 walk=31-60");
    }
    check_lists(
        {{R"({"fps":25,"clips":{"start":[0,3,true],"end":[4,5]}})", "start=0-3@25+loop end=4-5@25"},
         {R"({"unit":"seconds","a":[0,1.5]})", "a=0-1.5s"},
         {"{\"a\":[0,1],\n\"b\":[1,2,3]}", "a=0-1 b=1-2 !doubtful-range:2"},
         {R"({"frames":[0,9],"a":[0,1],"b":[2]})", "a=0-1 !doubtful-range:1"}});
}

TEST_CASE("a length in no stated unit ends a range as --unit says") {
    const TempFolder folder;
    const std::string model = path_to_utf8(project_path("samples/robot/robot.x"));
    const std::string list = folder.write("a.csv", "name,start,duration\n\u6B69\u304F,0.5,1.5\n");
    const std::vector<std::string> split{"split", model, "--ranges", list, "-o", folder / "a.glb"};
    CHECK(contains(run(split).err, "looks like seconds"));
    std::vector<std::string> in_seconds = split;
    in_seconds.insert(in_seconds.end(), {"--unit", "seconds"});
    REQUIRE(run(in_seconds).code == 0);
    const Clip clip = load(path_from_utf8(folder / "a.glb")).clips.at(0);
    CHECK(seconds_of(clip) == doctest::Approx(1.5));
    CHECK(clip.name == "\u6B69\u304F");
}

TEST_CASE("a list with random slips is read or refused, and nothing else") {
    const std::string lists[] = {"Hero 0-9\n1 a 0-4, b (5-9)\n2 c 1,5-2,5 s\nd: start 1, length 2",
                                 "# name start (s) length\nslow a 1,5 2\n",
                                 "No\tClip\tFrames\n1\ta\t0-4",
                                 "[a]\nstart=1\nend=2\nb_start = 3,",
                                 R"({"a":[0,4],"b":{"to":"9"}})",
                                 "<a n='&#65;'><b name=c start='1' end='2'/></a>"};
    constexpr std::string_view signs = "0159 \t\n,;:-.()\"#=sa";
    std::mt19937 random(11);
    int read = 0;
    for (std::size_t round = 0; round < 1200; ++round) {
        std::string text = lists[round % std::size(lists)];
        for (int slips = 0; slips < 3; ++slips) {
            const std::size_t at = random() % text.size();
            const std::size_t lost = random() % 3;
            text.replace(at, lost, 1, signs[random() % signs.size()]);
        }
        CAPTURE(text);
        try {
            understood(text);
            ++read;
        } catch (const Error& error) {
            CHECK_FALSE(error.diagnostic().message.empty());
        }
    }
    CHECK(read > 300);
}

}  // namespace rigmill::test
