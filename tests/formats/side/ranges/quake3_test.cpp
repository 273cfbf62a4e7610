#include "formats/side/ranges/quake3.h"

#include "tests/support/test.h"

namespace rigmill::test {
namespace {

using ranges::PlayerPart;

// Row i starts at frame 10 i.
std::string player_config_text() {
    std::string text = "/* made\nup */ sex f\nheadoffset 0 1 2\n";
    for (int row = 0; row < 25; ++row)
        text += std::to_string(row * 10) + (row == 14 ? " -10 10 0" : " 10 0 20") + " // IGNORED\n";
    return text;
}

TEST_CASE("position names a player's rows, and the legs offset is for the lower half alone") {
    const ranges::AnimationConfig config = ranges::parse_animation_config(player_config_text());
    CHECK(config.settings == std::vector<std::string>{"sex f", "headoffset 0 1 2"});
    CHECK(ranges_of(config, PlayerPart::whole)[13].first == 130);
    CHECK(ranges_of(config, PlayerPart::upper).size() == 13);
    CHECK(ranges_of(config, PlayerPart::head).empty());

    const Range walk = ranges_of(config, PlayerPart::lower).at(7);
    CHECK(walk.name == "LEGS_WALK");
    CHECK(walk.first == 70);
    CHECK(walk.last == 79);
    CHECK(walk.reversed);
    CHECK(walk.playback == Playback::loop);
    CHECK(walk.playback_fps == 1);
    CHECK(walk.where.line == 18);

    const ranges::AnimationConfig again =
        ranges::parse_animation_config(print_animation_config(config));
    CHECK(again.settings == config.settings);
    CHECK(again.rows[14].count == -10);
}

TEST_CASE("rows that are not a player's are named by a word or a comment") {
    CHECK(ranges::parse_animation_config("health 0\nIDLE 0 2 2 3\n").rows.at(0).name == "IDLE");
    CHECK(ranges::parse_animation_config("120 10 10 20 // LEGS_RUN").rows.at(0).name == "LEGS_RUN");
}

TEST_CASE("an animation.cfg is told from other range lists") {
    CHECK(ranges::is_animation_config(player_config_text()));
    CHECK_FALSE(ranges::is_animation_config("walk 1 20 30 1\n"));
    CHECK_FALSE(ranges::is_animation_config("1 20 walk\n1 2 3 4\n"));
    CHECK(error_of([] { ranges::parse_animation_config("0 1 0 5\n1 2\n"); }).where.line == 2);
    CHECK(ranges::player_part_named("a/Upper_1.MD3") == PlayerPart::upper);
    CHECK(ranges::player_part_named("lowerdeck.md3") == PlayerPart::whole);
}

}  // namespace
}  // namespace rigmill::test
