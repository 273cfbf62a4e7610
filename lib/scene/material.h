#pragma once

#include <string>
#include <vector>

#include "lib/scene/index.h"
#include "lib/scene/transform.h"

namespace rigmill {

/// An image that materials use: a reference to a file, or one embedded in the model.
struct Texture {
    std::string name;      ///< The path as the model spells it, or the embedded image's name.
    std::string file;      ///< Where it was found, in UTF-8. Empty if it is missing or embedded.
    std::string embedded;  ///< The bytes of an image file, such as a PNG.

    bool operator==(const Texture&) const = default;
};

/// How a material uses a texture. A UV is scaled, turned and then offset to look it up.
struct TextureMap {
    enum class Role {
        diffuse,
        ambient,
        specular,
        shininess,
        emissive,
        opacity,
        bump,
        normal,
        displacement,
        reflection,
        occlusion,
        metallic_roughness,  ///< Roughness in green and metalness in blue, as in glTF.
        roughness,
        metalness
    };
    enum class Wrap { repeat, clamp, mirror };

    Role role = Role::diffuse;
    Index texture = no_index;
    Index uv_set = 0;
    Vec2 scale{1};
    Vec2 offset{0};
    Wrap wrap = Wrap::repeat;
    float rotation = 0;  ///< In radians. It turns +u towards -v, as in glTF.

    bool operator==(const TextureMap&) const = default;
};

/// A material of Direct3D 9's fixed pipeline. Its colours, like those of vertices and lights, are
/// display (sRGB) values, and a surface shows
///
///     diffuse map * min(emissive + ambient + diffuse * light, 1) + specular highlight.
///
/// With an emissive map, emissive * that map is added to the result instead. Any other map
/// multiplies the value of its name. A format that means something else converts at its own edge.
struct Material {
    /// What alpha does. `automatic`: the file does not say, and decide_alpha goes by the pixels.
    enum class Alpha { automatic, opaque, cut_out, blend };

    std::string name;
    Vec4 diffuse{1};  ///< Its alpha is the opacity.
    Vec3 ambient{0};
    Vec3 specular{0};
    Vec3 emissive{0};
    float shininess = 0;  ///< The specular exponent.
    Alpha alpha = Alpha::automatic;
    bool two_sided = false;
    bool unlit = false;  ///< It shows diffuse map * diffuse in any light.
    std::vector<TextureMap> maps;

    Index origin = no_index;  ///< See Source::document.

    float alpha_cutoff = 0.5f;   ///< The least alpha that a cut-out shows.
    float metalness = 0;         ///< Only engines with physical shading show it.
    bool emissive_adds = false;  ///< Even without an emissive map, the diffuse map leaves it alone.

    /// The first map in that role, or null.
    const TextureMap* map(TextureMap::Role role) const {
        for (const TextureMap& candidate : maps)
            if (candidate.role == role) return &candidate;
        return nullptr;
    }

    bool operator==(const Material&) const = default;
};

}  // namespace rigmill
