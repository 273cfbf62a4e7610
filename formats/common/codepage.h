#pragma once

#include <string_view>

#include "formats/options.h"
#include "lib/core/diagnostic.h"
#include "lib/scene/scene.h"

namespace rigmill {

/// The code page of the bytes in `text`: the one that the options name, or else the one that they
/// look like, with a note if that is not the western one.
int codepage_of(std::string_view text, const ReadOptions& options, Diagnostics& diagnostics);

/// Likewise for all the names in a scene.
int codepage_of(const Scene& scene, const ReadOptions& options, Diagnostics& diagnostics);

}  // namespace rigmill
