#include "formats/ms3d/geometry.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>

#include <fmt/core.h>

#include "lib/anim/deform.h"
#include "lib/mesh/normals.h"
#include "lib/mesh/partition.h"
#include "lib/mesh/smoothing.h"
#include "lib/mesh/triangulate.h"
#include "lib/mesh/vertices.h"
#include "lib/scene/faces.h"

namespace rigmill::ms3d {
namespace {

constexpr std::size_t most_with_signed_indices = 32768;
constexpr std::size_t most_groups = 255;

void check_record_count(std::size_t count, std::string_view what) {
    if (count <= most_records) return;
    throw Error(
        "format-limit", {},
        fmt::format("the model has more than the {} {} that MS3D holds", most_records, what),
        "a format such as .x, .glb or .3ds holds more");
}

// Four at most, the strongest first, in hundredths that add up to 100. None if nothing moves it.
struct JointWeights {
    std::array<std::uint8_t, 4> joints{none, none, none, none};
    std::array<std::uint8_t, 4> hundredths{};

    bool operator==(const JointWeights&) const = default;
};

class GeometryBuilder {
public:
    GeometryBuilder(Document& document, const WriteJob& job, const Skeleton& skeleton,
                    const MaterialTable& materials)
        : document_(document), job_(job), skeleton_(skeleton), materials_(materials) {}

    std::vector<Index> build(const Pose& pose) {
        const Scene& scene = job_.scene;
        const std::vector<MeshInstance> instances = mesh_instances(scene);
        std::size_t groups = 0;
        std::size_t vertices = 0;
        for (const MeshInstance instance : instances) {
            const Mesh& mesh = scene.meshes[instance.mesh];
            groups += faces_by_material(mesh).size();
            vertices += mesh.positions.size();
        }
        welds_ = vertices > most_with_signed_indices;
        merges_ = groups > most_groups;
        if (merges_)
            job_.dropped(
                "the division into meshes",
                fmt::format("MS3D holds {} groups, so each material has one", most_groups));
        for (const MeshInstance instance : instances) add_instance(instance, pose);

        if (std::max(document_.vertices.size(), document_.triangles.size()) >
            most_with_signed_indices)
            job_.diagnostics.warn("format-limit", {},
                                  "some readers of MS3D, such as Assimp 5.2, refuse more than "
                                  "32768 vertices or triangles");
        document_.extensions.extras = std::move(extras_);
        if (worst_rounding_ > 1e-4f)
            job_.diagnostics.note(
                "quantised", {},
                fmt::format("rounded weights to hundredths, by up to {:.2g}", worst_rounding_));
        return std::move(sources_);
    }

private:
    JointWeights rounded(const Influences& influences, const Mesh& mesh, Index vertex) {
        JointWeights result;
        std::size_t used = 0;
        float sum = 0;
        long given = 0;
        for (Index slot = 0; slot < influences.per_vertex; ++slot) {
            const std::size_t at = std::size_t{vertex} * influences.per_vertex + slot;
            // Rounding the running sum makes the parts add up exactly.
            const long share = std::lround((sum += influences.weights[at]) * 100) - given;
            worst_rounding_ = std::max(worst_rounding_, std::abs(static_cast<float>(share) / 100 -
                                                                 influences.weights[at]));
            if (share <= 0) continue;
            given += share;
            result.joints[used] = skeleton_.joint_of_node[mesh.bones[influences.bones[at]].node];
            result.hundredths[used++] = static_cast<std::uint8_t>(share);
        }
        return result;
    }

    std::vector<JointWeights> weights_of(MeshInstance instance) {
        const Mesh& mesh = job_.scene.meshes[instance.mesh];
        const Influences influences = strongest_influences(mesh, 4);
        if (influences.vertices_cut > 0)
            job_.dropped("the weakest weights of some vertices", "MS3D holds four for each");
        std::vector<JointWeights> all;
        for (Index v = 0; v < count_of(mesh.positions); ++v) {
            JointWeights& weights = all.emplace_back(rounded(influences, mesh, v));
            if (weights.hundredths[0] > 0) continue;
            weights.joints[0] = skeleton_.joint_of_node[instance.node];
            weights.hundredths[0] = weights.joints[0] == none ? 0 : 100;
        }
        return all;
    }

