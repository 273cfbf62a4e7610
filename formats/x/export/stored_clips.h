#pragma once

#include <string>
#include <vector>

#include "formats/common/format.h"
#include "formats/x/export/spelling.h"

// What a scene's clips are called in the file, and in which ticks they count there.
namespace rigmill::x {

std::vector<std::string> clip_names_for(const WriteJob& job, const NameSpelling& spelling);

/// Those that become an AnimationSet. The others have nothing but morph keys.
std::vector<const Clip*> clips_with_sets(const Scene& scene);

/// For Format::stored_clips.
std::vector<StoredClip> stored_clips(const WriteJob& job);

}  // namespace rigmill::x
