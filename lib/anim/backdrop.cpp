#include "lib/anim/backdrop.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "lib/anim/cut.h"
#include "lib/anim/deform.h"
#include "lib/anim/map_channels.h"
#include "lib/anim/pose_distance.h"
#include "lib/scene/hierarchy.h"

namespace rigmill {
namespace {

/// Direct3D's. Every usual frame rate divides it.
constexpr double simulation_tick_rate = 4800;

bool moves_any(const Clip& clip, const std::vector<bool>& nodes, Index mesh) {
    return std::ranges::any_of(
               clip.tracks,
               [&](const Track& track) { return track.node != no_index && nodes[track.node]; }) ||
           std::ranges::count(clip.morph_tracks, mesh, &MorphTrack::mesh) > 0;
}

/// Many cycles stop a frame short of their first pose, so this is generous.
bool ends_about_as_it_starts(const Scene& scene, const Clip& clip) {
    const Pose first = pose_at(scene, clip, 0);
    const Pose last = pose_at(scene, clip, last_tick(clip));
    return largest_move(scene, first, last) <= 0.1f * model_size(scene);
}

/// Where two rounds meet, the first key of the later one stands for both.
Clip played_again(Clip clip, std::size_t rounds) {
    const double length = last_tick(clip);
    const auto repeat_keys = [&](auto& keys, bool /*stepped*/) {
        if (keys.size() < 2) return;
        auto round = keys;
        if (round.front().tick > 0) round.insert(round.begin(), {0, round.front().value});
        if (round.back().tick < length) round.push_back({length, round.back().value});
        keys.clear();
        for (std::size_t i = 0; i < rounds; ++i) {
            if (i > 0) keys.pop_back();
            for (const auto& key : round)
                keys.push_back({key.tick + length * static_cast<double>(i), key.value});
        }
    };
    const auto repeat_events = [&](std::vector<ClipEvent>& events) {
        const std::size_t count = events.size();
        for (std::size_t i = 0; i < count * (rounds - 1); ++i) {
            events.push_back(events[i]);
            events.back().tick += length;
        }
    };
    return map_channels(std::move(clip), repeat_keys, repeat_events);
}

}  // namespace

Index choose_backdrop(const Scene& scene, std::string_view choice, std::span<const Index> nodes,
                      Index mesh, Diagnostics& diagnostics) {
    if (choice == "none" && std::ranges::count(scene.clips, choice, &Clip::name) == 0)
        return no_index;
    if (!choice.empty()) return find_clip(scene, choice);

    std::vector<bool> matters(scene.nodes.size());
    for (const Index node : nodes) mark_with_ancestors(scene, node, matters);
    std::vector<Index> moving;
    for (Index clip = 0; clip < count_of(scene.clips); ++clip)
        if (moves_any(scene.clips[clip], matters, mesh)) moving.push_back(clip);
    if (moving.size() > 1)
        diagnostics.note("first-clip", {},
                         fmt::format("following {}, the first of {} clips",
                                     clip_label(scene, moving[0]), moving.size()),
                         "--clip chooses another, and --clip none the rest pose");
    return moving.empty() ? no_index : moving[0];
}

Backdrop::Backdrop(const Scene& scene, Index clip, const Timing& timing, const Limits& limits,
                   Diagnostics& diagnostics)
    : scene_(scene) {
    Clip source = clip == no_index ? Clip() : scene.clips[clip];
    const double length = last_tick(source);
    if (length == 0) source.ticks_per_second = simulation_tick_rate;
    const double rate = source.ticks_per_second;
    end_tick_ = timing.seconds ? *timing.seconds * rate
                : length > 0   ? length
                               : timing.usual_seconds * rate;

    const bool may_repeat = timing.loops || source.playback != Playback::once;
    if (length > 0 && may_repeat && ends_about_as_it_starts(scene, source)) {
        const double wanted = end_tick_ / length;
        const double rounds = std::max(1.0, timing.loops ? std::round(wanted) : std::ceil(wanted));
        limits.check_elements(rounds * static_cast<double>(key_count(source)), "repeated keys");
        if (timing.loops) end_tick_ = rounds * length;
        if (timing.loops && std::abs(rounds - wanted) > 0.01)
            diagnostics.note("loop-length", {},
                             fmt::format("the loop lasts {:.3f} s, to hold whole rounds of {}",
                                         end_tick_ / rate, clip_label(scene, clip)));
        if (timing.loops || source.playback == Playback::loop) {
            round_ticks_ = length;
            run_up_ = played_again(source, 2);
        }
        source = played_again(std::move(source), static_cast<std::size_t>(rounds));
    } else if (length > 0 && timing.loops) {
        throw Error("cannot-loop", {},
                    fmt::format("there can be no loop, since {} does not end as it starts",
                                clip_label(scene, clip)),
                    "split --in-place and --close-loop make a clip repeat");
    }
    clip_ = ClipCutter(std::move(source)).cut(0, end_tick_);
    clip_.playback = timing.loops ? Playback::loop : Playback::unspecified;
    clip_.ticks_per_frame = 0;
    clip_.rate_is_assumed = clip_.rate_is_assumed && length > 0;
    clip_.origin = no_index;
    for (Track& track : clip_.tracks) track.origin = no_index;
}

Pose Backdrop::pose_at(double seconds) const {
    const double tick = seconds * clip_.ticks_per_second;
    if (tick >= 0 || round_ticks_ == 0) return rigmill::pose_at(scene_, clip_, tick);
    return rigmill::pose_at(scene_, run_up_, tick - std::floor(tick / round_ticks_) * round_ticks_);
}

}  // namespace rigmill
