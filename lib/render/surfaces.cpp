#include "lib/render/surfaces.h"

#include <algorithm>
#include <map>

#include "lib/render/mipmaps.h"

namespace rigmill::render {
namespace {

constexpr Vec4 plain_grey(0.8f, 0.8f, 0.8f, 1);

// Old files do not say what a texture's alpha is for. Mostly clear or solid, with some of each, it
// is the outline of a leaf or a fence; otherwise it is more likely gloss, or was never filled in.
bool looks_cut_out(const Image& image) {
    std::size_t clear = 0;
    std::size_t solid = 0;
    for (const Rgba& texel : image.pixels) {
        clear += texel[3] < 32 ? 1 : 0;
        solid += texel[3] >= 224 ? 1 : 0;
    }
    const std::size_t all = image.pixels.size();
    return clear > 0 && solid * 100 > all && (clear + solid) * 4 > all * 3;
}

// An opacity map speaks through its alpha if it has any, and otherwise through its brightness.
void apply_opacity(Image& image, const Image& opacity) {
    if (image.pixels.empty()) image = Image(opacity.width, opacity.height, {255, 255, 255, 255});
    const bool has_alpha =
        std::ranges::any_of(opacity.pixels, [](const Rgba& texel) { return texel[3] < 255; });
    const Image mask = resized(opacity, {image.width, image.height});
    for (std::size_t i = 0; i < mask.pixels.size(); ++i)
        image.pixels[i][3] = mask.pixels[i][has_alpha ? 3 : 1];
}

struct PreparedTexture {
    std::shared_ptr<const Mipmaps> levels;
    bool cut_out = false;
    bool has_opacity_map = false;
};

class TextureStore {
public:
    TextureStore(const Scene& scene, const TextureLoader& load) : scene_(scene), load_(load) {}

    const PreparedTexture& get(const TextureMap* diffuse, const TextureMap* opacity) {
        const auto [entry, is_new] = prepared_.try_emplace({index_of(diffuse), index_of(opacity)});
        PreparedTexture& prepared = entry->second;
        if (!is_new) return prepared;

        Image image = image_of(diffuse);
        const Image& mask = image_of(opacity);
        prepared.has_opacity_map = !mask.pixels.empty();
        if (prepared.has_opacity_map) apply_opacity(image, mask);
        if (image.pixels.empty()) return prepared;
        prepared.cut_out = looks_cut_out(image);
        prepared.levels =
            std::make_shared<Mipmaps>(make_mipmaps(std::move(image), prepared.cut_out));
        return prepared;
    }

private:
    static Index index_of(const TextureMap* map) {
        return map != nullptr ? map->texture : no_index;
    }

    const Image& image_of(const TextureMap* map) {
        const auto [entry, is_new] = images_.try_emplace(index_of(map));
        if (is_new && entry->first != no_index)
            entry->second = load_(scene_.textures[entry->first]);
        return entry->second;
    }

    const Scene& scene_;
    const TextureLoader& load_;
    std::map<Index, Image> images_;
    std::map<std::pair<Index, Index>, PreparedTexture> prepared_;
};

Pass pass_of(const Material& material, const PreparedTexture& texture) {
    switch (material.alpha) {
        case Material::Alpha::opaque: return Pass::opaque;
        case Material::Alpha::cut_out: return Pass::cut_out;
        case Material::Alpha::blend: return Pass::blend;
        case Material::Alpha::automatic: break;
    }
    if (material.diffuse.w < 1) return Pass::blend;
    if (texture.cut_out) return Pass::cut_out;
    return texture.has_opacity_map ? Pass::blend : Pass::opaque;
}

}  // namespace

std::vector<Surface> surfaces_of(const Scene& scene, const TextureLoader& load) {
    TextureStore store(scene, load);
    std::vector<Surface> surfaces;
    for (Material material : scene.materials) {
        // Exporters write an opacity of 0 for games that never blend.
        if (material.alpha == Material::Alpha::automatic && material.diffuse.w <= 0)
            material.diffuse.w = 1;
        const TextureMap* diffuse = material.map(TextureMap::Role::diffuse);
        const TextureMap* opacity = material.map(TextureMap::Role::opacity);
        const TextureMap* leading = diffuse != nullptr ? diffuse : opacity;
        const PreparedTexture& texture = store.get(diffuse, opacity);
        surfaces.push_back({material, pass_of(material, texture),
                            leading != nullptr ? *leading : TextureMap(), texture.levels});
    }
    surfaces.push_back({.material = {.diffuse = plain_grey}});
    return surfaces;
}

}  // namespace rigmill::render
