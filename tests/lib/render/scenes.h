#pragma once

#include <algorithm>
#include <cstdlib>

#include "lib/render/pictures.h"

// Small scenes and measures for the tests of drawing.
namespace rigmill::test {

constexpr Rgba red{255, 0, 0, 255};
constexpr Rgba green{0, 255, 0, 255};
constexpr Rgba blue{0, 0, 255, 255};
constexpr Rgba white{255, 255, 255, 255};
constexpr Rgba black{0, 0, 0, 255};

/// Adds a node with a square from -1 to 1 that faces +z, with its own material.
inline void add_square(Scene& scene, Material material, float z = 0) {
    Mesh mesh{.positions = {{-1, -1, z}, {1, -1, z}, {1, 1, z}, {-1, 1, z}},
              .corners = {0, 1, 2, 3},
              .face_sizes = {4},
              .face_materials = {append(scene.materials, std::move(material))},
              .uv_sets = {{{{0, 1}, {1, 1}, {1, 0}, {0, 0}}}}};
    scene.nodes.push_back({.meshes = {append(scene.meshes, std::move(mesh))}});
}

inline Scene textured_square(Material material = {.unlit = true}) {
    Scene scene{.textures = {{"texture"}}};
    material.maps = {{.texture = 0}};
    add_square(scene, material);
    return scene;
}

/// Top left, top right, bottom left, bottom right.
inline Image quartered(const std::array<Rgba, 4>& colours, int side = 16) {
    Image image(side, side);
    for (int i = 0; i < side * side; ++i)
        image.pixels[i] = colours[i / side * 2 / side * 2 + i % side * 2 / side];
    return image;
}

inline render::Model model_of(Scene scene, const Image& texture = {}) {
    return render::prepare_model(std::move(scene), [&](const Texture&) { return texture; });
}

/// Small, from the front, on black.
inline render::PictureOptions front_view(render::Size size = {32, 32}) {
    return {.size = size, .direction = {0, 0}, .style = {.background = black}};
}

inline Image still_of(const render::Model& model,
                      const render::PictureOptions& options = front_view()) {
    return draw_still(*render::make_cpu_backend(), model, no_index, 0, options);
}

inline int colour_gap(const Rgba& a, const Rgba& b) {
    int largest = 0;
    for (int i = 0; i < 4; ++i) largest = std::max(largest, std::abs(a[i] - b[i]));
    return largest;
}

/// The share of pixels in which some channel differs by more than `tolerance`.
inline double share_differing(const Image& a, const Image& b, int tolerance = 24) {
    if (a.width != b.width || a.height != b.height) return 1;
    double differing = 0;
    for (std::size_t i = 0; i < a.pixels.size(); ++i)
        differing += colour_gap(a.pixels[i], b.pixels[i]) > tolerance ? 1 : 0;
    return differing / static_cast<double>(a.pixels.size());
}

inline double share_not(const Rgba& colour, const Image& image) {
    return share_differing(image, Image(image.width, image.height, colour), 0);
}

}  // namespace rigmill::test
