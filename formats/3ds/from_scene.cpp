#include "formats/3ds/from_scene.h"

#include <algorithm>
#include <iterator>

#include "formats/3ds/aim.h"
#include "formats/3ds/build.h"
#include "formats/3ds/materials.h"
#include "formats/3ds/meshes.h"
#include "formats/3ds/motion.h"
#include "formats/3ds/nodes.h"
#include "formats/3ds/to_scene.h"
#include "formats/3ds/unmodelled.h"
#include "formats/common/changes.h"
#include "lib/core/names.h"
#include "lib/core/text.h"
#include "lib/scene/axes.h"
#include "lib/scene/node_roles.h"

namespace rigmill::tds {
namespace {

constexpr std::uint32_t written_version = 3;

// Whether the source document has a node, or can be given one, for each node that moves.
bool has_nodes_for_motion(const Scene& scene) {
    const std::vector<bool> moves = animated_nodes(scene);
    for (std::size_t i = 0; i < moves.size(); ++i) {
        const Node& node = scene.nodes[i];
        const bool is_loose_mesh = node.parent == no_index && !node.meshes.empty();
        if (moves[i] && node.origin == no_index && !is_loose_mesh) return false;
    }
    return true;
}

// The vertices of a mesh that had no node were read as stored, so its axes must now say so.
Chunk node_for_loose_mesh(Document& document, const Mesh& mesh, std::size_t id) {
    document.editor().children[mesh.origin].find(Id::mesh)->set(mesh_axes_chunk(Mat4(1)));
    Chunk node = node_chunk(Id::mesh_node, id, mesh.name);
    node.set(chunk_of(Id::pivot, Vec3(0)));
    return node;
}

void replace_rolls(Chunk& keyframer, const WriteJob& job, const Motion& motion) {
    const Scene& scene = job.scene;
    std::vector<Index> aimed;
    for (Index i = 0; i < count_of(scene.nodes); ++i) {
        if (scene.nodes[i].origin == no_index) continue;
        const Id kind = keyframer.children[scene.nodes[i].origin].id;
        if (kind == Id::camera_node || kind == Id::spotlight_node) aimed.push_back(i);
    }
    std::vector<Channel<Mat4>> paths =
        world_at_every_frame(scene, motion.timeline, motion.last_frame, aimed, job.options.limits);
    for (std::size_t i = 0; i < aimed.size(); ++i) {
        for (Key<Mat4>& key : paths[i]) key.value = z_up_to_y_up.inverse()(key.value);
        set_roll_track(keyframer.children[scene.nodes[aimed[i]].origin], paths[i]);
    }
}

void replace_tracks(Document& document, const WriteJob& job,
                    const std::vector<bool>& moved_before) {
    const Scene& scene = job.scene;
    if (!document.root.find(Id::keyframer)) document.root.set({Id::keyframer});
    Chunk& keyframer = *document.root.find(Id::keyframer);
    std::size_t next_id = 0;
    Diagnostics said_before;
    for (const NodeRecord& record : read_nodes(keyframer, said_before)) {
        next_id = std::max<std::size_t>(next_id, record.id + 1);
        if (std::ranges::any_of(record.chunk->children, is_unmodelled_motion))
            job.dropped("the timing of field-of-view, colour, cone, morph and hide tracks",
                        "they keep their old frames while the clips have changed");
    }

    const Motion motion = motion_of(job, NodeFit::components);
    const std::vector<bool> moves = animated_nodes(scene);
    for (std::size_t i = 0; i < scene.nodes.size(); ++i) {
        if (!moves[i] && !moved_before[i]) continue;
        Index origin = scene.nodes[i].origin;
        if (origin == no_index) {
            if (!moves[i]) continue;
            const Mesh& mesh = scene.meshes[scene.nodes[i].meshes.front()];
            origin = append(keyframer.children, node_for_loose_mesh(document, mesh, next_id++));
        }
        set_transform_tracks(keyframer.children[origin], motion.tracks[i], motion.rests[i]);
    }
    replace_rolls(keyframer, job, motion);
    set_last_frame(keyframer, motion.last_frame);
}

// The source without what is built anew: its settings and unknown chunks stay.
Document emptied(const Document& source, const WriteJob& job) {
    Document document = source;
    Chunk lost;
    const auto take_out = [&](Chunk& parent, auto is_rebuilt) {
        const auto kept_end =
            std::stable_partition(parent.children.begin(), parent.children.end(),
                                  [&](const Chunk& c) { return !is_rebuilt(c.id); });
        std::copy_if(std::move_iterator(kept_end), std::move_iterator(parent.children.end()),
                     std::back_inserter(lost.children),
                     [](const Chunk& chunk) { return chunk.id != Id::material; });
        parent.children.erase(kept_end, parent.children.end());
    };
    take_out(document.editor(), [](Id id) {
        return id == Id::material || id == Id::object || id == Id::ambient_light;
    });
    take_out(document.root, [](Id id) { return id == Id::keyframer; });
    if (const std::vector<std::string> kinds = unmodelled_in(lost); !kinds.empty())
        job.dropped(join(kinds, ", "), "the objects and nodes that held that have changed");
    return document;
}

Document blank_document() {
    Document document;
    document.root = parent_chunk(
        Id::file, {chunk_of(Id::file_version, written_version),
                   parent_chunk(Id::editor, {chunk_of(Id::editor_version, written_version),
                                             chunk_of(Id::master_scale, 1.0f)})});
    return document;
}

// `source` may be null.
Document rebuilt_document(const WriteJob& job, const Document* source,
                          const SceneChanges& changes) {
    const bool is_model = source && source->root.find(Id::editor);
    Document document = is_model ? emptied(*source, job) : blank_document();
    std::vector<Chunk>& editor = document.editor().children;

    UniqueNames unique(longest_name);
    std::vector<std::string> names;
    for (const Material& material : job.scene.materials) {
        const bool is_untouched = changes.materials[names.size()] == Change::none;
        Chunk& chunk = editor.emplace_back(is_untouched ? source->editor().children[material.origin]
                                                        : material_chunk(material, job));
        if (is_untouched) rename_textures(chunk, material, job);
        names.push_back(
            unique.claim(material.name.empty() ? "material" : until_nul(material.name)));
        chunk.set(text_chunk(Id::material_name, names.back()));
    }
    Objects objects = build_objects(job, names);
    std::ranges::move(objects.chunks, std::back_inserter(editor));
    document.root.set(std::move(objects.keyframer));
    return document;
}

}  // namespace

Document from_scene(const WriteJob& job) {
    const Scene& scene = job.scene;
    const auto* source = job.source_document<Document>();
    Diagnostics said_before;
    const SceneChanges changes(
        scene, source ? to_scene(*source, job.options.limits, said_before) : Scene());
    const Scene& as_read = changes.as_read;
    if (!source || !changes.model_is_unchanged() || !has_nodes_for_motion(scene) ||
        (scene.clips.empty() != as_read.clips.empty() && has_pivots_without_axes(*source)))
        return rebuilt_document(job, source, changes);

    Document document = *source;
    for (const Material& material : scene.materials)
        rename_textures(document.editor().children[material.origin], material, job);
    if (!scene.clips.empty() || !as_read.clips.empty())
        if (!changes.clips.are_unchanged() || job.options.fps > 0)
            replace_tracks(document, job, animated_nodes(as_read));
    return document;
}

}  // namespace rigmill::tds
