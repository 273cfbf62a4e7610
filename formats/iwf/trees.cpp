#include "formats/iwf/trees.h"

#include "formats/iwf/records.h"
#include "formats/iwf/to_scene.h"

namespace rigmill::iwf {

std::vector<NamedTree> tree_entities(const Scene& scene) {
    std::vector<NamedTree> trees;
    const auto* document = dynamic_cast<const Document*>(scene.source.document.get());
    if (!document) return trees;
    Diagnostics reported_when_read;
    for (const Entity& entity : read_entities(*document, reported_when_read))
        if (const auto* properties = std::get_if<TreeProperties>(&entity.content))
            trees.push_back({entity.name, *properties});
    return trees;
}

Scene level_with_tree(const NamedTree& tree) {
    Document document;
    document.chunks.push_back(
        {ChunkType::materials, no_index, "", encode(Table<MaterialRecord>{})});
    add_entity(document, {tree.name.substr(0, longest_name), Mat4(1), tree.properties});
    Diagnostics none;
    return to_scene(std::move(document), none);
}

}  // namespace rigmill::iwf
