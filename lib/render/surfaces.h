#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "lib/render/draw_list.h"
#include "lib/scene/scene.h"

namespace rigmill::render {

/// Gives a texture's pixels, or an empty image if they cannot be had.
using TextureLoader = std::function<Image(const Texture&)>;

/// A material with what it leaves open decided, and its maps ready to draw with.
struct Surface {
    Material material;
    Pass pass = Pass::opaque;
    TextureMap map;  ///< How `texture` is laid on.
    std::shared_ptr<const Mipmaps>
        texture;  ///< The diffuse map, with any opacity map as its alpha.
};

/// One for each material, and a last one for faces that have none. Each texture is loaded once.
std::vector<Surface> surfaces_of(const Scene& scene, const TextureLoader& load);

}  // namespace rigmill::render
