#include "lib/anim/retarget/bone_map.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/anim/retarget/skeleton.h"
#include "lib/anim/track_nodes.h"
#include "lib/core/name_key.h"
#include "lib/scene/find_name.h"

namespace rigmill::retarget {
namespace {

/// Hands out each node of one side of a map once.
class MapSide {
public:
    MapSide(const Scene& scene, const char* role)
        : skeleton_(scene),
          role_(role),
          names_(utf8_names(scene.nodes, scene.source.codepage)),
          is_taken_(scene.nodes.size()) {}

    Index take(const std::string& name, const Location& where) {
        const Index node = find(name);
        if (node == no_index) {
            throw Error(
                "unknown-node", where, fmt::format("the {} has no node '{}'", role_, name),
                spelling_hint(name, names_,
                              "each line is SOURCE = TARGET; 'rigmill info --nodes' lists nodes"));
        }
        if (is_taken_[node])
            throw Error("bad-map", where,
                        fmt::format("the {}'s '{}' is in the map twice", role_, names_[node]));
        is_taken_[node] = true;
        return node;
    }

private:
    Index find(const std::string& name) const {
        const auto exact = std::ranges::find(names_, name);
        if (exact != names_.end()) return static_cast<Index>(exact - names_.begin());
        const std::string whole = name_key(name);
        for (Index node = 0; node < count_of(names_) && !whole.empty(); ++node)
            if (name_key(names_[node]) == whole) return node;
        const std::string bare = parse_bone_name(name).key();
        for (Index node = 0; node < count_of(names_) && !bare.empty(); ++node)
            if (skeleton_.names[node].key() == bare) return node;
        return no_index;
    }

    Skeleton skeleton_;
    const char* role_;
    std::vector<std::string> names_;
    std::vector<bool> is_taken_;
};

}  // namespace

std::vector<MappedNode> resolve_map(const std::vector<MappedName>& map, const Scene& source,
                                    const Scene& model) {
    MapSide sources(source, "source");
    MapSide targets(model, "model");
    std::vector<MappedNode> nodes;
    nodes.reserve(map.size());
    for (const MappedName& line : map)
        nodes.push_back({sources.take(line.source, line.where),
                         line.target.empty() ? no_index : targets.take(line.target, line.where)});
    return nodes;
}

void rename_as_mapped(Scene& source, const Scene& model, const std::vector<MappedName>& map) {
    add_nodes_for_tracks(source);
    const std::vector<MappedNode> pairs = resolve_map(map, source, model);
    const auto drop_tracks_of = [&](Index node) {
        for (Clip& clip : source.clips)
            std::erase_if(clip.tracks, [&](const Track& track) { return track.node == node; });
    };
    // A node that has a target's name gives way. Without a name it is reported as finding nothing.
    for (const MappedNode& pair : pairs) {
        if (pair.target == no_index) continue;
        const std::string key = name_key(model.nodes[pair.target].name);
        for (Node& node : source.nodes)
            if (name_key(node.name) == key) node.name.clear();
    }
    for (const MappedNode& pair : pairs) {
        if (pair.target == no_index)
            drop_tracks_of(pair.source);
        else
            source.nodes[pair.source].name = model.nodes[pair.target].name;
    }
}

}  // namespace rigmill::retarget
