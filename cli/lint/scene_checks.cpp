#include "cli/lint/scene_checks.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <unordered_set>

#include <fmt/core.h>

#include "formats/registry.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"
#include "lib/scene/decompose.h"

namespace rigmill::lint {
namespace {

class SceneCheck {
public:
    SceneCheck(const Scene& scene, const LocateOrigin& locate, Diagnostics& diagnostics)
        : scene_(scene), locate_(locate), diagnostics_(diagnostics) {}

    void check_weights(Index index, std::size_t max_influences) {
        constexpr float tolerance = 0.01f;
        const Mesh& mesh = scene_.meshes[index];
        if (mesh.bones.empty() || mesh.positions.empty()) return;
        std::vector<float> sums(mesh.positions.size());
        std::vector<Index> influences(mesh.positions.size());
        for (const Bone& bone : mesh.bones) {
            for (std::size_t i = 0; i < bone.vertices.size(); ++i) {
                sums[bone.vertices[i]] += bone.weights[i];
                influences[bone.vertices[i]] += bone.weights[i] != 0 ? 1 : 0;
            }
        }
        // Other formats let a vertex without bones follow its mesh. D3DX moves it to the origin.
        for (std::size_t i = 0; i < sums.size() && !names_mesh_nodes(); ++i)
            if (influences[i] == 0) sums[i] = 1;
        const std::string label = mesh.name.empty() ? fmt::format("#{}", index) : quoted(mesh.name);

        const auto miss = [](float sum) { return std::abs(sum - 1); };
        const auto worst = std::ranges::max_element(sums, {}, miss);
        if (const auto off =
                std::ranges::count_if(sums, [&](float sum) { return miss(sum) > tolerance; }))
            warn("weight-sum", mesh.origin,
                 fmt::format("in mesh {}, the weights of {} do not sum to 1; vertex {} has {:.4g}",
                             label, counted(off, "vertex", "vertices"), worst - sums.begin(),
                             *worst));

        const auto most = std::ranges::max_element(influences);
        if (const auto over =
                std::ranges::count_if(influences, [&](Index n) { return n > max_influences; }))
            warn("too-many-influences", mesh.origin,
                 fmt::format("mesh {} has {} with more than {}; vertex {} has {}", label,
                             counted(over, "vertex", "vertices"), counted(max_influences, "bone"),
                             most - influences.begin(), *most),
                 "--max-influences sets the limit");
    }

    /// One finding for each name, however many bones and tracks have it.
    void check_node_references() {
        std::unordered_set<std::string_view> reported;
        const auto report = [&](const char* kind, const std::string& name, Index origin) {
            if (reported.insert(name).second)
                warn("missing-node", origin,
                     fmt::format("there is no node for the {} {}, so it has no effect", kind,
                                 quoted(name)),
                     reported.size() <= most_suggestions ? near_node(name) : "");
        };
        for (const Mesh& mesh : scene_.meshes)
            for (const Bone& bone : mesh.bones)
                if (bone.node == no_index) report("bone", bone.name, mesh.origin);

        const bool is_animation_only = scene_.nodes.empty();
        for (const Clip& clip : scene_.clips)
            for (const Track& track : clip.tracks)
                if (track.node == no_index && !is_animation_only)
                    report("track", track.node_name, track.origin);
    }

    template <class Part>
    void check_names(const std::vector<Part>& parts, std::string_view plural) {
        std::unordered_map<std::string_view, std::size_t> uses;
        for (const Part& part : parts)
            if (is_found_by_name(part) && ++uses[part.name] == 2)
                warn("duplicate-name", part.origin,
                     fmt::format("several {} are named {}, and a game finds only one of them",
                                 plural, quoted(part.name)));
    }

    /// One finding for each node, about the first clip that shears it.
    void check_shear() {
        // Less than this, about 0.06 degrees, is the rounding of an exporter.
        constexpr float visible_shear = 1e-3f;
        std::unordered_set<std::string_view> reported;
        for (Index clip = 0; clip < scene_.clips.size(); ++clip) {
            for (const Track& track : scene_.clips[clip].tracks) {
                const auto key = std::ranges::find_if(track.matrix, [](const Key<Mat4>& candidate) {
                    return shear_of(candidate.value) > visible_shear;
                });
                if (key == track.matrix.end() || !reported.insert(track.node_name).second) continue;
                warn("shear", track.origin,
                     fmt::format(
                         "in clip {}, the matrix of {} at tick {:.10g} has a shear of {:.2g}, "
                         "which D3DX drops",
                         clip_label(scene_, clip), quoted(track.node_name), key->tick,
                         shear_of(key->value)),
                     "the usual cause is an uneven scale above a rotated node");
            }
        }
    }

private:
    static constexpr std::size_t most_suggestions = 10;

    bool names_mesh_nodes() const {
        const Format* format = own_format_named(scene_.source.format);
        return format != nullptr && format->files.names_mesh_nodes;
    }

    bool is_found_by_name(const Node& node) const {
        return !node.name.empty() && (names_mesh_nodes() || node.meshes.empty());
    }
    static bool is_found_by_name(const Clip& clip) { return !clip.name.empty(); }

    std::string quoted(const std::string& name) const {
        return '\'' + to_utf8(name, scene_.source.codepage) + '\'';
    }

    std::string near_node(const std::string& name) const {
        std::vector<std::string> names;
        names.reserve(scene_.nodes.size());
        for (const Node& node : scene_.nodes) names.push_back(node.name);
        const auto close = nearest_match(name, names);
        return close ? "there is a node named " + quoted(*close) : "";
    }

    void warn(const char* rule, Index origin, std::string message, std::string hint = {}) {
        diagnostics_.warn(rule, origin == no_index ? Location() : locate_(origin),
                          std::move(message), std::move(hint));
    }

    const Scene& scene_;
    const LocateOrigin& locate_;
    Diagnostics& diagnostics_;
};

}  // namespace

void check_scene(const Scene& scene, std::size_t max_influences, const LocateOrigin& locate,
                 Diagnostics& diagnostics) {
    SceneCheck check(scene, locate, diagnostics);
    for (Index mesh = 0; mesh < scene.meshes.size(); ++mesh)
        check.check_weights(mesh, max_influences);
    check.check_node_references();
    check.check_names(scene.nodes, "nodes");
    check.check_names(scene.clips, "clips");
    check.check_shear();
}

}  // namespace rigmill::lint
