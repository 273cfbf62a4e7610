#include "lib/scene/append.h"

namespace rigmill {
namespace {

std::string claim_unless_empty(UniqueNames& names, const std::string& name) {
    return name.empty() ? name : names.claim(name);
}

std::vector<bool> animated_materials(const Scene& scene) {
    std::vector<bool> moves(scene.materials.size());
    for (const Clip& clip : scene.clips)
        for (const PropertyTrack& track : clip.property_tracks)
            if (!track.property.is_of_camera()) moves[track.property.owner] = true;
    return moves;
}

}  // namespace

// Points a part's bones and tracks at its nodes in the whole.
class SceneAppender::NodeLinks {
public:
    NodeLinks(SceneAppender& appender, Index first_node)
        : appender_(appender), first_node_(first_node) {}

    void remap(Index& node, std::string& name) {
        if (node != no_index) {
            node += first_node_;
            name = appender_.whole_.nodes[node].name;
            return;
        }
        // Formats link by name, so a node that the part lacks must not be found in another part.
        const auto [found, is_new] = absent_.try_emplace(name);
        if (is_new) found->second = claim_unless_empty(appender_.node_names_, name);
        name = found->second;
    }

private:
    SceneAppender& appender_;
    Index first_node_;
    std::map<std::string, std::string> absent_;
};

SceneAppender::SceneAppender(Scene& whole) : whole_(whole) {
    for (const Node& node : whole.nodes) claim_unless_empty(node_names_, node.name);
    for (const Mesh& mesh : whole.meshes) claim_unless_empty(mesh_names_, mesh.name);
    for (const Material& material : whole.materials)
        claim_unless_empty(material_names_, material.name);
}

std::vector<Clip> SceneAppender::place(const Scene& part, Index parent, Shared& shared) {
    if (shared.materials.empty()) {
        std::vector<Index> textures;
        for (const Texture& texture : part.textures) textures.push_back(add_texture(texture));
        const std::vector<bool> moves = animated_materials(part);
        for (std::size_t i = 0; i < part.materials.size(); ++i)
            shared.materials.push_back(add_material(part.materials[i], textures, moves[i]));
    }

    const Index first_node = count_of(whole_.nodes);
    for (const Node& node : part.nodes) {
        whole_.nodes.push_back({claim_unless_empty(node_names_, node.name),
                                node.parent == no_index ? parent : first_node + node.parent,
                                node.rest, node.meshes});
    }
    NodeLinks links(*this, first_node);

    shared.meshes.resize(part.meshes.size(), no_index);
    for (std::size_t i = 0; i < part.meshes.size(); ++i) {
        const Mesh& mesh = part.meshes[i];
        if (shared.meshes[i] == no_index || !mesh.bones.empty() || !mesh.targets.empty())
            shared.meshes[i] = add_mesh(mesh, shared.materials, links);
    }
    for (Index node = first_node; node < count_of(whole_.nodes); ++node)
        for (Index& mesh : whole_.nodes[node].meshes) mesh = shared.meshes[mesh];
    const Index first_camera = count_of(whole_.cameras);
    for (const Camera& camera : part.cameras)
        whole_.cameras.emplace_back(camera).node += first_node;
    for (const Light& light : part.lights) whole_.lights.emplace_back(light).node += first_node;
    if (!whole_.fog) whole_.fog = part.fog;

    std::vector<Clip> clips = part.clips;
    for (Clip& clip : clips) {
        clip.origin = no_index;
        for (Track& track : clip.tracks) {
            track.origin = no_index;
            links.remap(track.node, track.node_name);
        }
        for (MorphTrack& track : clip.morph_tracks) track.mesh = shared.meshes[track.mesh];
        for (PropertyTrack& track : clip.property_tracks) {
            Index& owner = track.property.owner;
            owner = track.property.is_of_camera() ? first_camera + owner : shared.materials[owner];
        }
    }
    return clips;
}

Index SceneAppender::add_texture(const Texture& texture) {
    const auto [found, is_new] = textures_.try_emplace(
        {texture.name, texture.file, std::hash<std::string>()(texture.embedded)});
    if (is_new || whole_.textures[found->second] != texture)
        found->second = append(whole_.textures, texture);
    return found->second;
}

Index SceneAppender::add_material(Material material, const std::vector<Index>& textures,
                                  bool is_animated) {
    material.origin = no_index;
    for (TextureMap& map : material.maps) map.texture = textures[map.texture];
    if (is_animated) {
        material.name = claim_unless_empty(material_names_, material.name);
        return append(whole_.materials, std::move(material));
    }
    const Vec4& colour = material.diffuse;
    const Index texture = material.maps.empty() ? no_index : material.maps[0].texture;
    const auto [found, is_new] =
        materials_.try_emplace({material.name, texture, colour.r, colour.g, colour.b});
    if (!is_new) {
        Material renamed = material;
        renamed.name = whole_.materials[found->second].name;
        if (renamed == whole_.materials[found->second]) return found->second;
    }
    material.name = claim_unless_empty(material_names_, material.name);
    return found->second = append(whole_.materials, std::move(material));
}

Index SceneAppender::add_mesh(Mesh mesh, const std::vector<Index>& materials, NodeLinks& links) {
    mesh.origin = no_index;
    mesh.name = claim_unless_empty(mesh_names_, mesh.name);
    for (Index& material : mesh.face_materials)
        if (material != no_index) material = materials[material];
    for (Bone& bone : mesh.bones) links.remap(bone.node, bone.name);
    return append(whole_.meshes, std::move(mesh));
}

}  // namespace rigmill
