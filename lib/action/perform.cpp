#include "lib/action/perform.h"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "lib/action/blend_recorder.h"
#include "lib/action/player.h"

namespace rigmill::action {
namespace {

std::vector<const Clip*> cued_clips(const Scene& scene, std::span<const Action> actions,
                                    const Script& script) {
    std::unordered_set<std::string> cued;
    for (const Cue& cue : script.cues)
        for (const Definition& definition : actions[cue.action].definitions)
            cued.insert(definition.set);

    std::vector<const Clip*> clips;
    const std::vector<std::string> names = set_names(scene);
    for (std::size_t i = 0; i < names.size(); ++i)
        if (cued.contains(names[i])) clips.push_back(&scene.clips[i]);
    return clips;
}

/// Runs a player from one thing that happens to the next, and writes down what it does.
class Stage {
public:
    Stage(Player& player, const Script& script, BlendRecorder& recorder)
        : player_(player), script_(script), recorder_(recorder) {}

    Performance run() {
        do {
            run_until(next_stop());
            apply_due_cues();
            if (is_due(next_interval())) {
                ++intervals_;
                note_unless_noted(Moment::Cause::interval);
            }
            const bool frame_is_due = is_due(next_frame());
            if (frame_is_due) ++frames_;
            if (script_.bake && (frame_is_due || is_due(script_.until)))
                recorder_.record(now(), player_.mixer().layers());
        } while (!is_due(script_.until));

        note(Moment::Cause::end);
        std::ranges::stable_sort(result_.callbacks, {}, &HeardCallback::time);
        result_.peak_tracks = player_.peak_tracks();
        return std::move(result_);
    }

private:
    double now() const { return player_.mixer().time(); }
    bool is_due(double time) const { return time <= now() + time_tolerance; }
    double next_frame() const { return frames_ / script_.fps; }
    double next_interval() const {
        return script_.every > 0 ? intervals_ * script_.every : script_.until + 1;
    }

    double next_stop() const {
        double stop = std::min({script_.until, next_frame(), next_interval()});
        if (next_cue_ < script_.cues.size()) stop = std::min(stop, script_.cues[next_cue_].time);
        return std::min(stop, player_.mixer().next_event_time().value_or(stop));
    }

    void run_until(double time) {
        const double started = now();
        const double next_event = player_.mixer().next_event_time().value_or(started);
        for (const FiredCallback& fired : player_.advance(time - started)) hear(fired);
        if (next_event > started + time_tolerance && is_due(next_event))
            note(Moment::Cause::fade_end);
    }

    void hear(const FiredCallback& fired) {
        const MixerTrack& track = player_.mixer().track(fired.track);
        const double ago = track.speed == 0 ? 0 : (track.position - fired.position) / track.speed;
        result_.callbacks.push_back({std::max(now() - ago, 0.0), fired.track,
                                     player_.use_of(fired.track).definition->set, *fired.callback});
    }

    void apply_due_cues() {
        for (; next_cue_ < script_.cues.size() && is_due(script_.cues[next_cue_].time);
             ++next_cue_) {
            player_.apply(script_.cues[next_cue_].action);
            note(Moment::Cause::action);
        }
    }

    void note_unless_noted(Moment::Cause cause) {
        const bool noted = !result_.timeline.empty() && result_.timeline.back().time == now();
        if (!noted && !is_due(script_.until)) note(cause);
    }

    void note(Moment::Cause cause) {
        Moment moment{now(), cause, player_.current_action()};
        for (Index i = 0; i < player_.mixer().track_count(); ++i) {
            const MixerTrack& track = player_.mixer().track(i);
            const Player::Use& use = player_.use_of(i);
            if (track.enabled)
                moment.tracks.push_back(
                    {i, *use.definition, track.weight, track.position, use.fading_out});
        }
        result_.timeline.push_back(std::move(moment));
    }

    Player& player_;
    const Script& script_;
    BlendRecorder& recorder_;
    Performance result_;
    std::size_t next_cue_ = 0;
    double frames_ = 0;
    double intervals_ = 0;
};

}  // namespace

Performance perform(const Scene& scene, std::span<const Action> actions,
                    std::span<const SetCallbacks> callbacks, Script script, const Limits& limits) {
    std::ranges::stable_sort(script.cues, {}, &Cue::time);
    Player player(scene, actions, callbacks);
    BlendRecorder recorder(scene, cued_clips(scene, actions, script), script.fps);

    // A frame or a moment of the timeline costs about as much as this many keys.
    constexpr double frame_cost = 10;
    constexpr double moment_cost = 200;
    const double keys = script.bake ? static_cast<double>(recorder.keys_per_frame()) : 0;
    const double moments = script.every > 0 ? script.until / script.every : 0;
    limits.check_elements(script.until * script.fps * (frame_cost + keys) + moments * moment_cost,
                          "values");

    Performance performance = Stage(player, script, recorder).run();
    if (!script.bake) return performance;
    Clip& baked = performance.baked = recorder.finish();
    for (const HeardCallback& heard : performance.callbacks)
        baked.events.emplace_back(to_event(heard.callback)).tick =
            std::round(heard.time * baked.ticks_per_second);
    return performance;
}

}  // namespace rigmill::action
