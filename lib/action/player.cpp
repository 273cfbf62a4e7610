#include "lib/action/player.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/core/diagnostic.h"
#include "lib/core/text.h"

namespace rigmill::action {
namespace {

Event fade(Index track, double weight, double start, double seconds) {
    return {
        Event::Kind::weight, track, weight, start, seconds, Event::Transition::ease_in_ease_out};
}

}  // namespace

Player::Player(const Scene& scene, std::span<const Action> actions,
               std::span<const SetCallbacks> callbacks)
    : actions_(actions), sets_(animation_sets(scene, callbacks)) {
    const std::vector<std::string> names = set_names(scene);
    for (Index i = 0; i < names.size(); ++i) sets_by_name_.emplace(names[i], i);
}

void Player::apply(Index action) {
    if (action == current_) return;
    const std::vector<Definition>& definitions = actions_[action].definitions;
    for (const Definition& definition : definitions) set_named(definition.set);
    current_ = action;

    for (Index track = 0; track < uses_.size(); ++track)
        if (!mixer_.track(track).enabled) uses_[track] = {};

    // New tracks come last, so they are no source of time and may reuse tracks that were cut.
    std::vector<std::pair<const Definition*, double>> waiting;
    for (const Definition& definition : definitions) {
        const double start = start_time(definition);
        const Index kept = take_back(definition, start);
        if (kept == no_index) waiting.emplace_back(&definition, start);
        for (Index track = 0; track < uses_.size(); ++track)
            if (track != kept && plays_group(track, definition.group)) retire(track, definition);
    }
    for (const auto& [definition, start] : waiting) start_track(*definition, start);
}

const AnimationSet& Player::set_named(const std::string& name) const {
    const auto found = sets_by_name_.find(name);
    if (found == sets_by_name_.end())
        throw Error("unknown-set", {}, fmt::format("no animation set named '{}'", name));
    return sets_[found->second];
}

bool Player::plays_group(Index track, const std::string& group) const {
    const Definition* definition = uses_[track].definition;
    return definition != nullptr && equals_ignoring_case(definition->group, group);
}

double Player::start_time(const Definition& definition) const {
    if (definition.time_mode == TimeMode::begin) return 0;
    const std::string& source =
        definition.time_mode == TimeMode::match_group ? definition.group : definition.time_group;
    for (Index track = 0; track < uses_.size(); ++track)
        if (plays_group(track, source) && !uses_[track].fading_out)
            return mixer_.track(track).position;
    return 0;
}

Index Player::take_back(const Definition& definition, double start) {
    for (Index track = 0; track < uses_.size(); ++track) {
        if (!plays_group(track, definition.group) || uses_[track].definition->set != definition.set)
            continue;
        MixerTrack state = mixer_.track(track);
        if (definition.time_mode != TimeMode::match_group) state.position = start;
        bring_in(track, state, definition);
        return track;
    }
    return no_index;
}

void Player::retire(Index track, const Definition& successor) {
    if (successor.fades() && uses_[track].fading_out) return;
    mixer_.cancel_track_events(track);
    if (!successor.fades()) {
        mixer_.set_track(track, {});
        uses_[track] = {};
        return;
    }
    uses_[track].fading_out = true;
    mixer_.schedule(fade(track, 0, mixer_.time(), successor.mix_length));
    mixer_.schedule({Event::Kind::enable, track, 0, mixer_.time() + successor.mix_length});
}

void Player::start_track(const Definition& definition, double start) {
    const auto free = std::ranges::find(uses_, nullptr, &Use::definition);
    const auto track = static_cast<Index>(free - uses_.begin());
    if (track == uses_.size()) uses_.emplace_back();
    bring_in(track,
             {.set = &set_named(definition.set), .enabled = true, .weight = 0, .position = start},
             definition);
}

void Player::bring_in(Index track, MixerTrack state, const Definition& definition) {
    uses_[track] = {&definition};
    state.speed = definition.speed;
    if (!definition.fades()) state.weight = definition.weight;
    mixer_.set_track(track, state);
    mixer_.cancel_track_events(track);
    if (definition.fades())
        mixer_.schedule(fade(track, definition.weight, mixer_.time(), definition.mix_length));
}

}  // namespace rigmill::action
