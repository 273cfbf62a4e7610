#include <algorithm>
#include <utility>

#include "formats/x/export/instances.h"
#include "formats/x/export/parts.h"
#include "formats/x/import/scene.h"
#include "formats/x/space.h"
#include "lib/anim/deform.h"
#include "lib/scene/hierarchy.h"
#include "lib/scene/node_roles.h"

namespace rigmill::x {
namespace {

/// The nodes that only stand for a mesh outside any frame, and that still need no frame.
std::vector<bool> frameless_nodes(const Exporter& exporter) {
    const Scene& scene = exporter.scene;
    std::vector<bool> needs_frame = animated_nodes(scene);
    for (const Node& node : scene.nodes)
        if (node.parent != no_index) needs_frame[node.parent] = true;
    for (const Mesh& mesh : scene.meshes)
        for (const Bone& bone : mesh.bones)
            if (bone.node != no_index) needs_frame[bone.node] = true;

    const auto stands_alone = [&](Index index) {
        const Mesh& mesh = scene.meshes[index];
        return exporter.mesh_as_read(index) && (mesh.bones.empty() || !has_loose_positions(mesh));
    };
    std::vector<bool> frameless(scene.nodes.size());
    for (std::size_t i = 0; i < frameless.size(); ++i) {
        const Node& node = scene.nodes[i];
        frameless[i] = !needs_frame[i] && node.origin == no_index && node.name.empty() &&
                       node.parent == no_index && to_matrix(node.rest) == Mat4(1) &&
                       node.meshes.size() == 1 && stands_alone(node.meshes[0]);
    }
    return frameless;
}

void name_nodes(Exporter& exporter) {
    for (Index i = 0; i < count_of(exporter.scene.nodes); ++i) {
        const Index first = exporter.repeated_frames[i];
        exporter.node_names.push_back(
            first != no_index
                ? exporter.node_names[first]
                : exporter.claim_name(exporter.names, exporter.scene.nodes[i].name, "frame", true));
    }
}

class FrameExporter {
public:
    explicit FrameExporter(Exporter& exporter)
        : exporter_(exporter),
          scene_(exporter.scene),
          rest_(rest_pose(scene_)),
          materials_(exporter) {
        prepared_.reserve(scene_.meshes.size());
        for (Index i = 0; i < count_of(scene_.meshes); ++i)
            prepared_.push_back(prepared_mesh(exporter, i));
    }

    std::vector<std::optional<Mesh>> write() {
        const std::vector<std::vector<Index>> children = children_of_nodes(scene_);
        const std::vector<bool> is_frameless = frameless_nodes(exporter_);
        // Depth first; no_index on the stack closes a frame.
        std::vector<Index> pending;
        for (Index node = count_of(scene_.nodes); node-- > 0;)
            if (scene_.nodes[node].parent == no_index) pending.push_back(node);
        while (!pending.empty()) {
            const Index node = pending.back();
            pending.pop_back();
            if (node == no_index) {
                exporter_.out.close();
            } else if (exporter_.is_repeated_frame(node)) {
                exporter_.out.add_reference(exporter_.node_names[node]);
            } else if (is_frameless[node]) {
                write_meshes(node);
            } else {
                open_frame(node);
                write_meshes(node);
                pending.push_back(no_index);
                pending.insert(pending.end(), children[node].rbegin(), children[node].rend());
            }
        }
        materials_.finish();
        return std::move(prepared_);
    }

private:
    // The source's FrameTransformMatrix, if the node is still where that puts it.
    Index unchanged_matrix(Index node) const {
        const Index before = exporter_.changes.nodes.index_before(node);
        const Node& own = scene_.nodes[node];
        if (before == no_index || own.origin == no_index ||
            own.rest != exporter_.changes.as_read.nodes[before].rest)
            return no_index;
        Index matrix = no_index;
        for (const Index child : exporter_.source->children(own.origin))
            if (exporter_.origin(child, Meaning::frame_matrix)) matrix = child;
        return matrix;
    }

    void open_frame(Index node) {
        exporter_.out.open(Meaning::frame, exporter_.node_names[node]);
        if (const Index kept = unchanged_matrix(node); kept != no_index) {
            exporter_.out.copy(exporter_.source->objects, kept);
        } else {
            Values matrix;
            put_matrix(matrix.reals, rest_.local[node]);
            exporter_.out.add(Meaning::frame_matrix, std::move(matrix));
        }
        exporter_.carry_children(scene_.nodes[node].origin, Meaning::frame,
                                 {Meaning::frame, Meaning::frame_matrix, Meaning::mesh});
    }

    // Each instance is a copy, because Assimp and others follow no reference to a mesh.
    void write_meshes(Index node) {
        for (const Index mesh : scene_.nodes[node].meshes) {
            Index& first_object = exporter_.mesh_objects[mesh];
            first_object = std::min(first_object, count_of(exporter_.out.objects()));
            export_mesh(exporter_, materials_, {node, mesh},
                        prepared_[mesh] ? *prepared_[mesh] : scene_.meshes[mesh],
                        is_mirrored(scene_, {node, mesh}, rest_));
        }
    }

    Exporter& exporter_;
    const Scene& scene_;
    Pose rest_;
    MaterialPlacer materials_;
    std::vector<std::optional<Mesh>> prepared_;
};

}  // namespace

std::vector<std::optional<Mesh>> export_model(Exporter& exporter) {
    if (exporter.source) exporter.repeated_frames = repeated_frames(exporter.scene);
    exporter.was_mirrored = mirrored_meshes(exporter.changes.as_read);
    name_nodes(exporter);
    return FrameExporter(exporter).write();
}

}  // namespace rigmill::x
