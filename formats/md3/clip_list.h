#pragma once

#include <optional>

#include "formats/md3/document.h"

namespace rigmill::md3 {

/// Whether the scene's clips will be listed in a .cfg file: they are a player's, or a half's, or
/// `source` had such a list. `source` may be null.
bool gets_animation_config(const Scene& scene, const Document* source);

/// That list for clips at `clips`, if there is one. Adds a range list to the job for whatever
/// reading the model back would not otherwise tell.
std::optional<Animations> list_clips(const WriteJob& job, const std::vector<Range>& clips,
                                     const Document* source);

}  // namespace rigmill::md3
