#include "lib/tree/textures.h"

#include "lib/core/text.h"
#include "lib/tree/presets.h"

namespace rigmill {

std::string bark_texture_name(std::string_view preset) {
    return "rigmill_" + std::string(preset) + "_bark.png";
}

std::string frond_texture_name(std::string_view preset) {
    return "rigmill_" + std::string(preset) + "_frond.png";
}

TreeProperties with_default_textures(TreeProperties tree) {
    if (tree.bark_texture.empty()) tree.bark_texture = bark_texture_name("oak");
    if (tree.frond_textures.empty()) tree.frond_textures.emplace_back();
    if (tree.frond_textures[0].empty()) tree.frond_textures[0] = frond_texture_name("oak");
    return tree;
}

std::optional<Image> generated_texture(std::string_view name) {
    for (const TreePreset& preset : tree_presets()) {
        if (equals_ignoring_case(name, preset.properties.bark_texture))
            return paint_bark(preset.bark);
        if (equals_ignoring_case(name, preset.properties.frond_textures[0]))
            return paint_frond(preset.frond);
    }
    return std::nullopt;
}

}  // namespace rigmill
