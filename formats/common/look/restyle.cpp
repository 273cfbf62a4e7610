#include "formats/common/look/restyle.h"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "formats/common/textures/load.h"
#include "formats/syntax/images/images.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill {
namespace {

/// Returns whether the texture had the colour.
bool apply_colour_key(Texture& texture, const Rgba& key, Diagnostics& diagnostics,
                      const Limits& limits) {
    constexpr int noise_of_jpeg = 24;
    std::optional<Image> image = load_texture(texture, diagnostics, limits);
    if (!image) return false;
    const bool is_jpeg = image_kind(texture_bytes(texture, limits)) == ImageKind::jpeg;
    if (!clear_key_colour(*image, key, is_jpeg ? noise_of_jpeg : 0)) return false;
    texture = derived_texture(texture, *image);
    return true;
}

void cut_out_colour(Scene& scene, const Rgba& key, Diagnostics& diagnostics, const Limits& limits) {
    std::map<Index, bool> has_key;
    bool any_has = false;
    for (Material& material : scene.materials) {
        const TextureMap* map = material.map(TextureMap::Role::diffuse);
        if (!map) continue;
        const auto [entry, is_new] = has_key.try_emplace(map->texture);
        if (is_new)
            entry->second =
                apply_colour_key(scene.textures[map->texture], key, diagnostics, limits);
        if (!entry->second) continue;
        any_has = true;
        const bool is_glass = material.alpha == Material::Alpha::blend ||
                              (material.alpha == Material::Alpha::automatic &&
                               material.diffuse.a > 0 && material.diffuse.a < 1);
        material.alpha = is_glass ? Material::Alpha::blend : Material::Alpha::cut_out;
        if (!is_glass) material.diffuse.a = 1;
    }
    if (!any_has)
        diagnostics.note("unused-colour-key", {},
                         fmt::format("no texture has the colour key {:02X}{:02X}{:02X}", key[0],
                                     key[1], key[2]));
}

void set_alpha(Material& material, Material::Alpha alpha) {
    // Only blending takes an opacity of 0 at its word.
    const bool was_ignored = material.diffuse.a <= 0 || material.alpha == Material::Alpha::opaque;
    if (alpha == Material::Alpha::cut_out && was_ignored) material.diffuse.a = 1;
    material.alpha = alpha;
}

void choose_alpha(Scene& scene, const Restyling::AlphaChoice& choice, Diagnostics& diagnostics) {
    std::vector<std::string> others;
    for (std::size_t i = 0; i < scene.materials.size(); ++i) {
        const std::string name = to_utf8(scene.materials[i].name, scene.source.codepage);
        const std::string number = fmt::format("#{}", i);
        if (choice.material.empty() || equals_ignoring_case(choice.material, name) ||
            choice.material == number)
            set_alpha(scene.materials[i], choice.alpha);
        else
            others.push_back(name.empty() ? number : name);
    }
    if (choice.material.empty() || others.size() < scene.materials.size()) return;
    others.resize(std::min<std::size_t>(others.size(), 12));
    diagnostics.warn(
        "unknown-material", {},
        fmt::format("--alpha names '{}', and there is no such material", choice.material),
        others.empty() ? "" : "the model has " + join(others, ", "));
}

}  // namespace

void restyle(Scene& scene, const Restyling& restyling, Diagnostics& diagnostics,
             const Limits& limits) {
    if (restyling.colour_key) cut_out_colour(scene, *restyling.colour_key, diagnostics, limits);
    for (const bool is_for_all : {true, false})
        for (const Restyling::AlphaChoice& choice : restyling.alpha)
            if (choice.material.empty() == is_for_all) choose_alpha(scene, choice, diagnostics);
    if (!restyling.untinted) return;
    for (Material& material : scene.materials)
        if (material.map(TextureMap::Role::diffuse))
            material.diffuse = Vec4(Vec3(1), material.diffuse.a);
}

}  // namespace rigmill
