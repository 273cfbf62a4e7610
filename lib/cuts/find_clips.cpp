#include "lib/cuts/find_clips.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "lib/anim/frames.h"
#include "lib/anim/timeline.h"
#include "lib/core/diagnostic.h"
#include "lib/cuts/cues.h"
#include "lib/scene/steps.h"

namespace rigmill::cuts {
namespace {

/// In frames. Anything shorter cannot be told from a sudden movement.
constexpr std::size_t shortest_clip = 4;

/// A step that is no longer than this is only rounding.
constexpr float stillness = 1e-5f;

/// For each frame, whether it lies within a stretch without keys that is at least twice as long as
/// nearly all others.
std::vector<bool> frames_in_key_gaps(const Clip& clip, double ticks_per_frame, std::size_t frames) {
    std::vector<double> keyed = ticks_without_holds(clip);
    for (double& key : keyed) key = snapped_frame(key / ticks_per_frame);
    std::vector<double> spacings;
    for (std::size_t i = 1; i < keyed.size(); ++i) spacings.push_back(keyed[i] - keyed[i - 1]);
    std::vector<bool> in_gap(frames);
    if (spacings.empty()) return in_gap;

    std::ranges::sort(spacings);
    const double usual = spacings[spacings.size() * 9 / 10];
    // Where only some frames have keys, a wide spacing may be no more than a slow movement.
    const double shortest_gap = usual <= 1 ? 2 : 3 * usual;
    for (std::size_t i = 1; i < keyed.size(); ++i) {
        if (keyed[i] - keyed[i - 1] < shortest_gap) continue;
        const auto end = std::min(static_cast<std::size_t>(keyed[i]), frames - 1);
        for (auto frame = static_cast<std::size_t>(std::ceil(keyed[i - 1])) + 1; frame < end;)
            in_gap[frame++] = true;
    }
    return in_gap;
}

/// The poses of a timeline, with each gap in the keys and each held pose shrunk to one step.
class CutFinder {
public:
    CutFinder(std::vector<Markers> all, const std::vector<bool>& in_key_gap) {
        std::vector<bool> is_held(all.size());
        for (std::size_t i = 1; i + 1 < all.size(); ++i)
            is_held[i] = distance_between(all[i - 1], all[i]) <= stillness &&
                         distance_between(all[i], all[i + 1]) <= stillness;
        for (std::size_t i = 0; i < all.size(); ++i) {
            if (is_held[i] || in_key_gap[i]) continue;
            frames_.push_back(i);
            poses_.push_back(std::move(all[i]));
        }

        steps_ = weigh_steps(poses_);
        for (std::size_t i = 0; i < steps_.size(); ++i) {
            // The longer nothing happens, the likelier it is that a clip has ended.
            constexpr float weight_of_waiting = 2, evidence_of_gap = 2;
            steps_[i].evidence += weight_of_waiting * std::log(static_cast<float>(span_of(i)));
            if (cue_of(i) == Cue::gap_in_keys) steps_[i].evidence += evidence_of_gap;
        }
        returns_.reserve(poses_.size());
        for (std::size_t i = 0; i < poses_.size(); ++i)
            returns_.push_back(weigh_returns(poses_, steps_, i));
    }

    std::vector<FoundClip> clips() const {
        const std::vector<std::size_t> starts = likeliest_starts();
        std::vector<FoundClip> found;
        for (std::size_t i = 0; i + 1 < starts.size(); ++i) {
            const std::size_t start = starts[i], end = starts[i + 1] - 1;
            const std::size_t first = start + strays_at(start, end, true);
            std::size_t last = end - strays_at(first, end, false);
            if (last == steps_.size() && last > first + 1 && cue_of(last - 1) == Cue::held_pose &&
                span_of(last - 1) >= shortest_clip)
                --last;  // The timeline is longer than what is on it.
            FoundClip& clip = found.emplace_back(
                FoundClip{frames_[first], frames_[last], can_loop(poses_, first, last)});
            if (i == 0) continue;

            const std::size_t earlier = starts[i - 1];
            const float gain = steps_[start - 1].evidence + return_of(earlier, start - 1) +
                               return_of(start, end) - return_of(earlier, end);
            clip.cue = cue_of(start - 1);
            // The cues overlap, so their sum overstates the odds.
            clip.certainty = 1 / (1 + std::exp(-gain / 2));
        }
        return found;
    }

private:
    std::size_t span_of(std::size_t step) const { return frames_[step + 1] - frames_[step]; }

