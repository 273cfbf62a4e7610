#pragma once

#include <functional>

#include "formats/x/document.h"
#include "formats/x/locator.h"

namespace rigmill::x {

/// What the document means. The scene's source gets only its list of what is unmodelled.
/// `after_meshes` is called if the meshes are all read before the clips, as they nearly always are.
Scene import_scene(const Document& document, const Locator& locate, const Limits& limits,
                   Diagnostics& diagnostics, const std::function<void()>& after_meshes = {});

/// For each mesh, whether it is mirrored at rest in the first place where it is drawn.
std::vector<bool> mirrored_meshes(const Scene& scene);

}  // namespace rigmill::x
