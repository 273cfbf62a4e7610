#include "lib/compare/looks.h"

#include <algorithm>

#include <fmt/core.h>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "lib/core/encoding.h"
#include "lib/core/paths.h"
#include "lib/core/text.h"
#include "lib/image/resize.h"

namespace rigmill {
namespace {

constexpr float colour_margin = 0.01f;  // Some formats round to bytes or to percentages.
constexpr int texel_margin = 12;        // JPEG changes the mean of a patch by less.
constexpr std::array each_aspect{Aspect::colour, Aspect::glow, Aspect::opacity, Aspect::cut_out,
                                 Aspect::image};

Look::Picture picture_of(const Scene& scene, const TextureMap* map, const Image& image) {
    if (!map) return {};
    const std::string_view file = base_name(scene.textures[map->texture].name);
    return {to_lower(to_utf8(without_extension(file), scene.source.codepage)),
            image.pixels.empty() ? Image() : thumbnail_of(image, 32), true};
}

Look look_of(const Scene& scene, const Material& material, TextureImages& images) {
    const AlphaUse alpha = decide_alpha(material, images);
    const TextureMap* map = base_map(material, alpha);
    const std::optional<Vec3> unlit = unlit_colour(material);
    Look look{.colour = glm::clamp(unlit ? Vec3(0) : Vec3(material.diffuse), 0.0f, 1.0f),
              .glow = glm::clamp(unlit.value_or(material.emissive), 0.0f, 1.0f),
              .opacity = alpha.mode == Material::Alpha::blend ? alpha.opacity : 1,
              .mode = alpha.varies ? alpha.mode : Material::Alpha::opaque,
              .cutoff = material.alpha_cutoff,
              .base = picture_of(scene, map, base_image(material, alpha, images)),
              .placement = map ? *map : TextureMap()};
    const TextureMap* glow = material.map(TextureMap::Role::emissive);
    look.glow_map = unlit || glows_through_diffuse_map(material)
                        ? look.base
                        : picture_of(scene, glow, *images.image(glow));
    return look;
}

bool channels_agree(const Image& a, const Image& b, int first, int end) {
    return std::ranges::equal(a.pixels, b.pixels, [&](const Rgba& x, const Rgba& y) {
        for (int c = first; c < end; ++c)
            if (std::abs(x[c] - y[c]) > texel_margin) return false;
        return true;
    });
}

bool same_picture(const Look::Picture& a, const Look::Picture& b) {
    if (a.is_missing() || b.is_missing()) return a.exists == b.exists && a.stem == b.stem;
    return channels_agree(a.thumbnail, b.thumbnail, 0, 3);
}

bool could_show(const Look& look, const Vec3& colour) {
    return distance(look.colour, colour) < colour_margin ||
           (look.is_bare && distance(Vec3(plain_grey), colour) < colour_margin);
}

bool agree_in(Aspect aspect, const Look& a, const Look& b) {
    switch (aspect) {
        case Aspect::colour: return could_show(a, b.colour) || could_show(b, a.colour);
        case Aspect::glow:
            return distance(a.glow, b.glow) < colour_margin &&
                   (length(a.glow) < colour_margin || same_picture(a.glow_map, b.glow_map));
        case Aspect::opacity: return std::abs(a.opacity - b.opacity) < colour_margin;
        case Aspect::image: return same_picture(a.base, b.base);
        case Aspect::cut_out: break;
    }
    if (a.base.is_missing() || b.base.is_missing()) return true;
    if (a.mode != b.mode) return false;
    return a.mode == Material::Alpha::opaque ||
           (channels_agree(a.base.thumbnail, b.base.thumbnail, 3, 4) &&
            (a.mode == Material::Alpha::blend || std::abs(a.cutoff - b.cutoff) < colour_margin));
}

std::string colour_words(const Vec3& colour) {
    return fmt::format("({:.3g}, {:.3g}, {:.3g})", colour.r, colour.g, colour.b);
}

std::string picture_words(const Look::Picture& picture) {
    if (!picture.exists) return "no image";
    return fmt::format("the {}image '{}'", picture.is_missing() ? "missing " : "", picture.stem);
}

std::string words_for(Aspect aspect, const Look& look) {
    switch (aspect) {
        case Aspect::colour: return "the colour " + colour_words(look.colour);
        case Aspect::glow:
            if (look.glow == Vec3(0)) return "no glow";
            return fmt::format("the glow {} through {}", colour_words(look.glow),
                               picture_words(look.glow_map));
        case Aspect::opacity: return fmt::format("the opacity {:.3g}", look.opacity);
        case Aspect::image: return picture_words(look.base);
        case Aspect::cut_out: break;
    }
    if (look.mode == Material::Alpha::opaque) return "a solid texture";
    if (look.mode == Material::Alpha::blend) return "a blended texture";
    return fmt::format("a cut-out at {:.3g}", look.cutoff);
}

}  // namespace

std::vector<Look> looks_of(const Scene& scene, TextureImages& images) {
    std::vector<Look> looks;
    for (const Material& material : scene.materials) {
        Look look = look_of(scene, material, images);
        look.label = material.name.empty()
                         ? fmt::format("material #{}", looks.size())
                         : fmt::format("'{}'", to_utf8(material.name, scene.source.codepage));
        looks.push_back(std::move(look));
    }
    looks.push_back({.label = "a face without a material", .is_bare = true});
    return looks;
}

Aspects LookComparer::differing(Pair pair) {
    const auto [entry, is_new] = differing_.try_emplace(pair);
    if (!is_new) return entry->second;
    for (const Aspect aspect : each_aspect)
        if (!agree_in(aspect, looks_.first[pair.first], looks_.second[pair.second]))
            entry->second.add({aspect});
    return entry->second;
}

Aspects LookComparer::excused(Pair pair) const {
    Aspects both = looks_.first[pair.first].excused;
    both.add(looks_.second[pair.second].excused);
    return both;
}

LookComparer::Verdict LookComparer::verdict(Pair pair) {
    const Aspects aspects = differing(pair);
    if (aspects.within({})) return Verdict::alike;
    return aspects.within(excused(pair)) ? Verdict::excused : Verdict::different;
}

void LookComparer::record(Pair pair) {
    for (const Aspect aspect : each_aspect)
        if (differing(pair).has(aspect))
            (excused(pair).has(aspect) ? remarks_ : faults_).try_emplace(aspect, pair);
}

void LookComparer::report(Comparison& result) const {
    const auto add = [&](const std::map<Aspect, Pair>& pairs, std::vector<Difference>& findings) {
        for (const auto& [aspect, pair] : pairs) {
            const Look& first = looks_.first[pair.first];
            const std::string before = words_for(aspect, first);
            const std::string after = words_for(aspect, looks_.second[pair.second]);
            findings.push_back(
                {"materials",
                 fmt::format("{} has {} in the first model, and {} in the second", first.label,
                             before, after == before ? "other pixels" : after)});
        }
    };
    add(faults_, result.differences);
    add(remarks_, result.remarks);
}

}  // namespace rigmill
