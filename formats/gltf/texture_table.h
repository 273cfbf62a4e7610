#pragma once

#include <functional>
#include <map>
#include <tuple>

#include "formats/gltf/output.h"
#include "formats/gltf/packaging.h"

namespace rigmill::gltf {

/// The images, samplers and textures of a file in the making, after those that are carried over.
class TextureTable {
public:
    /// What an image is made from: a role and up to two of the scene's textures.
    using Recipe = std::tuple<TextureMap::Role, Index, Index>;

    TextureTable(Output& out, TextureImages& pixels);

    /// The file's image for one of the scene's textures, or no_index and a warning.
    Index image_for(Index texture);

    /// The file's image for a recipe, which `make` follows the first time.
    Index image_for(const Recipe& recipe, Index named_after, const std::function<Image()>& make);

    Index texture_for(Index image, TextureMap::Wrap wrap);

    void write();

private:
    struct ImageEntry {
        std::string_view name;
        Index view;
        std::string_view mime_type;
        std::string uri;
    };
    using WrappedImage = std::pair<Index, TextureMap::Wrap>;

    Index add_image(Index texture, PackedImage packed);

    Output& out_;
    TextureImages& pixels_;
    std::vector<std::optional<Index>> image_of_;  ///< Once it is settled, for each texture.
    std::map<Recipe, Index> made_images_;
    std::vector<ImageEntry> images_;
    std::map<WrappedImage, Index> texture_of_;
    std::vector<WrappedImage> textures_;
};

}  // namespace rigmill::gltf
