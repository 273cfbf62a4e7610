#include "lib/tree/grow.h"

#include <fmt/core.h>

#include "lib/mesh/partition.h"
#include "lib/scene/textures_by_name.h"
#include "lib/tree/fields.h"
#include "lib/tree/surface.h"
#include "lib/tree/textures.h"
#include "lib/tree/wind.h"

namespace rigmill {
namespace {

constexpr Index first_bone_node = 1;

void add_bone_nodes(Scene& scene, const TreeRig& rig) {
    scene.nodes.push_back({.name = "Root", .parent = 0, .rest = Srt{}});
    for (const TreeBone& bone : rig.bones) {
        if (bone.parent == no_index) continue;
        scene.nodes.push_back(
            {.name = fmt::format("Branch{}_{}", bone.branch, bone.number),
             .parent = first_bone_node + bone.parent,
             .rest = Srt{.translation = bone.pivot - rig.bones[bone.parent].pivot}});
    }
}

Material tree_material(std::string name, Index texture, Material::Alpha alpha) {
    return {.name = std::move(name), .alpha = alpha, .maps = {{.texture = texture}}};
}

/// Adds the mesh in parts that 16-bit indices can address.
void add_skin(Scene& scene, Mesh mesh, const Material& material, const TreeRig& rig) {
    constexpr std::size_t most_of_each = 0xFFFF;
    mesh.face_materials.assign(mesh.face_sizes.size(), append(scene.materials, material));
    for (Index i = 0; i < count_of(mesh.bones); ++i) {
        Bone& bone = mesh.bones[i];
        bone.node = first_bone_node + i;
        bone.name = scene.nodes[bone.node].name;
        bone.inverse_bind[3] = Vec4(Vec3(0) - rig.bones[i].pivot, 1);
    }
    int number = 0;
    for (Mesh& part :
         extract_meshes(mesh, limit_groups(mesh, all_faces(mesh), most_of_each, most_of_each))) {
        part.name = ++number == 1 ? material.name : fmt::format("{}_{}", material.name, number);
        std::erase_if(part.bones, [](const Bone& bone) { return bone.vertices.empty(); });
        scene.nodes[0].meshes.push_back(append(scene.meshes, std::move(part)));
    }
}

}  // namespace

Scene grow_tree(const TreeProperties& properties, Diagnostics& diagnostics, const Limits& limits) {
    const TreeProperties tree = with_default_textures(brought_into_range(properties, diagnostics));
    const Branching shape = grow_branching(tree, limits);
    const TreeRig rig = rig_tree(shape, tree);

    Scene scene;
    scene.nodes.push_back({.name = "Tree"});
    add_bone_nodes(scene, rig);
    TexturesByName textures(scene);
    add_skin(scene, bark_mesh(shape, rig, tree),
             tree_material("Bark", textures.named(tree.bark_texture), Material::Alpha::opaque),
             rig);
    if (Mesh fronds = frond_mesh(shape, rig, tree); !fronds.corners.empty())
        add_skin(scene, std::move(fronds),
                 tree_material("Fronds", textures.named(tree.frond_textures[0]),
                               Material::Alpha::cut_out),
                 rig);
    if (tree.include_wind) scene.clips.push_back(wind_clip(scene, first_bone_node, rig, tree));
    if (tree.include_leaves)
        diagnostics.warn("dropped", {}, "dropped a tree's leaves: only fronds are grown");
    return scene;
}

}  // namespace rigmill
