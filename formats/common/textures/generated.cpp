#include "formats/common/textures/generated.h"

#include "formats/syntax/images/images.h"
#include "lib/core/parallel.h"
#include "lib/tree/textures.h"

namespace rigmill::tree {

void embed_generated_textures(Scene& scene) {
    parallel_for(scene.textures.size(), [&](std::size_t i) {
        Texture& texture = scene.textures[i];
        if (!texture.embedded.empty() || !texture.file.empty()) return;
        if (const auto image = generated_texture(texture.name))
            texture.embedded = encode_png(*image);
    });
}

}  // namespace rigmill::tree
