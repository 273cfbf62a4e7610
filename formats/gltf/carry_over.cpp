#include "formats/gltf/carry_over.h"

#include <algorithm>

#include "formats/gltf/output.h"
#include "formats/gltf/remainder.h"
#include "lib/core/text.h"

namespace rigmill::gltf {
namespace {

bool starts_with_images(const std::vector<Texture>& textures, const std::vector<Texture>& images) {
    const auto is_same = [](const Texture& a, const Texture& b) {
        return a.name == b.name && a.embedded == b.embedded;
    };
    return textures.size() >= images.size() &&
           std::equal(images.begin(), images.end(), textures.begin(), is_same);
}

void copy_item(json::Writer& json, const Element& item, std::set<std::string>& extensions) {
    json.verbatim(item.json_text());
    item.walk([&](std::string_view key, const Element& member) {
        if (key == "extensions" && member.is_object())
            for (const auto& [name, contents] : member.members()) extensions.emplace(name);
        return key != "extras";
    });
}

void copy_member(json::Writer& json, const Element& owner, std::string_view key) {
    if (owner[key]) json.key(key).verbatim(owner[key].json_text());
}

// Nearly every exporter writes these and no player needs them, so their loss is only a note.
void note_lost_labels(const WriteJob& job, const Element& root) {
    std::vector<std::string> sections;
    for (const char* section : {"scenes", "skins", "accessors", "bufferViews", "buffers"}) {
        const auto is_named = [](const Element& item) { return static_cast<bool>(item["name"]); };
        if (std::ranges::any_of(root[section].items(), is_named)) sections.emplace_back(section);
    }
    if (!sections.empty())
        job.diagnostics.note("dropped", {}, "dropped the names of " + join(sections, ", "));
}

}  // namespace

CarryOver::CarryOver(const WriteJob& job, const Document& document, const Scene& original)
    : document_(&document) {
    if (starts_with_images(job.scene.textures, original.textures)) materials_ = original.materials;
    const bool keeps_materials = std::ranges::all_of(job.scene.materials, [&](const Material& m) {
        return m.origin == no_index || is_unchanged(m);
    });

    std::vector<std::string> lost;
    for (const auto& [what, fate] : remainder_of(document))
        if (fate == Fate::lost || (fate == Fate::carried_with_materials && !keeps_materials))
            lost.push_back(what);
    if (!lost.empty())
        job.dropped(join(lost, ", "), "that is kept only if the model is not edited");
    note_lost_labels(job, document.root());
}

void CarryOver::write_extras(json::Writer& json, std::string_view section, Index origin) const {
    if (!document_ || !document_->root()[section].item(origin)["extras"].is_object()) return;
    json.key("extras").begin_object();
    write_extras_members(json, section, origin);
    json.end();
}

void CarryOver::write_extras_members(json::Writer& json, std::string_view section,
                                     Index origin) const {
    if (!document_) return;
    const Element extras = document_->root()[section].item(origin)["extras"];
    if (!extras.is_object()) return;
    for (const auto& [key, value] : extras.members())
        if (!is_modelled_extra(key)) json.key(key).verbatim(value.json_text());
}

void CarryOver::write_asset_members(json::Writer& json) const {
    if (!document_) return;
    copy_member(json, document_->root()["asset"], "copyright");
    copy_member(json, document_->root()["asset"], "extras");
}

void CarryOver::write_top_members(json::Writer& json,
                                  const std::set<std::string>& extensions) const {
    if (!document_) return;
    std::set<std::string> required;
    for (const Element& name : document_->root()["extensionsRequired"].items())
        if (extensions.contains(std::string(name.text()))) required.emplace(name.text());
    write_list(json, "extensionsRequired", required);
    copy_member(json, document_->root(), "extras");
}

bool CarryOver::is_unchanged(const Material& material) const {
    return material.origin < materials_.size() && material == materials_[material.origin];
}

bool CarryOver::write_material(json::Writer& json, const Material& material,
                               std::set<std::string>& extensions) const {
    if (!is_unchanged(material)) return false;
    copy_item(json, document_->root()["materials"].item(material.origin), extensions);
    return true;
}

Index CarryOver::count(std::string_view section) const {
    return materials_.empty() ? 0 : document_->root()[section].size();
}

void CarryOver::write_items(json::Writer& json, std::string_view section,
                            std::set<std::string>& extensions) const {
    for (Index i = 0; i < count(section); ++i)
        copy_item(json, document_->root()[section].item(i), extensions);
}

}  // namespace rigmill::gltf
