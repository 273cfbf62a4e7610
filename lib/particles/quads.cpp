#include "lib/particles/quads.h"

#include <glm/geometric.hpp>

#include "lib/core/names.h"

namespace rigmill::particles {
namespace {

void add_square(Mesh& mesh, const Vec3& right, const Vec3& up) {
    for (const Vec2 uv : {Vec2(0, 1), Vec2(1, 1), Vec2(1, 0), Vec2(0, 0)}) {
        mesh.corners.push_back(append(mesh.positions, right * (uv.x - 0.5f) + up * (0.5f - uv.y)));
        mesh.normals.values.push_back(cross(right, up));
        mesh.uv_sets[0].values.push_back(uv);
    }
    mesh.face_sizes.push_back(4);
}

/// With backs of their own, since .X has no two-sided materials.
void add_both_sides(Mesh& mesh, const Vec3& right, const Vec3& up) {
    add_square(mesh, right, up);
    add_square(mesh, -right, up);
}

}  // namespace

Index add_quads(Scene& scene, const Emitter& emitter, Texture sprite) {
    constexpr Vec3 x(1, 0, 0);
    constexpr Vec3 y(0, 1, 0);
    constexpr Vec3 z(0, 0, 1);
    UniqueNames names = names_taken_by(scene.meshes);
    for (const Material& other : scene.materials) names.claim(other.name);
    Mesh mesh{.name = names.claim("particle_quads")};
    mesh.uv_sets.resize(1);
    add_both_sides(mesh, x, y);
    if (emitter.face.empty()) add_both_sides(mesh, z, y);
    if (emitter.face.empty() && emitter.stretch <= 1) add_both_sides(mesh, x, z);

    // .X cannot say that a texture's alpha counts, but readers blend what is not quite opaque.
    constexpr float opacity = 0.99f;
    const TextureMap map{.texture = append(scene.textures, std::move(sprite))};
    const Index material = append(scene.materials, {.name = names.claim("particle_sprite"),
                                                    .diffuse = Vec4(emitter.colour, opacity),
                                                    .alpha = Material::Alpha::blend,
                                                    .unlit = true,
                                                    .maps = {map}});
    mesh.face_materials.assign(mesh.face_sizes.size(), material);
    return append(scene.meshes, std::move(mesh));
}

}  // namespace rigmill::particles
