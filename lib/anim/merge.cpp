#include "lib/anim/merge.h"

#include <algorithm>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "lib/anim/merge_tracks.h"
#include "lib/anim/sample.h"
#include "lib/core/encoding.h"
#include "lib/core/name_key.h"
#include "lib/core/names.h"
#include "lib/core/text.h"
#include "lib/scene/hierarchy.h"
#include "lib/scene/properties.h"

namespace rigmill {
namespace {

std::string some_of(const std::set<std::string>& names) {
    constexpr std::size_t most = 12;
    std::vector<std::string> listed;
    for (const std::string& name : names)
        if (listed.size() < most) listed.push_back("'" + name + "'");
    return join(listed, ", ") +
           (names.size() > most ? fmt::format(" and {} more", names.size() - most) : "");
}

class ClipMerger {
public:
    ClipMerger(Scene& model, const Scene& source) : model_(model), source_(source), exact_(model) {
        for (Index node = 0; node < count_of(model.nodes); ++node)
            loose_.try_emplace(key_in(model, node), node);
    }

    Clip fitted(Clip clip) {
        clip.origin = no_index;
        std::vector<bool> has_track(model_.nodes.size());
        for (Track& track : std::exchange(clip.tracks, {})) {
            const Index node = node_for(track);
            if (node == no_index || has_track[node]) {
                homeless_.insert(to_utf8(track.node_name, source_.source.codepage));
                continue;
            }
            has_track[node] = true;
            clip.tracks.push_back(fitted(std::move(track), node));
        }
        for (MorphTrack& track : std::exchange(clip.morph_tracks, {}))
            add_morph_track(std::move(track), clip);
        std::set<AnimatedProperty> taken;
        for (PropertyTrack& track : std::exchange(clip.property_tracks, {}))
            if (rebind(track.property, taken)) clip.property_tracks.push_back(std::move(track));
        return clip;
    }

    void report(Diagnostics& diagnostics) const {
        if (!homeless_.empty())
            diagnostics.warn(
                "track-without-node", {},
                "dropped the tracks that find nothing in the model: " + some_of(homeless_));
        if (!moved_.empty())
            diagnostics.warn(
                "other-hierarchy", {},
                "these nodes have another parent in the model, so they may move differently: " +
                    some_of(moved_));
    }

private:
    static std::string key_in(const Scene& scene, Index node) {
        return node == no_index ? ""
                                : name_key(to_utf8(scene.nodes[node].name, scene.source.codepage));
    }

    Index node_for(const Track& track) const {
        const std::string& name =
            track.node == no_index ? track.node_name : source_.nodes[track.node].name;
        if (name.empty()) return no_index;
        if (const Index node = exact_.find(name); node != no_index) return node;
        const auto found = loose_.find(name_key(to_utf8(name, source_.source.codepage)));
        return found == loose_.end() || found->first.empty() ? no_index : found->second;
    }

    Track fitted(Track track, Index node) {
        if (track.node != no_index) {
            // A channel without keys meant the rest pose of its own file.
            const Srt rest = rest_values(track, rest_of(source_, track));
            if (track.matrix.empty() && track.scale.empty()) track.scale = {{0, rest.scale}};
            if (track.matrix.empty() && track.rotation.empty())
                track.rotation = {{0, rest.rotation}};
            if (track.matrix.empty() && track.translation.empty())
                track.translation = {{0, rest.translation}};

            const std::string parent = key_in(source_, source_.nodes[track.node].parent);
            if (!parent.empty() && loose_.contains(parent) &&
                parent != key_in(model_, model_.nodes[node].parent))
                moved_.insert(to_utf8(model_.nodes[node].name, model_.source.codepage));
        }
        track.node = node;
        track.node_name = model_.nodes[node].name;
        track.origin = no_index;
        return track;
    }

    /// Finds a material by its name, and a camera by its own or its node's. Returns false if the
    /// model has no such property, or it is `taken`.
    bool rebind(AnimatedProperty& property, std::set<AnimatedProperty>& taken) {
        std::string name;
        if (property.is_of_camera()) {
            const Camera& camera = source_.cameras[property.owner];
            name = camera.name.empty() ? source_.nodes[camera.node].name : camera.name;
            property.owner = namesake(model_.cameras, camera.name);
            const Index node = node_for({.node = camera.node});
            const auto on_node = std::ranges::find(model_.cameras, node, &Camera::node);
            if (on_node != model_.cameras.end())
                property.owner = static_cast<Index>(on_node - model_.cameras.begin());
        } else {
            name = source_.materials[property.owner].name;
            property.owner = namesake(model_.materials, name);
        }
        if (has_property(model_, property) && taken.insert(property).second) return true;
        homeless_.insert(to_utf8(name, source_.source.codepage) +
                         (property.is_of_camera() ? " (field of view)" : " (moving texture)"));
        return false;
    }

