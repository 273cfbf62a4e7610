#pragma once

#include "formats/x/document.h"
#include "formats/x/locator.h"

namespace rigmill::x {

/// What the document means. The scene's source gets only its list of what is unmodelled.
Scene import_scene(const Document& document, const Locator& locate, const Limits& limits,
                   Diagnostics& diagnostics);

}  // namespace rigmill::x
