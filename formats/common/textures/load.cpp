#include "formats/common/textures/load.h"

#include <fmt/core.h>

#include "formats/common/textures/image_cache.h"
#include "lib/core/files.h"
#include "lib/core/text.h"

namespace rigmill {

std::string texture_bytes(const Texture& texture, const Limits& limits) {
    if (!texture.embedded.empty() || texture.file.empty()) return texture.embedded;
    try {
        return std::string(FileContents(path_from_utf8(texture.file), limits).bytes());
    } catch (const Error&) {
        return {};
    }
}

std::optional<Image> load_texture(const Texture& texture, Diagnostics& diagnostics,
                                  const Limits& limits) {
    try {
        if (!texture.embedded.empty()) return decode_once(texture.embedded, limits);
        if (!texture.file.empty())
            return decode_once(FileContents(path_from_utf8(texture.file), limits).bytes(), limits);
    } catch (const Error& error) {
        diagnostics.warn("bad-texture", {.file = texture.file},
                         fmt::format("cannot use the texture '{}': {}", texture.name, error.what()),
                         error.diagnostic().hint);
    }
    return std::nullopt;
}

TextureImages images_of(const std::vector<Texture>& textures, Diagnostics& diagnostics,
                        const Limits& limits) {
    return {textures,
            [&diagnostics, limits](const Texture& texture) {
                return load_texture(texture, diagnostics, limits).value_or(Image());
            },
            [limits](const Texture& texture) {
                return known_alpha_kind(texture_bytes(texture, limits), limits);
            }};
}

Texture derived_texture(const Texture& from, const Image& image) {
    const std::string_view file = base_name(from.name);
    return {.name = std::string(without_extension(file)) + ".png",
            .embedded = encode_png_once(image)};
}

}  // namespace rigmill
