#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "lib/scene/index.h"

// The names and words of .ACT and .CBD files. In a pattern, '#' stands for a number.
namespace rigmill::act {

constexpr std::string_view general_section = "General";
constexpr std::string_view action_section = "Action#";

namespace key {
constexpr std::string_view action_count = "ActionCount";

constexpr std::string_view name = "Name";
constexpr std::string_view definition_count = "DefinitionCount";
constexpr std::string_view set_name = "Definition[#].SetName";
constexpr std::string_view group_name = "Definition[#].GroupName";
constexpr std::string_view weight = "Definition[#].Weight";
constexpr std::string_view speed = "Definition[#].Speed";
constexpr std::string_view blend_mode = "Definition[#].BlendMode";
constexpr std::string_view mix_length = "Definition[#].MixLength";
constexpr std::string_view time_mode = "Definition[#].TimeMode";
constexpr std::string_view time_group = "Definition[#].TimeGroup";

constexpr std::string_view callback_count = "CallbackCount";
constexpr std::string_view callback =
    "Callback[#].";  ///< What each of a callback's keys starts with.
constexpr std::string_view ticks = "Callback[#].Ticks";
constexpr std::string_view action = "Callback[#].Action";
constexpr std::string_view play_mode = "Callback[#].PlayMode";
constexpr std::string_view sample_count = "Callback[#].SampleCount";
constexpr std::string_view sample_file = "Callback[#].Sample[#].File";
}  // namespace key

// In the order of their enums. The first is the default, and what any other word means.
using Words = std::span<const std::string_view>;
inline constexpr std::array<std::string_view, 2> blend_modes{"Off", "MixFadeGroup"};
inline constexpr std::array<std::string_view, 3> time_modes{"Begin", "MatchGroup",
                                                            "MatchSpecifiedGroup"};
inline constexpr std::array<std::string_view, 2> play_modes{"CYCLE", "RANDOM"};

// The game cuts strings to these lengths.
constexpr std::size_t longest_name = 126;
constexpr std::size_t longest_file_name = 510;

/// The pattern with its numbers filled in.
std::string spell(std::string_view pattern, Index first = 0, Index second = 0);

/// Letter case does not count.
std::optional<std::size_t> find_word(Words words, std::string_view word);

template <class Mode>
Mode mode_of(Words words, std::string_view word) {
    return static_cast<Mode>(find_word(words, word).value_or(0));
}

template <class Mode>
std::string_view word_of(Words words, Mode mode) {
    return words[static_cast<std::size_t>(mode)];
}

}  // namespace rigmill::act
