#include "formats/x/export/instances.h"

#include <algorithm>
#include <unordered_map>

#include "lib/scene/hierarchy.h"

namespace rigmill::x {
namespace {

bool repeats_stand_alike(const Scene& scene, const std::vector<Index>& firsts) {
    const std::vector<std::vector<Index>> children = children_of_nodes(scene);
    const auto frames_within = [&](Index node) {
        std::vector<Index> frames;
        for (const Index child : children[node]) frames.push_back(scene.nodes[child].origin);
        std::ranges::sort(frames);
        return frames;
    };
    for (Index i = 0; i < count_of(firsts); ++i) {
        if (firsts[i] == no_index) continue;
        const Node& node = scene.nodes[i];
        const Node& first = scene.nodes[firsts[i]];
        const auto is_repeat = [&](Index child) { return firsts[child] != no_index; };
        if (node.parent == no_index || node.name.empty() || node.name != first.name ||
            node.rest != first.rest || node.meshes != first.meshes ||
            !std::ranges::all_of(children[i], is_repeat) ||
            frames_within(i) != frames_within(firsts[i]))
            return false;
    }
    return true;
}

bool repeats_move_alike(const Clip& clip, const std::vector<Index>& firsts,
                        const std::vector<Index>& repeat_counts) {
    std::unordered_map<Index, const Track*> tracks;
    std::size_t repeats_due = 0;
    for (const Track& track : clip.tracks) {
        if (track.node == no_index) continue;
        tracks[track.node] = &track;
        repeats_due += repeat_counts[track.node];
    }
    for (const Track& track : clip.tracks) {
        if (track.node == no_index || firsts[track.node] == no_index) continue;
        const auto found = tracks.find(firsts[track.node]);
        if (found == tracks.end()) return false;
        Track copy = *found->second;
        copy.node = track.node;
        copy.origin = track.origin;
        if (copy != track) return false;
        --repeats_due;
    }
    return repeats_due == 0;
}

}  // namespace

std::vector<Index> repeated_frames(const Scene& scene) {
    std::vector<Index> firsts(scene.nodes.size(), no_index);
    std::vector<Index> repeat_counts(scene.nodes.size());
    std::unordered_map<Index, Index> first_of_frame;
    bool has_repeats = false;
    for (Index i = 0; i < count_of(scene.nodes); ++i) {
        if (scene.nodes[i].origin == no_index) continue;
        const auto [first, is_new] = first_of_frame.try_emplace(scene.nodes[i].origin, i);
        if (is_new) continue;
        firsts[i] = first->second;
        ++repeat_counts[first->second];
        has_repeats = true;
    }
    if (!has_repeats) return firsts;

    const auto moves_alike = [&](const Clip& clip) {
        return repeats_move_alike(clip, firsts, repeat_counts);
    };
    const auto has_repeat_as_bone = [&](const Mesh& mesh) {
        return std::ranges::any_of(mesh.bones, [&](const Bone& bone) {
            return bone.node != no_index && firsts[bone.node] != no_index;
        });
    };
    if (!repeats_stand_alike(scene, firsts) || !std::ranges::all_of(scene.clips, moves_alike) ||
        std::ranges::any_of(scene.meshes, has_repeat_as_bone))
        firsts.assign(firsts.size(), no_index);
    return firsts;
}

}  // namespace rigmill::x
