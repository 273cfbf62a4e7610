#pragma once

#include "lib/core/diagnostic.h"
#include "lib/scene/texture_images.h"

// How a material looks, with what its file leaves open decided. The preview, diff and every writer
// ask here, so that they agree.
namespace rigmill {

/// The ways in which two materials can look different.
enum class Aspect { colour, glow, opacity, cut_out, image };

class Aspects {
public:
    constexpr Aspects(std::initializer_list<Aspect> aspects = {}) {
        for (const Aspect aspect : aspects) bits_ |= 1u << static_cast<int>(aspect);
    }

    bool has(Aspect aspect) const { return (bits_ & Aspects{aspect}.bits_) != 0; }
    bool within(Aspects others) const { return (bits_ & ~others.bits_) == 0; }
    void add(Aspects others) { bits_ |= others.bits_; }

private:
    unsigned bits_ = 0;
};

constexpr Aspects all_aspects{Aspect::colour, Aspect::glow, Aspect::opacity, Aspect::cut_out,
                              Aspect::image};

struct AlphaUse {
    /// Why the decision may not be what the artist meant.
    enum class Doubt { none, zero_opacity, soft_texture };

    Material::Alpha mode = Material::Alpha::opaque;  ///< Never `automatic`.
    float opacity = 1;
    bool varies = false;  ///< Whether the alpha of base_image is more than a solid channel.
    const TextureMap* opacity_map = nullptr;  ///< One that has to be folded into the diffuse map.
    bool hides_alpha = false;  ///< Whether the diffuse map has an alpha that must not count.
    Doubt doubt = Doubt::none;

    /// Whether base_image is other than the diffuse map as it stands.
    bool needs_new_image() const { return opacity_map != nullptr || hides_alpha; }
};

/// The result points into `material`.
AlphaUse decide_alpha(const Material& material, TextureImages& images);

/// Reports a doubt, in the same words for all materials so that they fold into one finding.
void report_doubt(AlphaUse::Doubt doubt, std::string_view material, Level level,
                  Diagnostics& diagnostics);

/// The map that says how base_image is laid on: the diffuse one, or else the opacity map.
const TextureMap* base_map(const Material& material, const AlphaUse& alpha);

/// The diffuse map with the alpha that counts. Empty if the material has no image.
Image base_image(const Material& material, const AlphaUse& alpha, TextureImages& images);

/// The normal map, which many files call a bump map.
const TextureMap* normal_map_of(const Material& material, TextureImages& images);

/// Whether the emissive colour is multiplied by the diffuse map.
bool glows_through_diffuse_map(const Material& material);

/// The colour that the diffuse map is multiplied by, if light makes no difference to it.
std::optional<Vec3> unlit_colour(const Material& material);

/// Whether any highlight shows.
bool has_highlight(const Material& material);

/// Whether two maps look up the same place for each vertex.
bool same_placement(const TextureMap& a, const TextureMap& b);

/// Where a map is looked up for a UV.
Vec2 placed_uv(const TextureMap& map, const Vec2& uv);

// The usual match of Blinn-Phong to a microfacet model (Walter et al., 2007), whose width is the
// square of the roughness that engines ask for. An exponent of 30 is a roughness of 0.5.
float roughness_of(float shininess);
float shininess_of(float roughness);

/// What faces without a material are shown in.
constexpr Vec4 plain_grey{0.8f, 0.8f, 0.8f, 1};

/// The specular colour for a physical material that states none: 4% of the light, as displayed.
constexpr Vec3 usual_specular{0.22f};

}  // namespace rigmill
