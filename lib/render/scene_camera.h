#pragma once

#include <string_view>

#include "lib/anim/pose.h"
#include "lib/core/diagnostic.h"
#include "lib/render/camera.h"

// Looking through one of the scene's own cameras.
namespace rigmill::render {

/// The camera with that UTF-8 name, on a node of that name, or at position "#N". Formats such as .X
/// keep only a camera's node, so a node without one is given a camera with a field of view of 45
/// degrees, and a note. Throws an Error that lists the cameras if there is no such node either.
Index find_or_add_camera(Scene& scene, std::string_view name, Diagnostics& diagnostics);

/// Where the pose puts the camera, with the pose's field of view. `zoom` enlarges the picture.
Lens lens_of(const Scene& scene, Index camera, const Pose& pose, Size size, float zoom = 1);

}  // namespace rigmill::render
