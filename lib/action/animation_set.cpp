#include "lib/action/animation_set.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <unordered_map>

#include "lib/core/text.h"

namespace rigmill::action {

AnimationSet::AnimationSet(const Clip& clip, std::vector<Callback> callbacks)
    : clip_(&clip), callbacks_(std::move(callbacks)), period_(seconds_of(clip)) {
    for (Index i = 0; i < callbacks_.size(); ++i) {
        schedule_.emplace_back(std::max(callbacks_[i].tick, 0.0) / clip.ticks_per_second, i);
        period_ = std::max(period_, schedule_.back().first);
    }
    if (clip.playback == Playback::ping_pong) {
        for (Index i = 0; i < callbacks_.size(); ++i) {
            const double seconds = schedule_[i].first;
            if (seconds > 0 && seconds < period_) schedule_.emplace_back(cycle() - seconds, i);
        }
    }
    std::ranges::sort(schedule_);
}

double AnimationSet::cycle() const {
    if (clip_->playback == Playback::once) return 0;
    return clip_->playback == Playback::ping_pong ? 2 * period_ : period_;
}

double AnimationSet::periodic_position(double position) const {
    if (cycle() == 0) return std::clamp(position, 0.0, period_);
    double phase = std::fmod(position, cycle());
    if (phase < 0) phase += cycle();
    return phase <= period_ ? phase : cycle() - phase;
}

std::optional<AnimationSet::Occurrence> AnimationSet::next_callback(double position,
                                                                    bool backwards) const {
    const double pass = cycle() == 0 ? 0 : std::floor(position / cycle());
    const double first_of_pass = pass * static_cast<double>(schedule_.size());
    if (!(std::abs(first_of_pass) < 0x1p53)) return std::nullopt;

    const double phase = position - pass * cycle();
    const auto after = std::ranges::partition_point(schedule_, [&](const auto& entry) {
        return backwards ? entry.first <= phase : entry.first < phase;
    });
    return occurrence(static_cast<std::int64_t>(first_of_pass) + (after - schedule_.begin()) -
                      (backwards ? 1 : 0));
}

std::optional<AnimationSet::Occurrence> AnimationSet::occurrence(std::int64_t number) const {
    const std::int64_t count = std::ssize(schedule_);
    if (count == 0) return std::nullopt;
    const std::int64_t slot = (number % count + count) % count;
    const std::int64_t pass = (number - slot) / count;
    if (pass != 0 && cycle() == 0) return std::nullopt;
    return Occurrence{number, static_cast<double>(pass) * cycle() + schedule_[slot].first,
                      schedule_[slot].second};
}

std::vector<AnimationSet> animation_sets(const Scene& scene,
                                         std::span<const SetCallbacks> callbacks) {
    std::unordered_map<std::string, const SetCallbacks*> by_name;
    for (const SetCallbacks& list : callbacks) by_name.emplace(to_lower(list.set), &list);

    std::vector<AnimationSet> sets;
    for (const std::string& name : set_names(scene)) {
        const Clip& clip = scene.clips[sets.size()];
        std::vector<Callback> kept;
        if (const auto found = by_name.find(to_lower(name)); found != by_name.end())
            kept = found->second->callbacks;
        else
            std::ranges::transform(clip.events, std::back_inserter(kept), to_callback);
        std::erase_if(kept, is_dropped);
        sets.emplace_back(clip, std::move(kept));
    }
    return sets;
}

}  // namespace rigmill::action