    // The document's vertex for each position that a triangle uses.
    std::vector<std::uint16_t> add_vertices(const Mesh& mesh,
                                            const std::vector<JointWeights>& weights) {
        std::vector<Index> twins(mesh.positions.size());
        std::iota(twins.begin(), twins.end(), Index{0});
        if (welds_) twins = first_equal_positions(mesh.positions);
        for (Index v = 0; v < count_of(twins); ++v)
            if (weights[twins[v]] != weights[v]) twins[v] = v;
        std::vector<bool> used(twins.size());
        for (const Index corner : mesh.corners) used[twins[corner]] = true;

        std::vector<std::uint16_t> numbers(twins.size());
        for (Index v = 0; v < count_of(twins); ++v) {
            numbers[v] = numbers[twins[v]];
            if (!used[v]) continue;
            const auto [j, w] = weights[v];
            numbers[v] = static_cast<std::uint16_t>(
                append(document_.vertices, {.position = mesh.positions[v], .joint = j[0]}));
            extras_.vertices.push_back({{j[1], j[2], j[3]}, {w[0], w[1], w[2]}});
        }
        check_record_count(document_.vertices.size(), "vertices");
        return numbers;
    }

    Index group_for(MeshInstance instance, Index material) {
        const std::uint8_t number = material == no_index ? none : materials_.numbers[material];
        if (merges_) {
            const auto [entry, is_new] = merged_.try_emplace(number, count_of(sources_));
            if (!is_new) return entry->second;
        }
        const std::string& mesh_name = job_.scene.meshes[instance.mesh].name;
        const std::string& name =
            mesh_name.empty() ? job_.scene.nodes[instance.node].name : mesh_name;
        document_.groups.push_back(
            {.name = Name::of(name.empty() ? "group" : name), .material = number});
        return append(sources_, instance.mesh);
    }

    void add_instance(MeshInstance instance, const Pose& pose) {
        Mesh mesh = posed_mesh(job_.scene, instance, pose);
        triangulate(mesh);
        if (mesh.normals.empty()) mesh.normals = computed_normals(mesh);
        const std::vector<Index> masks = smoothing_groups_for(mesh);
        const std::vector<std::uint16_t> numbers = add_vertices(mesh, weights_of(instance));

        for (const std::vector<Index>& faces : faces_by_material(mesh)) {
            const Index group = group_for(instance, mesh.material_of(faces.front()));
            for (const Index face : faces) {
                Triangle triangle = triangle_of(mesh, face, numbers);
                triangle.group = static_cast<std::uint8_t>(group);
                if (masks[face] != 0)
                    triangle.smoothing_group =
                        static_cast<std::uint8_t>(std::countr_zero(masks[face]) + 1);
                document_.groups[group].triangles.push_back(
                    static_cast<std::uint16_t>(append(document_.triangles, triangle)));
            }
        }
    }

    Triangle triangle_of(const Mesh& mesh, Index face, const std::vector<std::uint16_t>& numbers) {
        Triangle triangle;
        for (int c = 0; c < 3; ++c) {
            const Index corner = face * 3 + c;
            triangle.vertices[c] = numbers[mesh.corners[corner]];
            triangle.normals[c] = mesh.value_at(mesh.normals, corner);
            const Vec2 uv = mesh.uv_sets.empty() ? Vec2(0) : mesh.value_at(mesh.uv_sets[0], corner);
            triangle.s[c] = uv.x;
            triangle.t[c] = uv.y;
            std::uint8_t& references = document_.vertices[triangle.vertices[c]].references;
            if (references < 0xFF) ++references;
        }
        return triangle;
    }

    Document& document_;
    const WriteJob& job_;
    const Skeleton& skeleton_;
    const MaterialTable& materials_;
    bool welds_ = false;   ///< Vertices that differ only in normal or UV must become one.
    bool merges_ = false;  ///< Meshes must share groups.
    std::map<std::uint8_t, Index> merged_;
    std::vector<Index> sources_;
    VertexExtras extras_;
    float worst_rounding_ = 0;
};

}  // namespace

void check_triangle_count(const Scene& scene) {
    std::size_t triangles = 0;
    for (const MeshInstance instance : mesh_instances(scene))
        check_record_count(triangles += triangle_count(scene.meshes[instance.mesh]), "triangles");
}

std::vector<Index> add_geometry(Document& document, const WriteJob& job, const Pose& pose,
                                const Skeleton& skeleton, const MaterialTable& materials) {
    return GeometryBuilder(document, job, skeleton, materials).build(pose);
}

}  // namespace rigmill::ms3d
