#pragma once

#include "formats/gltf/layout.h"

namespace rigmill::gltf {

/// Adds to the skins the parts of their skeletons that have no weights: roots, toes, attachment
/// points and animated props. Blender makes a bone only of a joint, and of any other animated node
/// an object with an action of its own for each clip. The joints so far keep their numbers.
void list_whole_skeletons(Layout& layout);

}  // namespace rigmill::gltf
