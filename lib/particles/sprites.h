#pragma once

#include <string>
#include <vector>

#include "lib/image/image.h"
#include "lib/particles/emitter.h"

namespace rigmill::particles {

/// In the order of the enum.
std::vector<std::string> sprite_names();

/// Its top is where a stretched particle goes.
Image draw_sprite(Sprite sprite);

/// Sprites made for additive blending are bright on black, which neither glTF nor .X can ask for.
/// This gives such an image the alpha that looks the same over black. One with an alpha stays.
Image with_alpha_from_brightness(Image image);

}  // namespace rigmill::particles
