#pragma once

#include <string>
#include <unordered_map>

#include "lib/scene/scene.h"

namespace rigmill {

/// Adds each texture once to a scene that has none yet.
class TexturesByName {
public:
    explicit TexturesByName(Scene& scene) : textures_(scene.textures) {}

    Index named(const std::string& name) {
        const auto [entry, is_new] = indices_.try_emplace(name, count_of(textures_));
        if (is_new) textures_.push_back({.name = name});
        return entry->second;
    }

private:
    std::vector<Texture>& textures_;
    std::unordered_map<std::string, Index> indices_;
};

}  // namespace rigmill
