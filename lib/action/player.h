#pragma once

#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "lib/action/mixer.h"

namespace rigmill::action {

/// A game's action system: it puts each action's sets on the mixer's tracks, and fades or cuts what
/// their groups were playing. A group that an action does not name plays on.
///
///     Player player(scene, actions);
///     BlendedPose blended(scene);
///     player.apply(find_action(actions, "Walk"));
///     player.advance(seconds);
///     blended.blend(player.mixer().layers());
class Player {
public:
    /// What the action system knows of a track.
    struct Use {
        const Definition* definition = nullptr;  ///< Null if the track is free.
        bool fading_out = false;
    };

    /// The scene and the actions must outlive the player.
    Player(const Scene& scene, std::span<const Action> actions,
           std::span<const SetCallbacks> callbacks = {});
    Player(const Player&) = delete;
    Player& operator=(const Player&) = delete;

    /// Does nothing if it is the current action. Throws an Error, having changed nothing, if it
    /// names a set that the scene lacks.
    void apply(Index action);

    std::vector<FiredCallback> advance(double seconds) { return mixer_.advance(seconds); }

    const Mixer& mixer() const { return mixer_; }
    const Use& use_of(Index track) const { return uses_.at(track); }
    Index current_action() const { return current_; }

    /// The most tracks that were in use at once, which is how many the game's mixer must have.
    Index peak_tracks() const { return mixer_.track_count(); }

private:
    const AnimationSet& set_named(const std::string& name) const;
    bool plays_group(Index track, const std::string& group) const;
    double start_time(const Definition& definition) const;
    Index take_back(const Definition& definition, double start);
    void retire(Index track, const Definition& successor);
    void start_track(const Definition& definition, double start);
    void bring_in(Index track, MixerTrack state, const Definition& definition);

    std::span<const Action> actions_;
    std::vector<AnimationSet> sets_;
    std::unordered_map<std::string, Index> sets_by_name_;
    Mixer mixer_;
    std::vector<Use> uses_;  ///< For each of the mixer's tracks.
    Index current_ = no_index;
};

}  // namespace rigmill::action
