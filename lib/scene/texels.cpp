#include "lib/scene/texels.h"

#include <algorithm>
#include <cmath>

#include "lib/scene/look.h"

namespace rigmill {

Box uv_bounds(const Scene& scene, Index material) {
    const TextureMap* diffuse = scene.materials[material].map(TextureMap::Role::diffuse);
    const TextureMap map = diffuse ? *diffuse : TextureMap();
    Box bounds;
    for (const Mesh& mesh : scene.meshes) {
        if (map.uv_set >= mesh.uv_sets.size() || mesh.uv_sets[map.uv_set].empty()) continue;
        for_each_face(mesh, [&](Index face, Index first, Index size) {
            if (mesh.material_of(face) != material) return;
            for (Index corner = first; corner < first + size; ++corner)
                bounds.add(
                    Vec3(placed_uv(map, mesh.value_at(mesh.uv_sets[map.uv_set], corner)), 0));
        });
    }
    return bounds;
}

TexelWindow window_around(const Box& uvs, int width, int height, int margin) {
    const auto whole = [](double texel) {
        constexpr double furthest = 1e8;
        return std::abs(texel) < furthest ? static_cast<int>(texel)
                                          : static_cast<int>(std::copysign(furthest, texel));
    };
    const int left = whole(std::floor(double{uvs.low.x} * width)) - margin;
    const int top = whole(std::floor(double{uvs.low.y} * height)) - margin;
    const int right = whole(std::ceil(double{uvs.high.x} * width)) + margin;
    const int bottom = whole(std::ceil(double{uvs.high.y} * height)) + margin;
    return {left, top, std::max(right - left, 1), std::max(bottom - top, 1)};
}

Image cut_window(const Image& image, const TexelWindow& window, TextureMap::Wrap wrap) {
    Image part(window.width, window.height);
    for (int y = 0; y < window.height; ++y) {
        const int row = wrapped_texel(window.top + y, image.height, wrap);
        for (int x = 0; x < window.width; ++x)
            part.at(x, y) = image.at(wrapped_texel(window.left + x, image.width, wrap), row);
    }
    return part;
}

}  // namespace rigmill
