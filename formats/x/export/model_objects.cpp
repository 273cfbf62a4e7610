#include <algorithm>

#include "formats/x/export/parts.h"
#include "formats/x/space.h"
#include "lib/anim/deform.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::x {
namespace {

bool needs_default_material(const Mesh& mesh) {
    const auto bare = static_cast<std::size_t>(std::ranges::count(mesh.face_materials, no_index));
    return bare > 0 && bare < mesh.face_materials.size();
}

void export_materials(Exporter& exporter) {
    for (const Material& material : exporter.scene.materials) {
        exporter.material_names.push_back(
            exporter.claim_name(exporter.names, material.name, "material", false));
        export_material(exporter, material, exporter.material_names.back());
    }
    if (std::ranges::any_of(exporter.scene.meshes, needs_default_material)) {
        exporter.default_material_name = exporter.names.claim("default");
        export_material(exporter, {}, exporter.default_material_name);
    }
}

}  // namespace

std::vector<std::optional<Mesh>> export_model(Exporter& exporter) {
    const Scene& scene = exporter.scene;
    for (const Node& node : scene.nodes)
        exporter.node_names.push_back(
            exporter.claim_name(exporter.names, node.name, "frame", true));
    export_materials(exporter);

    std::vector<std::optional<Mesh>> prepared;
    for (const Mesh& mesh : scene.meshes) prepared.push_back(prepared_mesh(exporter, mesh));
    const Pose rest = rest_pose(scene);
    const auto open_frame = [&](Index node) {
        exporter.out.open(Meaning::frame, exporter.node_names[node]);
        Values matrix;
        put_matrix(matrix.reals, rest.local[node]);
        exporter.out.add(Meaning::frame_matrix, std::move(matrix));
        exporter.carry_children(scene.nodes[node].origin, Meaning::frame,
                                {Meaning::frame, Meaning::frame_matrix, Meaning::mesh});
        // Each instance is a copy, because Assimp and others follow no reference from a frame.
        for (const Index mesh : scene.nodes[node].meshes) {
            Index& first_object = exporter.mesh_objects[mesh];
            first_object = std::min(first_object, count_of(exporter.out.objects()));
            export_mesh(exporter, prepared[mesh] ? *prepared[mesh] : scene.meshes[mesh], node,
                        is_mirrored(scene, {node, mesh}, rest));
        }
    };

    // Depth first; no_index on the stack closes a frame.
    const std::vector<std::vector<Index>> children = children_of_nodes(scene);
    std::vector<Index> pending;
    for (Index node = count_of(scene.nodes); node-- > 0;)
        if (scene.nodes[node].parent == no_index) pending.push_back(node);
    while (!pending.empty()) {
        const Index node = std::exchange(pending.back(), no_index);
        if (node == no_index) {
            pending.pop_back();
            exporter.out.close();
        } else {
            open_frame(node);
            pending.insert(pending.end(), children[node].rbegin(), children[node].rend());
        }
    }
    return prepared;
}

}  // namespace rigmill::x
