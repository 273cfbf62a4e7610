#pragma once

#include <array>
#include <cstddef>
#include <string_view>

// What reading and writing share of our template UvAnimation. Its strings are the names of the
// clip, the material and the map; its integers Step and NumKeys; and its reals the keys.
namespace rigmill::x {

/// Seconds, offset, rotation and scale.
constexpr std::size_t reals_in_uv_key = 6;

/// In the order of TextureMap::Role.
constexpr std::array<std::string_view, 14> uv_map_names{
    "diffuse",   "ambient",  "specular",     "shininess",  "emissive",  "opacity",
    "bump",      "normal",   "displacement", "reflection", "occlusion", "metallic_roughness",
    "roughness", "metalness"};

}  // namespace rigmill::x