    Cue cue_of(std::size_t step) const {
        if (steps_[step].length <= stillness) return Cue::held_pose;
        if (span_of(step) > 1) return Cue::gap_in_keys;
        return steps_[step].evidence > 0 ? Cue::jump : Cue::return_to_pose;
    }

    float return_of(std::size_t first, std::size_t last) const {
        return last - first < returns_[first].size() ? returns_[first][last - first] : 0;
    }

    /// The first pose of each clip, and then the number of poses. Of all ways to cut the timeline,
    /// dynamic programming finds the one whose cuts and clips have the most evidence in all.
    std::vector<std::size_t> likeliest_starts() const {
        struct Way {
            double evidence = -std::numeric_limits<double>::infinity();
            std::size_t last_start = 0;
        };
        const std::size_t count = poses_.size();
        std::vector<Way> best(count + 1);  // For the poses before each, with a cut after them.
        best[0].evidence = 0;
        Way from_afar;  // The best that ends in a clip too long for weigh_returns.
        for (std::size_t end = 1; end <= count; ++end) {
            const std::size_t nearest = end - std::min(end, longest_return);
            if (nearest > 0 && best[nearest - 1].evidence > from_afar.evidence)
                from_afar = {best[nearest - 1].evidence, nearest - 1};
            Way way = from_afar;
            for (std::size_t start = nearest; start < end; ++start) {
                if (frames_[end - 1] - frames_[start] + 1 < shortest_clip) break;
                const double evidence = best[start].evidence + return_of(start, end - 1);
                if (evidence > way.evidence) way = {evidence, start};
            }
            if (end < count) way.evidence += steps_[end - 1].evidence;
            best[end] = way;
        }
        std::vector<std::size_t> starts{count};
        while (starts.back() > 0) starts.push_back(best[starts.back()].last_start);
        std::ranges::reverse(starts);
        return starts;
    }

    /// How many poses at one end of a clip lie beyond a leap: a bind pose, or a frame that an
    /// exporter sampled between two clips.
    std::size_t strays_at(std::size_t first, std::size_t last, bool at_start) const {
        constexpr float shortest_leap = 0.04f;
        const auto step = [&](std::size_t inwards) {
            return at_start ? first + inwards : last - 1 - inwards;
        };
        for (const std::size_t strays : {2u, 1u}) {
            if (last - first < strays + 3 || span_of(step(0)) > 1) continue;
            float usual = shortest_leap / 4;
            for (std::size_t i = 0; i < 3; ++i)
                usual = std::max(usual, steps_[step(strays + i)].length);
            if (steps_[step(strays - 1)].length > 4 * usual) return strays;
        }
        return 0;
    }

    std::vector<std::size_t> frames_;  ///< Of each pose.
    std::vector<Markers> poses_;
    std::vector<Step> steps_;
    std::vector<std::vector<float>> returns_;  ///< From each pose.
};

}  // namespace

std::vector<FoundClip> find_clips(const Scene& scene, const Clip& timeline, double ticks_per_frame,
                                  const Limits& limits) {
    const double frames = whole_frames(timeline, ticks_per_frame);
    limits.check_elements(frames * longest_return, "pairs of frames to compare");
    std::vector<double> ticks(static_cast<std::size_t>(frames));
    for (std::size_t i = 0; i < ticks.size(); ++i)
        ticks[i] = static_cast<double>(i) * ticks_per_frame;

    std::vector<Markers> poses = follow_markers(scene, timeline, ticks, limits);
    if (poses.front().empty())
        throw Error("no-animation", {}, "the clip moves no node or vertex that the model has",
                    "'rigmill merge' puts the clip of an animation-only file on its model");
    return CutFinder(std::move(poses), frames_in_key_gaps(timeline, ticks_per_frame, ticks.size()))
        .clips();
}

}  // namespace rigmill::cuts
