#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/scene/scene.h"

// What a game plays on a character, and when it is told of it. All text here is UTF-8.
namespace rigmill::action {

/// What becomes of the sets that a group was playing: cut off, or faded out.
enum class BlendMode { off, mix_fade_group };

/// Where a set starts: at 0, where its group was, or where another group is.
enum class TimeMode { begin, match_group, match_specified_group };

/// One animation set on one group, which is a region of the body.
struct Definition {
    std::string set;
    std::string group;  ///< Letter case does not count.
    double weight = 1;
    double speed = 1;
    BlendMode blend_mode = BlendMode::off;
    double mix_length = 0;  ///< In seconds.
    TimeMode time_mode = TimeMode::begin;
    std::string time_group;  ///< For match_specified_group only.

    bool fades() const { return blend_mode == BlendMode::mix_fade_group && mix_length > 0; }
    bool operator==(const Definition&) const = default;
};

struct Action {
    std::string name;  ///< Letter case does not count.
    std::vector<Definition> definitions;

    bool operator==(const Action&) const = default;
};

enum class PlayMode { cycle, random };

/// A moment of an animation set at which the game does something, such as playing a footstep.
struct Callback {
    double tick = 0;
    std::string action;
    PlayMode play_mode = PlayMode::cycle;
    std::vector<std::string> samples;

    /// Keys and values that a game has added for actions of its own.
    std::vector<std::pair<std::string, std::string>> extra;

    bool operator==(const Callback&) const = default;
};

struct SetCallbacks {
    std::string set;  ///< Letter case does not count.
    std::vector<Callback> callbacks;

    bool operator==(const SetCallbacks&) const = default;
};

/// The one callback action that the stock game knows.
constexpr std::string_view play_sound = "PLAY_SOUND";

/// Whether the game discards it on loading: it has no action, or it is a sound without samples.
bool is_dropped(const Callback& callback);

/// A callback is an event that is named after its action. Its data are "playMode" ("random", or
/// left out), a "sample" for each sample, and the game's own keys.
ClipEvent to_event(const Callback& callback);
Callback to_callback(const ClipEvent& event);

/// The first action of that name. Throws an Error with a near match if there is none.
Index find_action(std::span<const Action> actions, std::string_view name);

/// The names of the scene's clips, in UTF-8.
std::vector<std::string> set_names(const Scene& scene);

}  // namespace rigmill::action
