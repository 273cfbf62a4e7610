#pragma once

#include <vector>

#include "lib/cuts/markers.h"

// What a run of poses says about where its clips end. Evidence is the logarithm of the odds for a
// cut, so that pieces of it add up.
namespace rigmill::cuts {

/// The change from one pose to the next.
struct Step {
    float length = 0;    ///< As by distance_between.
    float evidence = 0;  ///< From the motion around it alone.
};

/// Step i leads from pose i to pose i + 1.
std::vector<Step> weigh_steps(const std::vector<Markers>& poses);

/// No return to an earlier pose is looked for further on than this many poses.
constexpr std::size_t longest_return = 120;

/// The evidence that the poses from `first` to `first + i` make a clip, since they end as they
/// began, for each i below longest_return that there are poses for.
std::vector<float> weigh_returns(const std::vector<Markers>& poses, const std::vector<Step>& steps,
                                 std::size_t first);

/// Whether going from the last pose back to the first, travel apart, is a step like those beside
/// it.
bool can_loop(const std::vector<Markers>& poses, std::size_t first, std::size_t last);

}  // namespace rigmill::cuts
