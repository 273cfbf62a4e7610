#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/anim/range.h"
#include "lib/core/paths.h"

// Quake III's animation.cfg: rows of first frame, frame count, looping frames and frame rate.
namespace rigmill::ranges {

/// Whose frames to count in. The rows count as if the player were one model, but lower.md3 lacks
/// the torso's frames, so the legs' rows lie earlier in it: the legs offset.
enum class PlayerPart {
    whole,  ///< Every row, as it is written.
    lower,  ///< The BOTH_ and LEGS_ rows, less the legs offset.
    upper,  ///< The BOTH_ and TORSO_ rows.
    head,   ///< No row.
};

/// By a name such as "lower.md3" or "Upper_1.MD3"; `whole` for any other.
PlayerPart player_part_named(const Path& model);

struct AnimationRow {
    std::string name;
    int first = 0;
    int count = 1;    ///< Negative to play backwards.
    int looping = 0;  ///< So many of the last frames repeat.
    double fps = 15;
    std::size_t line = 0;

    bool operator==(const AnimationRow&) const = default;
};

struct AnimationConfig {
    std::vector<std::string> settings;  ///< The other lines, such as "sex f".
    std::vector<AnimationRow> rows;
    /// Whether position names the rows. Other lists, as later games have them, put a name before
    /// each row or in a comment after it.
    bool is_player = false;

    bool operator==(const AnimationConfig&) const = default;
};

/// The rows that every player has, and two of them.
constexpr std::size_t player_rows = 25;
constexpr std::size_t first_torso_row = 6;
constexpr std::size_t first_legs_row = 13;

/// The names of a player's rows, and then of the six that Team Arena adds.
std::span<const std::string_view> player_row_names();

/// Whether `file` has rows of four bare numbers, and no other line that starts with two numbers.
bool is_animation_config(std::string_view file);

/// `file` may be in any text encoding. Throws an Error for a row that makes no sense.
AnimationConfig parse_animation_config(std::string_view file);
std::string print_animation_config(const AnimationConfig& config);

int legs_offset(const AnimationConfig& config);

/// The ranges in frames. `part` matters only for a player's list.
std::vector<Range> ranges_of(const AnimationConfig& config, PlayerPart part);

}  // namespace rigmill::ranges
