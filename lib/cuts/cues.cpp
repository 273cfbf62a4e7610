#include "lib/cuts/cues.h"

#include <algorithm>
#include <cmath>

#include <glm/geometric.hpp>

namespace rigmill::cuts {
namespace {

/// The weights are rounded from a logistic regression on the cuts of real characters.
namespace weight {
constexpr float no_cue = 1.8f;
constexpr float surprise = 4;
constexpr float size = 1;
constexpr float spike = 2;
constexpr float pause = 1;
constexpr float change_of_pace = 0.75f;
constexpr float homecoming = 1.5f;
constexpr float seamless_loop = 3;
}  // namespace weight

/// Lengths are compared by their ratios, down to a length that nobody would see.
float level_of(float length) {
    constexpr float unseen = 0.001f;
    return std::log(length + unseen);
}

/// The step so many places from `step` or, if there is none, as far to its other side.
std::size_t step_beside(std::size_t step, int places, std::size_t steps) {
    const auto at = static_cast<std::ptrdiff_t>(step);
    const auto last = static_cast<std::ptrdiff_t>(steps) - 1;
    const std::ptrdiff_t wanted = at + places < 0 || at + places > last ? at - places : at + places;
    return static_cast<std::size_t>(std::clamp<std::ptrdiff_t>(wanted, 0, last));
}

/// Means over the markers are taken of levels, since a cut moves all of a body at once, while a
/// sudden gesture moves one limb.
class StepScale {
public:
    explicit StepScale(const std::vector<Markers>& poses)
        : poses_(poses), markers_(poses.front().size()) {
        for (std::size_t i = 0; i + 1 < poses.size(); ++i) {
            lengths_.push_back(distance_between(poses[i], poses[i + 1]));
            std::vector<float>& levels = levels_.emplace_back(markers_);
            for (std::size_t m = 0; m < markers_; ++m) levels[m] = level_of(length(move(i, m)));
        }
    }

    Step weigh(std::size_t step) const {
        const std::size_t before = step_beside(step, -1, lengths_.size());
        const std::size_t after = step_beside(step, 1, lengths_.size());
        float squared_miss = 0, miss_level = 0, spike = 0;
        for (std::size_t m = 0; m < markers_; ++m) {
            // By how much the best guess misses: either neighbour's velocity, or none.
            const Vec3 own = move(step, m);
            const float miss = std::min(
                {length(own), distance(own, move(before, m)), distance(own, move(after, m))});
            squared_miss += miss * miss;
            miss_level += level_of(miss);
            spike += levels_[step][m] - (levels_[before][m] + levels_[after][m]) / 2;
        }
        const auto count = static_cast<float>(markers_);
        const float level = level_of(lengths_[step]);
        const float surprise = level_of(std::sqrt(squared_miss / count)) - level;
        const float pause = level_of(std::min(lengths_[before], lengths_[after])) - level;
        return {lengths_[step], weight::no_cue + weight::surprise * surprise +
                                    weight::size * miss_level / count +
                                    weight::spike * std::max(spike / count, 0.0f) +
                                    weight::pause * std::max(pause, 0.0f) +
                                    weight::change_of_pace * change_of_pace(step)};
    }

private:
    Vec3 move(std::size_t step, std::size_t marker) const {
        return poses_[step + 1][marker] - poses_[step][marker];
    }

    /// How much the markers' speeds differ between the two sides of the step.
    float change_of_pace(std::size_t step) const {
        constexpr int reach = 4;
        std::vector<float> changes(markers_);
        for (int places = 1; places <= reach; ++places) {
            const std::vector<float>& before = levels_[step_beside(step, -places, levels_.size())];
            const std::vector<float>& after = levels_[step_beside(step, places, levels_.size())];
            for (std::size_t m = 0; m < markers_; ++m) changes[m] += after[m] - before[m];
        }
        float sum = 0;
        for (const float change : changes) sum += std::abs(change);
        return sum / reach / static_cast<float>(markers_);
    }

    const std::vector<Markers>& poses_;
    std::size_t markers_;
    std::vector<float> lengths_;
    std::vector<std::vector<float>> levels_;  ///< For each step, of each marker's move.
};

/// Whether motion that has been as far as `reach` from its start is on its way back at `gap`.
bool has_turned_back(float reach, float gap) {
    return reach > 1.3f * gap;
}

/// The logarithm of a / b from 0 to `most`, with lengths below `small` taken as alike.
float bounded_log_ratio(float a, float b, float small, float most) {
    return std::clamp(std::log((a + small) / (b + small)), 0.0f, most);
}

}  // namespace

std::vector<Step> weigh_steps(const std::vector<Markers>& poses) {
    const StepScale scale(poses);
    std::vector<Step> steps(poses.size() - 1);
    for (std::size_t i = 0; i < steps.size(); ++i) steps[i] = scale.weigh(i);
    return steps;
}

std::vector<float> weigh_returns(const std::vector<Markers>& poses, const std::vector<Step>& steps,
                                 std::size_t first) {
    std::vector<float> evidence(std::min(longest_return, poses.size() - first));
    float reach = 0;
    for (std::size_t i = 1; i < evidence.size(); ++i) {
        const float gap = distance_between(poses[first], poses[first + i]);
        reach = std::max(reach, gap);
        evidence[i] = weight::homecoming * bounded_log_ratio(reach, gap, 0.005f, 2);
        if (i < 3 || !has_turned_back(reach, gap)) continue;
        const float usual = std::max(steps[first].length, steps[first + i - 1].length);
        evidence[i] += weight::seamless_loop * bounded_log_ratio(2 * usual, gap, 0.002f, 1);
    }
    return evidence;
}

bool can_loop(const std::vector<Markers>& poses, std::size_t first, std::size_t last) {
    if (last - first < 2) return false;
    const auto closes_by = [&](auto apart) {
        float reach = 0;
        for (std::size_t i = first; i < last; ++i)
            reach = std::max(reach, apart(poses[first], poses[i]));
        const float gap = apart(poses[first], poses[last]);
        const float usual =
            std::max(apart(poses[first], poses[first + 1]), apart(poses[last - 1], poses[last]));
        return reach > 0.001f && has_turned_back(reach, gap) && gap <= 1.5f * usual + 0.002f;
    };
    return closes_by(distance_between) || closes_by(distance_in_place);
}

}  // namespace rigmill::cuts
