#pragma once

#include <functional>
#include <vector>

#include "lib/anim/merge.h"

namespace rigmill {

/// Makes tracks for the model's nodes out of one of the source's clips.
using TrackMaker = std::function<std::vector<Track>(const Clip&)>;

/// merge_clips, with the nodes' tracks from `make_tracks` if there is one.
void merge_clips_with_tracks(Scene& model, const Scene& source, std::string_view fallback_name,
                             Diagnostics& diagnostics, const TrackMaker& make_tracks);

}  // namespace rigmill
