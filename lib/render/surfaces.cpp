#include "lib/render/surfaces.h"

#include <map>
#include <tuple>

#include "lib/image/resize.h"
#include "lib/render/colour.h"
#include "lib/render/mipmaps.h"

namespace rigmill::render {
namespace {

Pass pass_of(Material::Alpha mode) {
    if (mode == Material::Alpha::cut_out) return Pass::cut_out;
    return mode == Material::Alpha::blend ? Pass::blend : Pass::opaque;
}

Index texture_of(const TextureMap* map) {
    return map != nullptr ? map->texture : no_index;
}

/// Back ends cut at one fixed alpha, so the material's cut-off and opacity go into the texels.
void move_cutoff_to_middle(Image& image, float opacity, float cutoff) {
    for (Rgba& texel : image.pixels) {
        const float alpha = opacity * static_cast<float>(texel[3]) / 255;
        texel[3] = cutoff > 0 ? to_byte(alpha * 0.5f / cutoff) : 255;
    }
}

/// So that nothing glows in the holes of a cut-out.
void take_alpha(Image& glow, const Image* base) {
    if (base == nullptr) {
        for (Rgba& texel : glow.pixels) texel[3] = 255;
        return;
    }
    const Image mask = resized(*base, glow.width, glow.height);
    for (std::size_t i = 0; i < mask.pixels.size(); ++i) glow.pixels[i][3] = mask.pixels[i][3];
}

class SurfaceMaker {
public:
    SurfaceMaker(const Scene& scene, const TextureLoader& load) : images_(scene.textures, load) {}

    Surface surface_of(const Material& material) {
        const AlphaUse alpha = decide_alpha(material, images_);
        Surface surface{
            material, pass_of(alpha.mode), base_layer(material, alpha), {}, alpha.doubt};
        surface.glow = glow_layer(material, surface);

        Material& shown = surface.material;
        shown.diffuse.a = alpha.opacity;
        if (surface.pass == Pass::cut_out)
            shown.diffuse.a = surface.base.texture || alpha.opacity >= shown.alpha_cutoff ? 1 : 0;
        // Without its texture a surface that glowed through it would be a blank shape.
        const bool lacks_glow = material.map(TextureMap::Role::emissive)
                                    ? !surface.glow.texture
                                    : glows_through_diffuse_map(material) && !surface.base.texture;
        if (lacks_glow || material.unlit) shown.emissive = Vec3(0);
        return surface;
    }

private:
    Layer base_layer(const Material& material, const AlphaUse& alpha) {
        const TextureMap* map = base_map(material, alpha);
        if (map == nullptr) return {};
        const bool cut_out = alpha.mode == Material::Alpha::cut_out;
        const auto [entry, is_new] =
            bases_.try_emplace({map->texture, texture_of(alpha.opacity_map), alpha.hides_alpha,
                                cut_out ? alpha.opacity : -1, material.alpha_cutoff});
        if (Image image = is_new ? base_image(material, alpha, images_) : Image();
            !image.pixels.empty()) {
            if (cut_out) move_cutoff_to_middle(image, alpha.opacity, material.alpha_cutoff);
            entry->second = std::make_shared<Mipmaps>(make_mipmaps(std::move(image), cut_out));
        }
        return {*map, entry->second};
    }

    Layer glow_layer(const Material& material, const Surface& surface) {
        const TextureMap* map = material.map(TextureMap::Role::emissive);
        if (map == nullptr || material.unlit) return {};
        const Mipmaps* mask = surface.pass == Pass::opaque ? nullptr : surface.base.texture.get();
        const auto [entry, is_new] = glows_.try_emplace({map->texture, mask});
        if (Image image = is_new ? *images_.image(map) : Image(); !image.pixels.empty()) {
            take_alpha(image, mask != nullptr ? &mask->front() : nullptr);
            entry->second = std::make_shared<Mipmaps>(make_mipmaps(std::move(image), false));
        }
        return {*map, entry->second};
    }

    TextureImages images_;
    std::map<std::tuple<Index, Index, bool, float, float>, std::shared_ptr<const Mipmaps>> bases_;
    std::map<std::pair<Index, const Mipmaps*>, std::shared_ptr<const Mipmaps>> glows_;
};

}  // namespace

std::vector<Surface> surfaces_of(const Scene& scene, const TextureLoader& load) {
    SurfaceMaker maker(scene, load);
    std::vector<Surface> surfaces;
    surfaces.reserve(scene.materials.size() + 1);
    for (const Material& material : scene.materials) surfaces.push_back(maker.surface_of(material));
    surfaces.push_back({.material = {.diffuse = plain_grey}});
    return surfaces;
}

}  // namespace rigmill::render
