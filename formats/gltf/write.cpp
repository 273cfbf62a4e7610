#include "formats/gltf/write.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <unordered_set>

#include <glm/common.hpp>

#include "formats/gltf/fog.h"
#include "formats/gltf/packaging.h"
#include "lib/anim/uv_motion.h"

namespace rigmill::gltf {
namespace {

// Generous, since growing would copy the buffer; but a tiny model must not reach the part of the
// program's heap that is made of huge pages.
std::size_t expected_size(const Scene& scene) {
    std::size_t size = 1 << 16;
    for (const Mesh& mesh : scene.meshes) {
        size += mesh.positions.size() * (96 + 32 * mesh.targets.size());
        size += mesh.corners.size() * 2 * sizeof(Index);
    }
    for (const Clip& clip : scene.clips) size += key_count(clip) * 48;
    return size;
}

void write_node(Output& out, const Layout::Node& node, const std::vector<Index>& children) {
    json::Writer& json = out.json;
    out.write_name(node.name);
    write_list(json, "children", children);
    write_vector(json, "translation", node.rest.translation, Vec3(0));
    write_vector(json, "rotation", to_xyzw(unit(node.rest.rotation)), Vec4(0, 0, 0, 1));
    write_vector(json, "scale", node.rest.scale, Vec3(1));
    write_index(json, "mesh", node.mesh);
    write_index(json, "skin", node.skin);
    write_index(json, "camera", node.camera);
    if (node.light != no_index) {
        json.key("extensions").begin_object();
        out.begin_extension(lights_extension).field("light", node.light).end().end();
    }
    out.carried.write_extras(json, "nodes", node.origin);
}

// glTF wants a skin's "skeleton" above all its joints, and an edit may have moved them.
bool is_above_joints(const Layout& layout, Index top, const Layout::Skin& skin) {
    std::unordered_set<Index> below{top};
    for (Index node : skin.joints) {
        while (node != no_index && below.insert(node).second) node = layout.nodes[node].parent;
        if (node == no_index) return false;
    }
    return true;
}

void write_skin(Output& out, const Layout& layout, const Layout::Skin& skin) {
    const Element source = out.carried.skin_of(skin.node);
    copy_member(out.json, source, "name");
    write_list(out.json, "joints", skin.joints);
    if (const Index top = out.carried.node_now(source["skeleton"]);
        top != no_index && is_above_joints(layout, top, skin))
        out.json.field("skeleton", top);
    out.json.field("inverseBindMatrices",
                   out.copier.named_like(out.buffer.add_elements(skin.inverse_binds),
                                         source["inverseBindMatrices"]));
}

void write_nodes(Output& out, const Layout& layout) {
    const std::optional<Fog>& fog = out.job.scene.fog;
    if (layout.nodes.empty() && !fog) return;
    std::vector<Index> roots;
    std::vector<std::vector<Index>> children(layout.nodes.size());
    for (Index i = 0; i < count_of(layout.nodes); ++i) {
        const Index parent = layout.nodes[i].parent;
        (parent == no_index ? roots : children[parent]).push_back(i);
    }
    out.json.field("scene", 0).key("scenes").begin_array().begin_object();
    copy_member(out.json, out.carried.default_scene(), "name");
    write_list(out.json, "nodes", roots);
    if (fog) write_fog(out.json, *fog);
    out.json.end().end();
    write_objects(out.json, "nodes", layout.nodes, [&](const Layout::Node& node) {
        write_node(out, node, children[&node - layout.nodes.data()]);
    });
    write_objects(out.json, "skins", layout.skins,
                  [&](const Layout::Skin& skin) { write_skin(out, layout, skin); });
}

void write_camera(Output& out, const Camera& camera) {
    const auto index = static_cast<Index>(&camera - out.job.scene.cameras.data());
    if (out.carried.write_camera(out.json, index, out.extensions)) return;
    const float near_clip = camera.near_clip > 0 ? camera.near_clip : Camera().near_clip;
    out.write_name(camera.name);
    out.json.field("type", "perspective").key("perspective").begin_object();
    out.json.field("yfov", legal_field_of_view(camera.field_of_view)).field("znear", near_clip);
    if (camera.far_clip > near_clip) out.json.field("zfar", camera.far_clip);
    out.json.end();
}

void write_light(Output& out, const Light& light) {
    json::Writer& json = out.json;
    const float peak = std::max({1.0f, light.colour.r, light.colour.g, light.colour.b});
    if (light.intensity < 0) out.job.dropped("negative light", "glTF has no place for that");
    out.write_name(light.name);
    json.field("type", light_types[static_cast<int>(light.kind)]);
    write_vector(json, "color", out.linear(glm::max(light.colour / peak, 0.0f)), Vec3(1));
    json.field("intensity", std::max(static_cast<double>(light.intensity) * peak, 0.0));
    if (light.range > 0 && light.kind != Light::Kind::directional) json.field("range", light.range);
    if (light.kind != Light::Kind::spot) return;

    const float widest = std::nextafter(std::numbers::pi_v<float> / 2, 0.0f);
    const float outer = std::clamp(light.outer_cone, 1e-4f, widest);
    json.key("spot").begin_object().field("outerConeAngle", outer);
    json.field("innerConeAngle", std::clamp(light.inner_cone, 0.0f, outer * 0.9999f)).end();
}

void write_lights(Output& out, const Layout& layout) {
    if (layout.lights.empty()) return;
    out.json.key("extensions").begin_object();
    out.begin_extension(lights_extension);
    write_objects(out.json, "lights", layout.lights, [&](const Light* l) { write_light(out, *l); });
    out.json.end().end();
}

// One is required if a player without it would show a wrong model, such as a flip-book's whole
// atlas.
void declare_extensions(Output& out) {
    std::vector<std::string_view> required;
    for (const std::string& name : out.extensions)
        if (name == quantization_extension ||
            out.carried.lists_extension("extensionsRequired", name) ||
            (name == placement_extension && shows_atlas(out.job.scene)))
            required.push_back(name);
    write_list(out.json, "extensionsUsed", out.extensions);
    write_list(out.json, "extensionsRequired", required);
}

}  // namespace

std::string write_anew(const WriteJob& job, const CarryOver& carried) {
    const Layout layout = lay_out(job);
    Output out{job, carried, json::Writer(wants_glb(job) ? 0 : 2),
               BufferBuilder(expected_size(job.scene))};
    json::Writer& json = out.json;
    json.begin_object().key("asset").begin_object();
    json.field("version", "2.0").field("generator", "rigmill");
    carried.write_asset_members(json);
    json.end();

    write_nodes(out, layout);
    write_meshes(out, layout, write_materials(out));
    write_animations(out, layout);
    write_objects(json, "cameras", job.scene.cameras,
                  [&](const Camera& camera) { write_camera(out, camera); });
    write_lights(out, layout);
    out.copier.finish();
    out.buffer.describe(json, buffer_uri(job));
    declare_extensions(out);
    carried.write_top_members(json);
    return package(job, json.end().finish(), out.buffer.finish());
}

}  // namespace rigmill::gltf
