#pragma once

#include <array>
#include <string>

#include "lib/scene/scene.h"

namespace rigmill {

/// An unlit cube from -1 to 1 that is seen from inside, with the names that lib/scene/sky.h
/// knows. The images are the front (towards -z), back, left, right, top and bottom, laid as in a
/// Direct3D cube map. A side without an image is left out.
Scene skybox_scene(const std::array<std::string, 6>& images);

/// Hangs that cube below one of the level's root nodes, and moves that node so that the cube is
/// upright and well clear of all else. A game keeps its sky around the camera, which no file can
/// say.
void surround_with_sky(Scene& level, Index node, const Scene& sky);

}  // namespace rigmill
