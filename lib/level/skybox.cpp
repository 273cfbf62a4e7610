#include "lib/level/skybox.h"

#include <glm/geometric.hpp>

#include "lib/anim/deform.h"
#include "lib/scene/append.h"
#include "lib/scene/sky.h"
#include "lib/scene/textures_by_name.h"

namespace rigmill {
namespace {

/// Where its image's right and top are, for someone inside.
struct SkySide {
    const char* name;
    Vec3 right;
    Vec3 up;
};

constexpr std::array<SkySide, 6> sky_sides{{{"front", {1, 0, 0}, {0, 1, 0}},
                                            {"back", {-1, 0, 0}, {0, 1, 0}},
                                            {"left", {0, 0, -1}, {0, 1, 0}},
                                            {"right", {0, 0, 1}, {0, 1, 0}},
                                            {"top", {1, 0, 0}, {0, 0, 1}},
                                            {"bottom", {1, 0, 0}, {0, 0, -1}}}};

void add_sky_side(Mesh& box, const SkySide& side, Index material) {
    const Vec3 inwards = glm::cross(side.right, side.up);
    for (const Vec2 uv : {Vec2(0, 0), Vec2(0, 1), Vec2(1, 1), Vec2(1, 0)}) {
        const Vec3 corner = side.right * (2 * uv.x - 1) + side.up * (1 - 2 * uv.y) - inwards;
        box.corners.push_back(append(box.positions, corner));
        box.normals.values.push_back(inwards);
        box.uv_sets[0].values.push_back(uv);
    }
    box.face_sizes.push_back(4);
    box.face_materials.push_back(material);
}

}  // namespace

Scene skybox_scene(const std::array<std::string, 6>& images) {
    Scene scene;
    TexturesByName textures(scene);
    Mesh box{.name = "skybox", .uv_sets = {{}}};
    for (std::size_t i = 0; i < images.size(); ++i) {
        if (images[i].empty()) continue;
        // An image that repeats would show its far edge as a line along each seam.
        const TextureMap map{.texture = textures.named(images[i]), .wrap = TextureMap::Wrap::clamp};
        Material material{.name = std::string(sky_material_prefix), .unlit = true, .maps = {map}};
        material.name += sky_sides[i].name;
        add_sky_side(box, sky_sides[i], append(scene.materials, std::move(material)));
    }
    if (!box.face_sizes.empty())
        scene.nodes.push_back({.name = "skybox", .meshes = {append(scene.meshes, std::move(box))}});
    return scene;
}

void surround_with_sky(Scene& level, Index node, const Scene& sky) {
    constexpr float size_around_nothing = 100;
    const Box box = bounds_of(level, rest_pose(level));
    const bool has_size = !box.empty() && box.diagonal() > 0;
    level.nodes[node].rest = Srt{.scale = Vec3(has_size ? box.diagonal() : size_around_nothing),
                                 .translation = has_size ? box.centre() : Vec3(0)};
    SceneAppender::Shared shared;
    SceneAppender(level).place(sky, node, shared);
}

}  // namespace rigmill
