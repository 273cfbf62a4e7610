#include "formats/gltf/read.h"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "formats/gltf/constants.h"
#include "formats/gltf/fog.h"
#include "lib/anim/deform.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::gltf {
namespace {

Transform transform_of(const Element& node) {
    if (const Element matrix = node["matrix"]) {
        matrix.require_size(16);
        Mat4 m;
        for (int i = 0; i < 16; ++i) m[i / 4][i % 4] = matrix.item(i).real(0);
        return m;
    }
    const Vec4 q = node["rotation"].reals(Vec4(0, 0, 0, 1));
    return Srt{node["scale"].reals(Vec3(1)), Quat(q.w, q.x, q.y, q.z),
               node["translation"].reals(Vec3(0))};
}

void read_nodes(Input& in) {
    const Element nodes = in.root["nodes"];
    std::vector<Index> parents(nodes.size(), no_index);
    for (Index i = 0; i < nodes.size(); ++i) {
        for (const Element& child : nodes.item(i)["children"].items()) {
            Index& parent = parents[child.required().index_into(nodes)];
            if (parent != no_index && parent != i) child.fail("is a node with two parents");
            parent = i;
        }
    }
    in.node_of.resize(nodes.size());
    for (const Index i : parents_first_order(parents)) {
        const Element node = nodes.item(i);
        in.node_of[i] = append(
            in.scene.nodes, {.name = std::string(node["name"].text()),
                             .parent = parents[i] == no_index ? no_index : in.node_of[parents[i]],
                             .rest = transform_of(node),
                             .origin = i});
    }
}

// Whether each node is part of the default scene. Without any scene, all are.
std::vector<bool> shown_nodes(const Input& in) {
    const Element scene = in.document.default_scene();
    std::vector<bool> shown(in.scene.nodes.size(), !scene);
    for (const Element& root : scene["nodes"].items())
        shown[in.node_of[root.required().index_into(in.root["nodes"])]] = true;
    for (std::size_t i = 0; i < shown.size(); ++i)
        if (const Index parent = in.scene.nodes[i].parent; parent != no_index && shown[parent])
            shown[i] = true;
    return shown;
}

// For each of the file's nodes, a text that is the same for nodes that are morphed alike.
std::vector<std::string> morph_signatures(const Input& in) {
    std::vector<std::string> signatures(in.node_of.size());
    const Element animations = in.root["animations"];
    for (Index i = 0; i < animations.size(); ++i) {
        for (const Element& channel : animations.item(i)["channels"].items()) {
            const Index node = channel["target"]["node"].index_into(in.root["nodes"]);
            if (node != no_index && channel["target"]["path"].text() == "weights")
                signatures[node] += fmt::format(" {}:{}", i, channel["sampler"].whole());
        }
    }
    return signatures;
}

// A scene has no weights at rest, so they go into the base shape. The targets move along, and clips
// then count from these weights: every pose stays as it was.
std::vector<float> build_in_weights(Mesh& mesh, const Element& weights) {
    std::vector<float> resting(mesh.targets.size());
    MorphWeights active;
    for (Index i = 0; i < count_of(resting); ++i) {
        resting[i] = weights.item(i).real(0);
        if (resting[i] != 0) active.push_back({i, resting[i]});
    }
    if (active.empty()) return resting;

    MorphTarget shape = morphed(mesh, active);
    for (MorphTarget& target : mesh.targets) {
        for (std::size_t i = 0; i < target.positions.size(); ++i)
            target.positions[i] += shape.positions[i] - mesh.positions[i];
        for (std::size_t i = 0; i < target.normals.size(); ++i)
            target.normals[i] += shape.normals[i] - mesh.normals.values[i];
    }
    mesh.positions = std::move(shape.positions);
    mesh.normals.values = std::move(shape.normals);
    return resting;
}

Index add_mesh(Input& in, Index index, const Element& node) {
    const Element source = in.root["meshes"].item(index);
    Mesh mesh = read_mesh(in, source, node["skin"].follow("skins"));
    mesh.origin = index;
    in.resting_weights.push_back(
        build_in_weights(mesh, node["weights"] ? node["weights"] : source["weights"]));
    return append(in.scene.meshes, std::move(mesh));
}

// In glTF the skin and the morph weights are the node's; in a scene they are the mesh's. So a mesh
// is read once for each way in which it is used.
void read_meshes(Input& in, const std::vector<bool>& shown) {
    const Element meshes = in.root["meshes"];
    const Element nodes = in.root["nodes"];
    std::vector<std::vector<Index>> users(meshes.size());
    for (Index i = 0; i < nodes.size(); ++i) {
        const Index mesh = nodes.item(i)["mesh"].index_into(meshes);
        if (mesh != no_index && shown[in.node_of[i]]) users[mesh].push_back(i);
    }
    const std::vector<std::string> signatures = morph_signatures(in);
    for (Index mesh = 0; mesh < meshes.size(); ++mesh) {
        if (users[mesh].empty()) add_mesh(in, mesh, nodes.item(no_index));
        std::map<std::string, Index> copies;
        for (const Index user : users[mesh]) {
            const Element node = nodes.item(user);
            const auto [copy, is_new] = copies.try_emplace(
                node["skin"].json_text() + node["weights"].json_text() + signatures[user]);
            if (is_new) copy->second = add_mesh(in, mesh, node);
            in.scene.nodes[in.node_of[user]].meshes.push_back(copy->second);
        }
    }
}

Camera to_camera(const Element& camera, Index node) {
    const Element lens = camera["perspective"] ? camera["perspective"] : camera["orthographic"];
    const float near_clip = lens["znear"].real(Camera().near_clip);
    constexpr float as_good_as_infinite = 1e9f;
    return {std::string(camera["name"].text()), node, lens["yfov"].real(Camera().field_of_view),
            near_clip, lens["zfar"].real(as_good_as_infinite)};
}

Light to_light(const Input& in, const Element& light, Index node) {
    const auto type = std::ranges::find(light_types, light["type"].text());
    if (type == light_types.end()) light["type"].fail("is no type of light");
    return {.name = std::string(light["name"].text()),
            .node = node,
            .kind = static_cast<Light::Kind>(type - light_types.begin()),
            .colour = in.displayed(light["color"].reals(Vec3(1))),
            .intensity = light["intensity"].real(1),
            .range = light["range"].real(0),
            .inner_cone = light["spot"]["innerConeAngle"].real(0),
            .outer_cone = light["spot"]["outerConeAngle"].real(Light().outer_cone)};
}

void read_cameras_and_lights(Input& in, const std::vector<bool>& shown) {
    const Element lights = in.root.extension(lights_extension)["lights"];
    for (Index i = 0; i < count_of(in.scene.nodes); ++i) {
        if (!shown[i]) continue;
        const Element node = in.root["nodes"].item(in.scene.nodes[i].origin);
        if (const Element camera = node["camera"].follow("cameras"))
            in.scene.cameras.push_back(to_camera(camera, i));
        if (const Element light = node.extension(lights_extension)["light"])
            in.scene.lights.push_back(to_light(in, lights.item(light.index_into(lights)), i));
    }
}

}  // namespace

Scene to_scene(const Document& document, Diagnostics& diagnostics) {
    Input in{document, diagnostics, document.root(), {document, diagnostics}};
    read_nodes(in);
    read_materials(in);
    const std::vector<bool> shown = shown_nodes(in);
    read_meshes(in, shown);
    read_cameras_and_lights(in, shown);
    read_animations(in);
    in.scene.fog = read_fog(document.default_scene(), diagnostics);
    return std::move(in.scene);
}

}  // namespace rigmill::gltf
