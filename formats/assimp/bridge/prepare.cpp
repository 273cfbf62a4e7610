#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/assimp/bridge/convert.h"
#include "formats/assimp/bridge/fbx_skins.h"
#include "formats/common/look/retexture.h"
#include "lib/anim/deform.h"
#include "lib/anim/sample.h"
#include "lib/core/names.h"
#include "lib/mesh/normals.h"
#include "lib/mesh/partition.h"
#include "lib/mesh/triangulate.h"
#include "lib/mesh/vertices.h"
#include "lib/scene/decompose.h"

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
    for (Index node = 0; node < count_of(scene.nodes); ++node) {
        for (const Index index : std::exchange(scene.nodes[node].meshes, {})) {
            Mesh mesh = whole[index];
            if (mesh.normals.empty()) mesh.normals = computed_normals(mesh);
            for (Mesh& part : extract_meshes(mesh, faces_by_material(mesh))) {
                unify_vertices(part);
                complete_skin(part, node);
                scene.nodes[node].meshes.push_back(append(scene.meshes, std::move(part)));
            }
        }
    }
}

// Exporters find a bone by its node's name, so a second bone on a node needs a child to follow.
void part_repeated_bones(Scene& scene) {
    std::vector<const Mesh*> last_user(scene.nodes.size());
    for (Mesh& mesh : scene.meshes)
        for (Bone& bone : mesh.bones)
            if (std::exchange(last_user[bone.node], &mesh) == &mesh)
                bone.node =
                    append(scene.nodes, {.name = scene.nodes[bone.node].name, .parent = bone.node});
}

// FBX blends Euler angles and COLLADA blends matrices. Either follows an arc only in short steps.
std::vector<double> ticks_of_short_turns(const Track& track, const Transform& rest,
                                         double ticks_per_second) {
    constexpr float longest_turn = 0.08f;  // In radians.
    // COLLADA has times as floats, and late in a long clip only these are exact.
    const double grid = ticks_per_second / 2048;
    std::vector<double> ticks;
    Quat previous = Srt().rotation;
    for (const double tick : key_ticks(track)) {
        const Quat rotation = sample_srt(track, rest, tick).rotation;
        const float turn = 2 * std::acos(std::min(std::abs(dot(rotation, previous)), 1.0f));
        const int steps = ticks.empty() ? 1 : static_cast<int>(turn / longest_turn) + 1;
        const double start = ticks.empty() ? tick : ticks.back();
        const double stride = (tick - start) / steps;
        for (int step = 1; step < steps; ++step) {
            const double even = start + stride * step;
            ticks.push_back(stride > 2 * grid ? std::round(even / grid) * grid : even);
        }
        ticks.push_back(tick);
        previous = rotation;
    }
    return ticks;
}

// COLLADA's exporter skips a node unless its three channels have keys at the same times.
Track with_whole_keys(const Track& track, const Transform& rest, double ticks_per_second) {
    Track whole{track.node_name, track.node};
    Srt srt = to_srt(rest);
    for (const double tick : ticks_of_short_turns(track, rest, ticks_per_second)) {
        srt = track.matrix.empty() ? sample_srt(track, rest, tick)
                                   : decompose(sample(track.matrix, tick), srt).srt;
        whole.scale.push_back({tick, srt.scale});
        whole.rotation.push_back({tick, unit(srt.rotation)});
        whole.translation.push_back({tick, srt.translation});
    }
    return whole;
}

// Readers of COLLADA take animations of one node each for the parts of a single clip. So such a
// clip gets a second track, which holds another node still.
void keep_clips_apart(Scene& scene) {
    if (scene.clips.size() < 2 || scene.nodes.size() < 3) return;
    for (Clip& clip : scene.clips) {
        if (clip.tracks.size() > 1) continue;
        const Index other = clip.tracks[0].node == 1 ? 2 : 1;
        const Srt rest = to_srt(scene.nodes[other].rest);
        clip.tracks.push_back({scene.nodes[other].name,
                               other,
                               {{0, rest.scale}},
                               {{0, rest.rotation}},
                               {{0, rest.translation}}});
    }
}

// FBX gives each of a node's several meshes a node of the mesh's name.
void keep_mesh_names_from_nodes(Scene& scene) {
    UniqueNames names = names_taken_by(scene.nodes);
    for (const Node& node : scene.nodes)
        for (const Index mesh : node.meshes)
            if (node.meshes.size() > 1)
                scene.meshes[mesh].name = names.claim(scene.meshes[mesh].name);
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

Scene prepared(const Scene& scene, Rigging rigging) {
    const bool keeps_rig = rigging != Rigging::none;
    Scene result = keeps_rig ? scene : flattened(scene);
    if (keeps_rig) add_root(result);
    give_own_nodes(result, result.cameras, "camera");
    give_own_nodes(result, result.lights, "light");
    split_meshes(result);
    give_bare_faces_a_material(result);
    part_repeated_bones(result);
    if (rigging == Rigging::fbx) {
        move_skins_to_world_space(result);
        complete_skeletons(result);
    }

    const int codepage = scene.source.codepage;
    name_distinctly(result.nodes, "node", codepage);
    name_distinctly(result.meshes, "mesh", codepage);
    if (rigging == Rigging::fbx) keep_mesh_names_from_nodes(result);
    name_distinctly(result.materials, "material", codepage);
    name_distinctly(result.clips, "clip", codepage);
    for (Mesh& mesh : result.meshes) name_distinctly(mesh.targets, "shape", codepage);
    for (Clip& clip : result.clips) {
        std::erase_if(clip.tracks,
                      [](const Track& t) { return t.node == no_index || key_ticks(t).empty(); });
        for (Track& track : clip.tracks)
            track = with_whole_keys(track, rest_of(result, track), clip.ticks_per_second);
    }
    std::erase_if(result.clips, [](const Clip& clip) { return clip.tracks.empty(); });
    if (rigging == Rigging::collada) keep_clips_apart(result);
    return result;
}

}  // namespace rigmill::assimp
