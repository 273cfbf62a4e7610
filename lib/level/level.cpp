#include "lib/level/level.h"

#include "lib/level/ensemble.h"
#include "lib/scene/append.h"

namespace rigmill {
namespace {

// Rough sizes in memory, for refusing a few small files that multiply into a vast scene.
struct Footprint {
    std::uint64_t shared = 0;
    std::uint64_t per_placement = sizeof(Node);
};

Footprint footprint_of(const Scene& scene) {
    constexpr std::size_t per_node = 3 * sizeof(Node);  // With its entries in the tables of names.
    constexpr std::size_t per_vertex = 64;
    constexpr std::size_t per_key = 64;
    Footprint bytes;
    for (const Node& node : scene.nodes)
        bytes.per_placement += per_node + 3 * node.name.size() + sizeof(Index) * node.meshes.size();
    for (const Mesh& mesh : scene.meshes) {
        const bool is_shared = mesh.bones.empty() && mesh.targets.empty();
        (is_shared ? bytes.shared : bytes.per_placement) +=
            mesh.positions.size() * (per_vertex + 2 * sizeof(Vec3) * mesh.targets.size()) +
            mesh.corners.size() * 2 * sizeof(Index) + mesh.bones.size() * sizeof(Bone);
    }
    for (const Clip& clip : scene.clips)
        bytes.per_placement +=
            sizeof(Clip) + clip.tracks.size() * sizeof(Track) + key_count(clip) * per_key;
    return bytes;
}

// The clips of one placed part.
struct Performer {
    std::string name;
    std::vector<Clip> clips;
};

std::vector<Clip> level_clips(std::vector<Performer> performers, Diagnostics& diagnostics,
                              const Limits& limits) {
    if (performers.empty()) return {};
    if (performers.size() == 1) return std::move(performers[0].clips);

    UniqueNames names;
    std::vector<Clip> clips(1);
    const std::string name = names.claim("Level");
    std::vector<Clip> first_clips;
    for (Performer& performer : performers) {
        first_clips.push_back(performer.clips[0]);
        if (performer.clips.size() == 1) continue;
        for (Clip& clip : performer.clips) {
            clip.name = names.claim(performer.name + '_' + clip.name);
            clips.push_back(std::move(clip));
        }
    }
    clips[0] = played_together(first_clips, diagnostics, limits);
    clips[0].name = name;
    return clips;
}

}  // namespace

Index LevelAssembler::add(LevelPart part) {
    Footprint bytes = footprint_of(part.scene);
    bytes_held_ += bytes.shared + bytes.per_placement;
    for (const Placement& placement : part.placements) {
        bytes.per_placement += bytes_per_placement_[placement.part];
        limits_.check_bytes(bytes.per_placement, "the baked level");
    }
    limits_.check_bytes(bytes_held_, "the baked level");
    bytes_per_placement_.push_back(bytes.per_placement);
    return append(parts_, std::move(part));
}

AssembledLevel LevelAssembler::assemble(Index root, Diagnostics& diagnostics) const {
    AssembledLevel level;
    SceneAppender appender(level.scene);
    std::vector<SceneAppender::Shared> shared(parts_.size());
    std::vector<Performer> performers;

    // Breadth first, so that the outermost level's nodes keep their names.
    std::vector<Placement> queue{{no_index, root}};
    for (std::size_t next = 0; next < queue.size(); ++next) {
        const Placement placement = queue[next];
        const LevelPart& part = parts_[placement.part];
        if (part.is_left_out) {
            level.left_out.push_back(placement);
            continue;
        }
        const Index first_node = count_of(level.scene.nodes);
        Performer performer{
            placement.node == no_index ? "" : level.scene.nodes[placement.node].name,
            appender.place(part.scene, placement.node, shared[placement.part])};
        if (!performer.clips.empty()) performers.push_back(std::move(performer));
        for (const Placement& inner : part.placements)
            queue.push_back({first_node + inner.node, inner.part});
    }
    level.scene.clips = level_clips(std::move(performers), diagnostics, limits_);
    return level;
}

}  // namespace rigmill
