#include "formats/assimp/bridge/convert.h"
#include "lib/anim/deform.h"
#include "lib/core/names.h"
#include "lib/mesh/normals.h"
#include "lib/mesh/partition.h"
#include "lib/mesh/triangulate.h"
#include "lib/mesh/vertices.h"

namespace rigmill::assimp {
namespace {

Scene flattened(const Scene& scene) {
    Scene flat{.nodes = {{.name = "root"}},
               .materials = scene.materials,
               .source = {.codepage = scene.source.codepage}};
    const Pose rest = rest_pose(scene);
    for (const MeshInstance instance : mesh_instances(scene)) {
        const Index mesh = append(flat.meshes, posed_mesh(scene, instance, rest));
        triangulate(flat.meshes[mesh]);
        flat.nodes.push_back(
            {.name = scene.nodes[instance.node].name, .parent = 0, .meshes = {mesh}});
    }
    return flat;
}

// Exporters take the root for the scene itself, and ignore or misplace what it holds.
void add_root(Scene& scene) {
    const auto shift = [](Index& node) { node += node == no_index ? 0 : 1; };
    for (Node& node : scene.nodes) node.parent = node.parent == no_index ? 0 : node.parent + 1;
    scene.nodes.insert(scene.nodes.begin(), Node{.name = "rigmill_scene"});
    for (Mesh& mesh : scene.meshes)
        for (Bone& bone : mesh.bones) shift(bone.node);
    for (Clip& clip : scene.clips)
        for (Track& track : clip.tracks) shift(track.node);
    for (Camera& camera : scene.cameras) shift(camera.node);
    for (Light& light : scene.lights) shift(light.node);
}

// Weights that sum to 1, and a bone for what no bone moves.
void complete_skin(Mesh& mesh, Index holder) {
    std::erase_if(mesh.bones, [](const Bone& bone) { return bone.node == no_index; });
    if (mesh.bones.empty()) return;
    const Influences influences = strongest_influences(mesh, no_index);
    for (Bone& bone : mesh.bones) bone = {bone.name, bone.node, bone.inverse_bind};
    Bone loose{.node = holder};
    const auto pull = [](Bone& bone, Index vertex, float weight) {
        bone.vertices.push_back(vertex);
        bone.weights.push_back(weight);
    };
    for (Index vertex = 0; vertex < count_of(mesh.positions); ++vertex) {
        const std::size_t first = std::size_t{vertex} * influences.per_vertex;
        std::size_t slot = first;
        for (; slot < first + influences.per_vertex && influences.weights[slot] > 0; ++slot)
            pull(mesh.bones[influences.bones[slot]], vertex, influences.weights[slot]);
        if (slot == first) pull(loose, vertex, 1);
    }
    mesh.bones.push_back(std::move(loose));
    std::erase_if(mesh.bones, [](const Bone& bone) { return bone.vertices.empty(); });
}

void split_meshes(Scene& scene) {
    const std::vector<Mesh> whole = std::exchange(scene.meshes, {});
    Index plain = no_index;
    for (Index node = 0; node < count_of(scene.nodes); ++node) {
        for (const Index index : std::exchange(scene.nodes[node].meshes, {})) {
            Mesh mesh = whole[index];
            if (mesh.normals.empty()) mesh.normals = computed_normals(mesh);
            for (Mesh& part : extract_meshes(mesh, faces_by_material(mesh))) {
                unify_vertices(part);
                complete_skin(part, node);
                if (part.material_of(0) == no_index) {
                    if (plain == no_index) plain = append(scene.materials, {.name = "default"});
                    part.face_materials.assign(part.face_sizes.size(), plain);
                }
                scene.nodes[node].meshes.push_back(append(scene.meshes, std::move(part)));
            }
        }
    }
}

template <class Part>
void name_distinctly(std::vector<Part>& parts, std::string_view fallback, int codepage) {
    UniqueNames names(sizeof(aiString::data) / 2);
    for (Part& part : parts)
        part.name =
            names.claim(part.name.empty() ? std::string(fallback) : to_utf8(part.name, codepage));
}

// Assimp ties a camera or a light to its node by their having one name.
template <class Aimed>
void give_own_nodes(Scene& scene, std::vector<Aimed>& parts, const char* fallback) {
    for (Aimed& part : parts)
        part.node = append(scene.nodes,
                           {.name = part.name.empty() ? fallback : part.name, .parent = part.node});
}

}  // namespace

Scene prepared(const Scene& scene, bool keeps_rig) {
    Scene result = keeps_rig ? scene : flattened(scene);
    if (keeps_rig) add_root(result);
    give_own_nodes(result, result.cameras, "camera");
    give_own_nodes(result, result.lights, "light");
    split_meshes(result);

    const int codepage = scene.source.codepage;
    name_distinctly(result.nodes, "node", codepage);
    name_distinctly(result.meshes, "mesh", codepage);
    name_distinctly(result.materials, "material", codepage);
    name_distinctly(result.clips, "clip", codepage);
    for (Mesh& mesh : result.meshes) name_distinctly(mesh.targets, "shape", codepage);
    for (Clip& clip : result.clips)
        std::erase_if(clip.tracks,
                      [](const Track& t) { return t.node == no_index || key_ticks(t).empty(); });
    std::erase_if(result.clips, [](const Clip& clip) { return clip.tracks.empty(); });
    return result;
}

}  // namespace rigmill::assimp
