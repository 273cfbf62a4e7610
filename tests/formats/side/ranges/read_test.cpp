#include "formats/side/ranges/read.h"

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
    return list;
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

TEST_CASE("prose with numbers is skipped, and listed") {
    const char* text =
        "Goblin pack 2, with 12 clips and 240 frames\nCopyright 2003-2005\nMade 2004-05-12\n"
        "It has about 500-600 polys\nsee http://example.org/1-2\nTotal frames 1-240\n\n1-9 walk\n"
        "You may find that playing it at 2-3 times the speed looks better\nrun 10 20 30\n";
    CHECK(understood(text) == "walk=1-9");
    Diagnostics diagnostics;
    CHECK(ranges::read_range_list(text, 1252, {}, diagnostics).ranges[0].where.line == 8);
    CHECK(diagnostics.all().size() == 8);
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
    CHECK(error_of([] { understood("<a><b/>"); }).rule == "truncated");
    CHECK(error_of([] { understood("# rigmill range list, version 2\n1-2 a"); }).rule ==
          "unknown-version");
    CHECK(error_of([] { ranges::parse_range_argument("walk"); }).rule == "usage");
    CHECK(ranges::parse_range_argument("a=b=-1-2.5").first == -1);
    CHECK(ranges::parse_range_argument("still=7").last == 7);
}

}  // namespace rigmill::test
