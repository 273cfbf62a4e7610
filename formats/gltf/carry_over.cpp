#include "formats/gltf/carry_over.h"

#include <algorithm>
#include <unordered_map>

#include "formats/gltf/output.h"
#include "formats/gltf/read.h"
#include "formats/gltf/remainder.h"
#include "lib/core/text.h"

namespace rigmill::gltf {
namespace {

bool starts_with_old_images(const SceneChanges& changes) {
    for (Index i = 0; i < count_of(changes.as_read.textures); ++i)
        if (changes.textures.index_now(i) != i || changes.textures[i] != Change::none) return false;
    return true;
}

void declare_extensions_in(const Element& item, std::set<std::string>& extensions) {
    item.walk([&](std::string_view key, const Element& member) {
        if (key == "extensions" && member.is_object())
            for (const auto& [name, contents] : member.members()) extensions.emplace(name);
        return key != "extras";
    });
}

void copy_item(json::Writer& json, const Element& item, std::set<std::string>& extensions) {
    json.verbatim(item.json_text());
    declare_extensions_in(item, extensions);
}

bool has_weight(const Element& owner) {
    return std::ranges::any_of(owner["weights"].items(),
                               [](const Element& w) { return w.number(0) != 0; });
}

bool has_same_channel(const Track& a, const Track& b, std::string_view path) {
    if (path == "translation") return a.translation == b.translation;
    return path == "rotation" ? a.rotation == b.rotation : path == "scale" && a.scale == b.scale;
}

std::unordered_map<Index, const Track*> tracks_by_node(const Clip& clip) {
    std::unordered_map<Index, const Track*> tracks;
    for (const Track& track : clip.tracks) tracks[track.node] = &track;
    return tracks;
}

}  // namespace

CarryOver::CarryOver(const WriteJob& job, const Document& document, const SceneChanges& changes)
    : scene_(&job.scene),
      document_(&document),
      changes_(&changes),
      keeps_images_(starts_with_old_images(changes)),
      rounds_meshes_(job.options.compact),
      node_as_read_(changes.as_read.nodes.size()) {
    const Element root = document.root();
    for (const Element& mesh : root["meshes"].items()) has_own_weights_.push_back(has_weight(mesh));
    for (Index i = 0; i < count_of(node_as_read_); ++i) {
        const Node& node = changes.as_read.nodes[i];
        node_as_read_[node.origin] = i;
        for (const Index mesh : node.meshes)
            if (has_weight(item("nodes", node.origin)))
                has_own_weights_[changes.as_read.meshes[mesh].origin] = true;
    }
    for (Index i = 0; i < count("textures"); ++i) {
        const Element texture = item("textures", i);
        if (!texture["source"].is_number()) continue;
        const Element sampler =
            item("samplers", static_cast<Index>(texture["sampler"].whole(no_index)));
        const auto wrap = std::ranges::find(wrap_codes, sampler["wrapS"].whole(wrap_codes[0]));
        textures_.try_emplace({static_cast<Index>(texture["source"].whole()),
                               static_cast<TextureMap::Wrap>(wrap - wrap_codes.begin())},
                              i);
    }
    report_losses(job);
}

void CarryOver::report_losses(const WriteJob& job) const {
    std::set<Fate> failed{Fate::lost};
    for (const Material& material : scene_->materials)
        if (material.origin != no_index && !is_unchanged(material))
            failed.insert(Fate::carried_with_materials);
    for (Index i = 0; i < count_of(scene_->meshes); ++i) {
        if (scene_->meshes[i].origin == no_index) continue;
        if (!keeps_mesh(i)) failed.insert(Fate::carried_with_meshes);
        if (vertex_data_names(i).size() != scene_->meshes[i].vertex_data.size())
            failed.insert(Fate::carried_with_vertex_data);
    }
    for (Index i = 0; i < count_of(changes_->as_read.cameras); ++i)
        if (!keeps_camera(changes_->cameras.index_now(i)))
            failed.insert(Fate::carried_with_cameras);

    std::vector<std::string> lost;
    for (const auto& [what, fate] : remainder_of(*document_))
        if (failed.contains(fate)) lost.push_back(what);
    if (!lost.empty())
        job.dropped(join(lost, ", "), "that is kept only if the model is not edited");
}

Element CarryOver::item(std::string_view section, Index origin) const {
    return document_ ? document_->root()[section].item(origin) : Element();
}

Element CarryOver::default_scene() const {
    return document_ ? document_->default_scene() : Element();
}

Element CarryOver::skin_of(Index node) const {
    if (!document_ || node >= scene_->nodes.size()) return {};
    return item("nodes", scene_->nodes[node].origin)["skin"].follow("skins");
}

CarryOver::SourceChannels CarryOver::channels_of(Index clip) const {
    SourceChannels channels;
    const Index before = document_ ? changes_->clips.index_before(clip) : no_index;
    if (before == no_index) return channels;
    const Clip& old = changes_->as_read.clips[before];
    const bool keeps_rate = scene_->clips[clip].ticks_per_second == old.ticks_per_second;
    auto tracks = tracks_by_node(scene_->clips[clip]);
    auto old_tracks = tracks_by_node(old);
    const Element animation = item("animations", old.origin);
    for (const Element& channel : animation["channels"].items()) {
        const Index node = node_now(channel["target"]["node"]);
        if (node == no_index) continue;
        const std::string_view path = channel["target"]["path"].text();
        const Track* now = tracks[node];
        const Track* then = old_tracks[changes_->nodes.index_before(node)];
        channels[{node, path}] = {animation["samplers"].item(channel["sampler"].whole()),
                                  keeps_rate && now && then && has_same_channel(*now, *then, path)};
    }
    return channels;
}

bool CarryOver::keeps_mesh(Index mesh) const {
    if (!document_ || rounds_meshes_ || changes_->meshes[mesh] != Change::none) return false;
    const Mesh& own = scene_->meshes[mesh];
    // Weights at rest went into the base shape, and a changed material may need other UV sets.
    return !has_own_weights_[own.origin] &&
           std::ranges::all_of(own.face_materials, [&](Index material) {
               return material == no_index || is_unchanged(scene_->materials[material]);
           });
}

Index CarryOver::material_now(const Element& reference) const {
    return changes_->materials.index_now(reference.index_into(document_->root()["materials"]));
}

Index CarryOver::node_now(const Element& reference) const {
    if (!reference.is_number() || reference.number(0) >= static_cast<double>(node_as_read_.size()))
        return no_index;
    return changes_->nodes.index_now(node_as_read_[reference.whole()]);
}

std::vector<std::string_view> CarryOver::vertex_data_names(Index mesh) const {
    const Index before = document_ ? changes_->meshes.index_before(mesh) : no_index;
    const auto is_like = [](const VertexData& a, const VertexData& b) {
        return a.usage == b.usage && a.set == b.set && a.width == b.width;
    };
    const Mesh* own = before == no_index ? nullptr : &scene_->meshes[mesh];
    if (!own || !std::ranges::equal(own->vertex_data, changes_->as_read.meshes[before].vertex_data,
                                    is_like))
        return {};
    return names_of_vertex_data(item("meshes", own->origin));
}

bool CarryOver::keeps_camera(Index camera) const {
    return document_ && camera != no_index && changes_->cameras[camera] == Change::none;
}

bool CarryOver::write_camera(json::Writer& json, Index camera,
                             std::set<std::string>& extensions) const {
    if (!keeps_camera(camera)) return false;
    const Element source =
        item("nodes", scene_->nodes[scene_->cameras[camera].node].origin)["camera"].follow(
            "cameras");
    for (const auto& [key, value] : source.members()) copy_member(json, source, key);
    declare_extensions_in(source, extensions);
    return true;
}

Index CarryOver::texture_for(Index image, TextureMap::Wrap wrap) const {
    const auto found = textures_.find({image, wrap});
    return found == textures_.end() ? no_index : found->second;
}

void CarryOver::write_extras(json::Writer& json, std::string_view section, Index origin) const {
    if (!item(section, origin)["extras"].is_object()) return;
    json.key("extras").begin_object();
    write_extras_members(json, section, origin);
    json.end();
}

void CarryOver::write_extras_members(json::Writer& json, std::string_view section,
                                     Index origin) const {
    const Element extras = item(section, origin)["extras"];
    if (!extras.is_object()) return;
    for (const auto& [key, value] : extras.members())
        if (!is_modelled_extra(key)) json.key(key).verbatim(value.json_text());
}

void CarryOver::write_asset_members(json::Writer& json) const {
    if (!document_) return;
    copy_member(json, document_->root()["asset"], "copyright");
    copy_member(json, document_->root()["asset"], "extras");
}

bool CarryOver::lists_extension(std::string_view list, std::string_view name) const {
    const auto is_it = [&](const Element& listed) { return listed.text() == name; };
    return document_ && std::ranges::any_of(document_->root()[list].items(), is_it);
}

void CarryOver::write_top_members(json::Writer& json) const {
    if (document_) copy_member(json, document_->root(), "extras");
}

bool CarryOver::is_unchanged(const Material& material) const {
    return keeps_images_ && material.origin < changes_->as_read.materials.size() &&
           material == changes_->as_read.materials[material.origin];
}

bool CarryOver::write_material(json::Writer& json, const Material& material,
                               std::set<std::string>& extensions) const {
    if (!is_unchanged(material)) return false;
    copy_item(json, item("materials", material.origin), extensions);
    return true;
}

Index CarryOver::count(std::string_view section) const {
    return !keeps_images_ || changes_->as_read.materials.empty()
               ? 0
               : document_->root()[section].size();
}

void CarryOver::write_items(json::Writer& json, std::string_view section,
                            std::set<std::string>& extensions) const {
    for (Index i = 0; i < count(section); ++i) copy_item(json, item(section, i), extensions);
}

}  // namespace rigmill::gltf
