#include "lib/compare/times.h"

#include <algorithm>
#include <functional>
#include <unordered_map>

#include "lib/anim/drift.h"
#include "lib/anim/joint_box.h"
#include "lib/anim/sample.h"

namespace rigmill {
namespace {

// A clip's nodes, one at a time and relative to their parents.
class LocalMotion {
public:
    explicit LocalMotion(const ComparedClip& side) : side_(side) {
        for (const Track& track : side.clip.tracks) tracks_[track.node] = &track;
    }

    void add_key_times(Index node, std::vector<double>& times) const {
        if (const auto track = tracks_.find(node); track != tracks_.end())
            for (const double tick : key_ticks(*track->second))
                times.push_back(tick / side_.clip.ticks_per_second);
    }

    Mat4 at(Index node, double seconds) const {
        const Transform& rest = side_.scene.nodes[node].rest;
        const auto track = tracks_.find(node);
        if (track == tracks_.end()) return to_matrix(rest);
        return sample_matrix(*track->second, rest, seconds * side_.clip.ticks_per_second);
    }

private:
    ComparedClip side_;
    std::unordered_map<Index, const Track*> tracks_;
};

// Looks at every key once, so that thinning out the times does not skip a single wrong one.
std::vector<double> suspect_times(const ComparedClip& a, const ComparedClip& b,
                                  const IndexPairs& nodes, float model_size) {
    constexpr std::size_t most_suspects = 16;
    const LocalMotion first(a);
    const LocalMotion second(b);
    const Box reach = joint_box(Mat4(1), 10 * model_size);
    std::vector<std::pair<float, double>> suspects;  // For each node its worst distance, and when.
    std::vector<double> times;
    for (const auto& [in_a, in_b] : nodes) {
        times.clear();
        first.add_key_times(in_a, times);
        second.add_key_times(in_b, times);
        std::pair<float, double> worst;
        for (const double time : times) {
            const float distance =
                distance_over(reach, first.at(in_a, time), second.at(in_b, time));
            if (distance > worst.first) worst = {distance, time};
        }
        if (worst.first > 0) suspects.push_back(worst);
    }
    std::ranges::sort(suspects, std::greater());
    times.resize(std::min(suspects.size(), most_suspects));
    for (std::size_t i = 0; i < times.size(); ++i) times[i] = suspects[i].second;
    return times;
}

}  // namespace

std::vector<double> times_to_compare(const ComparedClip& a, const ComparedClip& b,
                                     const IndexPairs& nodes, float model_size, std::size_t most) {
    std::vector<double> keys{0};
    for (const Clip* clip : {&a.clip, &b.clip})
        for (const double tick : key_ticks(*clip)) keys.push_back(tick / clip->ticks_per_second);
    std::ranges::sort(keys);
    keys.erase(
        std::unique(keys.begin(), keys.end(), [](double x, double y) { return y - x < 1e-5; }),
        keys.end());

    const std::size_t all = 2 * keys.size() - 1;
    const std::size_t count = std::min(all, most);
    std::vector<double> times;
    if (count < all) times = suspect_times(a, b, nodes, model_size);
    for (std::size_t i = 0; i < count; ++i) {
        const std::size_t at = count == 1 ? 0 : i * (all - 1) / (count - 1);
        times.push_back((keys[at / 2] + keys[(at + 1) / 2]) / 2);
    }
    return times;
}

}  // namespace rigmill
