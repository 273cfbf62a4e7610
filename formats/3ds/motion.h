#pragma once

#include <cstdint>
#include <vector>

#include "formats/common/format.h"
#include "lib/anim/refit.h"

namespace rigmill::tds {

/// A scene's nodes and clips as the keyframer can hold them.
struct Motion {
    Clip timeline;              ///< The clips end to end, for the scene's own nodes.
    std::vector<Srt> rests;     ///< Per node.
    std::vector<Mat4> worlds;   ///< Per node, as those rests place it.
    std::vector<Track> tracks;  ///< Per node: components at whole frames, or no keys.
    std::int32_t last_frame = 0;
};

/// Adds the range list to the job, and reports what is lost.
Motion motion_of(const WriteJob& job, NodeFit fit);

}  // namespace rigmill::tds
