#include "lib/fit/by_material.h"

#include <map>
#include <tuple>

#include "lib/anim/deform.h"
#include "lib/mesh/partition.h"
#include "lib/mesh/vertices.h"

namespace rigmill {
namespace {

// Of vertices, and of the faces that older hardware draws in one call.
constexpr std::size_t most_per_batch = 0xFFFF;

template <class T>
void extend(std::vector<T>& all, const std::vector<T>& more) {
    all.insert(all.end(), more.begin(), more.end());
}

// Both have the same attributes, with one value for each position.
void add_to_batch(Mesh& batch, const Mesh& part, Index material) {
    for (const Index corner : part.corners)
        batch.corners.push_back(count_of(batch.positions) + corner);
    extend(batch.positions, part.positions);
    extend(batch.face_sizes, part.face_sizes);
    extend(batch.normals.values, part.normals.values);
    extend(batch.colours.values, part.colours.values);
    batch.uv_sets.resize(part.uv_sets.size());
    for (std::size_t set = 0; set < part.uv_sets.size(); ++set)
        extend(batch.uv_sets[set].values, part.uv_sets[set].values);
    batch.face_materials.resize(batch.face_sizes.size(), material);
}

class Batcher {
public:
    explicit Batcher(const Scene& source)
        : source_(source),
          new_material_(source.materials.size(), no_index),
          new_texture_(source.textures.size(), no_index) {}

    // Its faces have one material.
    void add(const Mesh& part) {
        const Index material = take_material(part.material_of(0));
        const auto [found, is_new] = open_batches_.try_emplace(
            {material, part.normals.empty(), part.colours.empty(), part.uv_sets.size()});
        if (is_new || !has_room(merged_.meshes[found->second], part)) {
            const std::string name = material == no_index ? "" : merged_.materials[material].name;
            found->second = append(merged_.meshes, {.name = name});
            merged_.nodes.push_back({.name = name, .meshes = {found->second}});
        }
        add_to_batch(merged_.meshes[found->second], part, material);
    }

    Scene finish() { return std::move(merged_); }

private:
    static bool has_room(const Mesh& batch, const Mesh& part) {
        return batch.positions.size() + part.positions.size() <= most_per_batch &&
               batch.face_sizes.size() + part.face_sizes.size() <= most_per_batch;
    }

    Index take_material(Index old) {
        if (old == no_index) return no_index;
        if (new_material_[old] != no_index) return new_material_[old];
        Material material = source_.materials[old];
        material.origin = no_index;
        for (TextureMap& map : material.maps) {
            Index& texture = new_texture_[map.texture];
            if (texture == no_index)
                texture = append(merged_.textures, source_.textures[map.texture]);
            map.texture = texture;
        }
        return new_material_[old] = append(merged_.materials, std::move(material));
    }

    const Scene& source_;
    Scene merged_;
    std::vector<Index> new_material_;
    std::vector<Index> new_texture_;
    std::map<std::tuple<Index, bool, bool, std::size_t>, Index> open_batches_;
};

}  // namespace

Scene merged_by_material(const Scene& scene) {
    const Pose pose = rest_pose(scene);
    Batcher batcher(scene);
    for (const MeshInstance instance : mesh_instances(scene)) {
        Mesh mesh = posed_mesh(scene, instance, pose);
        unify_vertices(mesh);
        const FaceGroups groups =
            limit_groups(mesh, faces_by_material(mesh), most_per_batch, most_per_batch);
        for (const Mesh& part : extract_meshes(mesh, groups)) batcher.add(part);
    }
    return batcher.finish();
}

}  // namespace rigmill
