#include "formats/x/import/scene.h"

#include <algorithm>
#include <utility>

#include "formats/x/import/animation.h"
#include "formats/x/import/frame_cycles.h"
#include "formats/x/import/mesh.h"
#include "formats/x/import/morphs.h"
#include "formats/x/import/uv_animation.h"
#include "formats/x/space.h"
#include "lib/anim/deform.h"
#include "lib/scene/faces.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::x {
namespace {

class SceneImporter {
public:
    explicit SceneImporter(ImportSource& source) : source_(source), materials_(source, scene_) {}

    Scene import(const std::function<void()>& after_meshes) {
        using enum Meaning;
        refuse_frame_cycles(source_);
        const std::vector<Index> top_level = source_.children(
            no_index, {frame, mesh, material, header, ticks_per_second, animation_set, animation,
                       morph_set, morph_poses, uv_animation});
        for (const Index object : top_level) {
            if (source_.meaning(object) == material) materials_.material(object);
            if (source_.meaning(object) == frame) import_frames(object, no_index);
        }
        import_instances();
        const auto needs_meshes = [&](Index object) {
            const Meaning meaning = source_.meaning(object);
            return meaning == mesh || meaning == morph_set || meaning == morph_poses;
        };
        if (after_meshes && std::ranges::none_of(top_level, needs_meshes)) after_meshes();
        import_animation(source_, top_level, scene_);
        animate_instances();

        const Index framed_meshes = count_of(scene_.meshes);
        import_morphs(source_, top_level, materials_, meshes_, scene_);
        for (const Index object : top_level)
            if (source_.meaning(object) == mesh) mesh_of(object);
        for (Index i = framed_meshes; i < count_of(scene_.meshes); ++i)
            scene_.nodes.push_back({.meshes = {i}});

        import_uv_animation(source_, top_level, scene_);
        bind_bones();
        orient_faces();
        scene_.source.unmodelled = source_.unmodelled();
        return std::move(scene_);
    }

private:
    void import_frames(Index root, Index holder) {
        std::vector<std::pair<Index, Index>> pending{{root, holder}};
        while (!pending.empty()) {
            const auto [frame, parent] = pending.back();
            pending.pop_back();
            const std::size_t siblings = pending.size();
            const Index index = count_of(scene_.nodes);
            Node node{.name = source_.object(frame).name, .parent = parent, .origin = frame};
            for (const Index child : source_.children(frame, parts_of_frame)) {
                const Meaning meaning = source_.meaning(child);
                if (meaning == Meaning::mesh) node.meshes.push_back(mesh_of(child));
                if (meaning == Meaning::frame_matrix)
                    node.rest = matrix_at(source_.finite_reals(child).data());
                const bool lies_within = child > frame && child < source_.object(frame).end;
                if (meaning == Meaning::frame)
                    (lies_within ? pending : instances_).emplace_back(child, index);
            }
            std::reverse(pending.begin() + static_cast<std::ptrdiff_t>(siblings), pending.end());
            scene_.nodes.push_back(std::move(node));
        }
    }

    /// A node has one parent, so a frame that others refer to becomes a node in each of them. These
    /// come last, so that a name finds the frame itself.
    void import_instances() {
        while (!instances_.empty())
            for (const auto& [frame, holder] : std::exchange(instances_, {}))
                import_frames(frame, holder);
    }

    /// What moves a frame moves it in every place.
    void animate_instances() {
        if (source_.frame_references().empty()) return;
        constexpr std::size_t values_in_a_matrix = 16;
        std::unordered_map<Index, std::vector<Index>> nodes_of_frame;
        for (Index node = 0; node < count_of(scene_.nodes); ++node)
            nodes_of_frame[scene_.nodes[node].origin].push_back(node);
        for (Clip& clip : scene_.clips) {
            for (std::size_t i = 0, count = clip.tracks.size(); i < count; ++i) {
                const Index first = clip.tracks[i].node;
                if (first == no_index) continue;
                for (const Index node : nodes_of_frame[scene_.nodes[first].origin]) {
                    if (node == first) continue;
                    Track copy = clip.tracks[i];
                    for_each_track_channel(copy, [&](const auto& keys) {
                        source_.count_copied_values(values_in_a_matrix * (keys.size() + 1));
                    });
                    copy.node = node;
                    copy.origin = no_index;
                    clip.tracks.push_back(std::move(copy));
                }
            }
        }
    }

    Index mesh_of(Index object) {
        const auto [known, is_new] = meshes_.try_emplace(object, count_of(scene_.meshes));
        if (is_new) scene_.meshes.push_back(import_mesh(source_, object, materials_));
        return known->second;
    }

    void bind_bones() {
        const NodesByName nodes(scene_);
        for (Mesh& mesh : scene_.meshes)
            for (Bone& bone : mesh.bones) bone.node = nodes.find(bone.name);
    }

    /// Direct3D culls by the order on screen, so exporters that put a mirror above a mesh have
    /// already reversed its faces.
    void orient_faces() {
        const std::vector<bool> mirrored = mirrored_meshes(scene_);
        for (std::size_t i = 0; i < mirrored.size(); ++i)
            if (!mirrored[i]) reverse_winding(scene_.meshes[i]);
    }

    ImportSource& source_;
    Scene scene_;
    MaterialImporter materials_;
    std::unordered_map<Index, Index> meshes_;
    std::vector<std::pair<Index, Index>> instances_;  ///< Frames yet to place, and their holders.
};

}  // namespace

Scene import_scene(const Document& document, const Locator& locate, const Limits& limits,
                   Diagnostics& diagnostics, const std::function<void()>& after_meshes) {
    ImportSource source(document, locate, limits, diagnostics);
    return SceneImporter(source).import(after_meshes);
}

std::vector<bool> mirrored_meshes(const Scene& scene) {
    const Pose rest = rest_pose(scene);
    std::vector<bool> mirrored(scene.meshes.size());
    std::vector<bool> done(scene.meshes.size());
    for (const MeshInstance instance : mesh_instances(scene)) {
        if (!done[instance.mesh]) mirrored[instance.mesh] = is_mirrored(scene, instance, rest);
        done[instance.mesh] = true;
    }
    return mirrored;
}

}  // namespace rigmill::x
