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

/// How a material uses a texture. It is looked up at uv * scale + offset.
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
        metallic_roughness
    };
    enum class Wrap { repeat, clamp, mirror };

    Role role = Role::diffuse;
    Index texture = no_index;
    Index uv_set = 0;
    Vec2 scale{1};
    Vec2 offset{0};
    Wrap wrap = Wrap::repeat;

    bool operator==(const TextureMap&) const = default;
};

/// A fixed-function material, as the formats of the era have it. A map multiplies its colour.
struct Material {
    /// What alpha does. `automatic`: the file does not say, so blend if the opacity is below 1.
    enum class Alpha { automatic, opaque, cut_out, blend };

    std::string name;
    Vec4 diffuse{1};  ///< Its alpha is the opacity.
    Vec3 ambient{0};
    Vec3 specular{0};
    Vec3 emissive{0};
    float shininess = 0;  ///< The specular exponent.
    Alpha alpha = Alpha::automatic;
    bool two_sided = false;
    bool unlit = false;
    std::vector<TextureMap> maps;

    Index origin = no_index;  ///< See Source::document.

    /// The first map in that role, or null.
    const TextureMap* map(TextureMap::Role role) const {
        for (const TextureMap& candidate : maps)
            if (candidate.role == role) return &candidate;
        return nullptr;
    }

    bool operator==(const Material&) const = default;
};

}  // namespace rigmill
