#pragma once

#include <memory>
#include <vector>

#include "lib/render/draw_list.h"
#include "lib/scene/look.h"
#include "lib/scene/scene.h"

namespace rigmill::render {

/// A texture, which may be null, and how it is laid on.
struct Layer {
    TextureMap map;
    std::shared_ptr<const Mipmaps> texture;
};

/// A material with what it leaves open decided, and its maps ready to draw with.
struct Surface {
    Material material;
    Pass pass = Pass::opaque;
    Layer base;  ///< The diffuse map, with the alpha that counts.
    Layer glow;  ///< The emissive map.
    AlphaUse::Doubt doubt = AlphaUse::Doubt::none;
};

/// One for each material, and a last one for faces that have none.
std::vector<Surface> surfaces_of(const Scene& scene, const TextureLoader& load);

}  // namespace rigmill::render
