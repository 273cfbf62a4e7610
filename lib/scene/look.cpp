#include "lib/scene/look.h"

#include <algorithm>
#include <cmath>
#include <string>

#include <glm/common.hpp>

#include "lib/image/normal_map.h"

namespace rigmill {
namespace {

using MapRole = TextureMap::Role;

Material::Alpha mode_for(AlphaKind kind, bool is_opacity) {
    if (kind == AlphaKind::outline) return Material::Alpha::cut_out;
    return kind == AlphaKind::soft && is_opacity ? Material::Alpha::blend : Material::Alpha::opaque;
}

}  // namespace

AlphaUse decide_alpha(const Material& material, TextureImages& images) {
    using enum Material::Alpha;
    if (material.alpha == opaque) return {};
    const TextureMap* diffuse = material.map(MapRole::diffuse);
    const TextureMap* opacity = material.map(MapRole::opacity);
    AlphaUse use{.mode = material.alpha, .opacity = std::clamp(material.diffuse.a, 0.0f, 1.0f)};

    // Naming the diffuse map again is how a file says that its alpha is meant.
    const bool is_named_twice = diffuse && opacity && diffuse->texture == opacity->texture;
    if (!is_named_twice && !images.image(opacity)->pixels.empty()) use.opacity_map = opacity;
    AlphaKind kind = images.alpha_kind(diffuse);
    if (use.opacity_map) {
        Image mask;
        fold_in_opacity(mask, *images.image(opacity));
        kind = alpha_kind_of(mask);
    }
    use.varies = kind != AlphaKind::solid;
    if (material.alpha != automatic) return use;

    // Exporters write an opacity of 0 for games that never blend.
    if (use.opacity == 0) {
        use.opacity = 1;
        if (!opacity) use.doubt = AlphaUse::Doubt::zero_opacity;
    }
    use.mode = use.opacity < 1 ? blend : mode_for(kind, is_named_twice || use.opacity_map);
    if (use.mode == opaque) {
        const bool is_soft = kind == AlphaKind::soft && use.doubt == AlphaUse::Doubt::none;
        return {.doubt = is_soft ? AlphaUse::Doubt::soft_texture : use.doubt};
    }
    if (kind == AlphaKind::clear) {
        use.varies = false;
        use.opacity_map = nullptr;
        use.hides_alpha = images.alpha_kind(diffuse) != AlphaKind::solid;
    }
    return use;
}

void report_doubt(AlphaUse::Doubt doubt, std::string_view material, Level level,
                  Diagnostics& diagnostics) {
    if (doubt == AlphaUse::Doubt::none) return;
    const bool is_soft = doubt == AlphaUse::Doubt::soft_texture;
    const std::string choice = material.empty() ? "blend" : "'" + std::string(material) + "=blend'";
    Diagnostic finding;
    finding.rule = is_soft ? "soft-alpha" : "zero-opacity";
    finding.level = level;
    finding.message = is_soft
                          ? "a texture's soft alpha is ignored, since it may be gloss and not glass"
                          : "an opacity of 0 is taken for opaque, as old exporters mean it";
    finding.hint = "--alpha " + choice + " takes it at its word; --alpha opaque agrees";
    diagnostics.add(std::move(finding));
}

const TextureMap* base_map(const Material& material, const AlphaUse& alpha) {
    const TextureMap* diffuse = material.map(MapRole::diffuse);
    return diffuse ? diffuse : alpha.opacity_map;
}

Image base_image(const Material& material, const AlphaUse& alpha, TextureImages& images) {
    Image image = *images.image(material.map(MapRole::diffuse));
    if (alpha.opacity_map) fold_in_opacity(image, *images.image(alpha.opacity_map));
    if (alpha.hides_alpha)
        for (Rgba& texel : image.pixels) texel[3] = 255;
    return image;
}

const TextureMap* normal_map_of(const Material& material, TextureImages& images) {
    if (const TextureMap* normal = material.map(MapRole::normal)) return normal;
    const TextureMap* bump = material.map(MapRole::bump);
    return looks_like_normal_map(*images.image(bump)) ? bump : nullptr;
}

bool glows_through_diffuse_map(const Material& material) {
    return !material.emissive_adds && !material.map(MapRole::emissive) &&
           material.map(MapRole::diffuse);
}

std::optional<Vec3> unlit_colour(const Material& material) {
    if (material.unlit) return Vec3(material.diffuse);
    const Vec3& glow = material.emissive;
    const bool is_full = std::min({glow.r, glow.g, glow.b}) >= 0.995f;
    if (is_full && glows_through_diffuse_map(material)) return Vec3(1);
    return std::nullopt;
}

bool has_highlight(const Material& material) {
    const Vec3& colour = material.specular;
    return std::max({colour.r, colour.g, colour.b, material.metalness}) > 0 ||
           material.map(MapRole::specular) || material.map(MapRole::metallic_roughness);
}

bool same_placement(const TextureMap& a, const TextureMap& b) {
    return a.uv_set == b.uv_set && a.scale == b.scale && a.offset == b.offset &&
           a.rotation == b.rotation;
}

Vec2 placed_uv(const TextureMap& map, const Vec2& uv) {
    const Vec2 scaled = uv * map.scale;
    if (map.rotation == 0) return scaled + map.offset;
    const float cosine = std::cos(map.rotation);
    const float sine = std::sin(map.rotation);
    return Vec2(cosine * scaled.x + sine * scaled.y, cosine * scaled.y - sine * scaled.x) +
           map.offset;
}

float roughness_of(float shininess) {
    return std::sqrt(std::sqrt(2 / (std::max(shininess, 0.0f) + 2)));
}

float shininess_of(float roughness) {
    const float bounded = std::clamp(roughness, 0.03125f, 1.0f);  // A mirror's has no end.
    const float width = bounded * bounded;
    return 2 / (width * width) - 2;
}

}  // namespace rigmill