    /// As for nodes: by the exact name, or else by its letters and digits.
    template <class Part>
    Index namesake(const std::vector<Part>& parts, const std::string& name) const {
        const std::string key = name_key(to_utf8(name, source_.source.codepage));
        auto found = std::ranges::find(parts, name, &Part::name);
        if (found == parts.end() && !key.empty())
            found = std::ranges::find_if(parts, [&](const Part& part) {
                return name_key(to_utf8(part.name, model_.source.codepage)) == key;
            });
        return name.empty() || found == parts.end() ? no_index
                                                    : static_cast<Index>(found - parts.begin());
    }

    /// The targets come along, to a mesh with the same vertices and faces.
    void add_morph_track(MorphTrack track, Clip& clip) {
        const Mesh& from = source_.meshes[track.mesh];
        const auto to = std::ranges::find_if(model_.meshes, [&](const Mesh& mesh) {
            const auto index = static_cast<Index>(&mesh - model_.meshes.data());
            return mesh.positions.size() == from.positions.size() && mesh.corners == from.corners &&
                   std::ranges::count(clip.morph_tracks, index, &MorphTrack::mesh) == 0;
        });
        if (to == model_.meshes.end()) {
            homeless_.insert(to_utf8(from.name, source_.source.codepage) + " (vertex animation)");
            return;
        }
        const auto [first_target, is_new] =
            first_targets_.try_emplace(track.mesh, count_of(to->targets));
        for (std::size_t i = 0; is_new && i < from.targets.size(); ++i) {
            MorphTarget& target = to->targets.emplace_back(from.targets[i]);
            if (target.normals.size() != to->normals.values.size()) target.normals.clear();
        }
        track.mesh = static_cast<Index>(to - model_.meshes.begin());
        for (Key<MorphWeights>& key : track.weights)
            for (MorphWeight& weight : key.value) weight.target += first_target->second;
        clip.morph_tracks.push_back(std::move(track));
    }

    Scene& model_;
    const Scene& source_;
    NodesByName exact_;
    std::unordered_map<std::string, Index> loose_;
    std::unordered_map<Index, Index> first_targets_;
    std::set<std::string> homeless_;
    std::set<std::string> moved_;
};

}  // namespace

void merge_clips(Scene& model, const Scene& source, std::string_view fallback_name,
                 Diagnostics& diagnostics) {
    merge_clips_with_tracks(model, source, fallback_name, diagnostics, nullptr);
}

void merge_clips_with_tracks(Scene& model, const Scene& source, std::string_view fallback_name,
                             Diagnostics& diagnostics, const TrackMaker& make_tracks) {
    if (source.clips.empty()) throw Error("no-animation", {}, "there is no animation to merge");
    UniqueNames names = names_taken_by(model.clips);

    ClipMerger merger(model, source);
    std::vector<Clip> clips;
    clips.reserve(source.clips.size());
    for (const Clip& original : source.clips) {
        Clip clip = original;
        if (make_tracks) clip.tracks.clear();
        clips.push_back(merger.fitted(std::move(clip)));
        if (make_tracks) clips.back().tracks = make_tracks(original);
    }
    merger.report(diagnostics);
    if (std::ranges::all_of(clips, [](const Clip& clip) { return key_count(clip) == 0; }))
        throw Error("track-without-node", {}, "no track finds a node of its name in the model",
                    "'rigmill info --nodes' lists a model's nodes; for another skeleton, merge "
                    "takes --retarget or --map");

    for (Clip& clip : clips) {
        const std::string wanted = clip.name.empty() ? std::string(fallback_name) : clip.name;
        clip.name = names.claim(wanted);
        if (clip.name != wanted)
            diagnostics.note("renamed", {},
                             fmt::format("there is a clip '{}' already, so this one is '{}'",
                                         wanted, clip.name));
        model.clips.push_back(std::move(clip));
    }
}

}  // namespace rigmill
