#pragma once

#include <string>
#include <string_view>

#include "lib/scene/scene.h"

// What Assimp 5.2.5 wrote for a prepared scene, rid of its faults. The time of day gives way to a
// fixed date, so that the same input gives the same bytes.
namespace rigmill::assimp {

/// Its FBX has no end marks, so that nothing can read it. It also has scale curves that drive
/// nothing, angles that jump, clips cut to whole seconds, and the rest pose for a bind pose.
std::string mended_fbx(std::string_view fbx, const Scene& scene);

/// Its COLLADA repeats the ids of one clip in the next, and does not declare the clips.
std::string mended_collada(std::string_view dae, const Scene& scene);

}  // namespace rigmill::assimp
