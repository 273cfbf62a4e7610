#pragma once

#include <span>
#include <string>
#include <vector>

#include "lib/anim/range.h"
#include "lib/scene/scene.h"

namespace rigmill {

struct SplitOptions {
    std::string clip;  ///< The source's name or "#N". May be empty if there is only one.
    RangeUnit unit = RangeUnit::frames;
    double fps = 0;          ///< 0: the clip's own frames, or what its ticks make evident.
    double first_frame = 0;  ///< The number of the frame at time 0.
    bool keep_source = false;
    bool allow_reversed = false;  ///< A range that ends before it starts plays backwards.
    bool close_loops = false;
    bool in_place = false;  ///< Take root motion out.
    std::string root;       ///< The node that has it; empty to find it.
};

/// What one range became.
struct Cut {
    Index clip = no_index;
    double first_tick = 0;  ///< On the source's timeline.
    double last_tick = 0;
    double frame_length = 0;  ///< In ticks; 0 if unknown.
    bool reversed = false;
    bool loop_closed = false;
    Vec3 travel_removed{0};
};

struct SplitResult {
    std::string source_name;
    double ticks_per_second = 0;  ///< Of the source.
    std::vector<Cut> cuts;        ///< One for each range.
};

/// Puts a clip for each range in the source's place, with names made legal and unique. Throws an
/// Error, and leaves the scene as it was, if a range is backwards or off the timeline.
SplitResult split_clip(Scene& scene, std::span<const Range> ranges, const SplitOptions& options,
                       Diagnostics& diagnostics);

}  // namespace rigmill
