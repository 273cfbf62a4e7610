#include "formats/gltf/accessor_copier.h"

#include <algorithm>
#include <vector>

#include "lib/core/text.h"

namespace rigmill::gltf {

AccessorCopier::AccessorCopier(const Document* source, BufferBuilder& buffer,
                               Diagnostics& diagnostics)
    : source_(source), buffer_(buffer), diagnostics_(diagnostics) {
    if (source) reader_.emplace(*source, diagnostics);
}

Index AccessorCopier::copy(const Element& reference, BufferBuilder::Use use) {
    const auto [entry, is_new] = copies_.try_emplace({reference.whole(), use});
    if (!is_new) return entry->second;
    const AccessorReader::Packed packed = reader_->packed(reference);
    entry->second = buffer_.add_packed(packed.bytes, packed.component, packed.width, use);
    const Element accessor = reference.follow("accessors");
    for (const char* key : {"normalized", "min", "max"})
        if (accessor[key]) buffer_.annotate(entry->second, key, accessor[key].json_text());
    return entry->second = named_like(entry->second, reference);
}

Index AccessorCopier::named_like(Index accessor, const Element& reference) {
    if (!reference.is_number()) return accessor;
    const auto [entry, is_new] = named_.try_emplace({accessor, reference.whole()}, accessor);
    if (!is_new) return entry->second;
    const auto keep = [&](std::string_view section, const Element& name) {
        return name ? kept_names_.emplace(section, name.json_text()).first->second : "";
    };
    const Element old = source_->root()["accessors"].item(reference.whole());
    BufferBuilder::Names names{
        keep("accessors", old["name"]),
        keep("bufferViews", old["bufferView"].follow("bufferViews")["name"])};
    if (names != BufferBuilder::Names{}) entry->second = buffer_.named(accessor, std::move(names));
    return entry->second;
}

// No player needs these names, so their loss is only a note.
void AccessorCopier::finish() {
    if (!source_) return;
    if (const Element name = source_->root()["buffers"].item(0)["name"]) {
        buffer_.annotate_buffer("name", name.json_text());
        kept_names_.emplace("buffers", name.json_text());
    }
    std::vector<std::string> sections;
    for (const char* section : {"accessors", "bufferViews", "buffers"}) {
        const auto is_lost = [&](const Element& item) {
            return item["name"] && !kept_names_.contains({section, item["name"].json_text()});
        };
        if (std::ranges::any_of(source_->root()[section].items(), is_lost))
            sections.emplace_back(section);
    }
    if (!sections.empty())
        diagnostics_.note("dropped", {}, "dropped some names of " + join(sections, ", "));
}

}  // namespace rigmill::gltf
