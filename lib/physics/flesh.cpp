#include "lib/physics/flesh.h"

#include <algorithm>
#include <array>
#include <set>

#include "lib/anim/deform.h"
#include "lib/scene/bone_weights.h"
#include "lib/scene/measures.h"

namespace rigmill::physics {
namespace {

void add_patch(Flesh& flesh, const Vector& place, double area) {
    flesh.area += area;
    flesh.sum += place * area;
    flesh.squares += outerProduct(place, place * area);
}

/// For each position, the flesh that it belongs to.
std::vector<Flesh*> owners_of(const Mesh& mesh, Index holder, FleshOfNodes& flesh) {
    std::vector<Flesh*> owners(mesh.positions.size(), &flesh.held[holder]);
    std::vector<float> strongest(mesh.positions.size());
    for_each_weight(mesh, [&](Index bone, Index vertex, float weight) {
        if (weight <= strongest[vertex]) return;
        strongest[vertex] = weight;
        owners[vertex] = &flesh.skin[mesh.bones[bone].node];
    });
    return owners;
}

/// Jacobi's method: turns a symmetric matrix until it is diagonal, and returns the axes.
Matrix diagonalise(Matrix& spread) {
    constexpr int turns = 24;
    Matrix axes(1);
    for (int i = 0; i < turns; ++i) {
        const int p = i % 3;
        const int q = (i + 1) % 3;
        if (std::abs(spread[p][q]) <= 1e-12 * (std::abs(spread[p][p]) + std::abs(spread[q][q])))
            continue;
        const double ratio = (spread[q][q] - spread[p][p]) / (2 * spread[p][q]);
        const double slope =
            (ratio < 0 ? -1 : 1) / (std::abs(ratio) + std::sqrt(ratio * ratio + 1));
        Matrix turn(1);
        turn[p][p] = turn[q][q] = 1 / std::sqrt(slope * slope + 1);
        turn[q][p] = slope * turn[p][p];
        turn[p][q] = -turn[q][p];
        spread = transpose(turn) * spread * turn;
        axes = axes * turn;
    }
    return axes;
}

}  // namespace

void Flesh::add(const Flesh& other) {
    area += other.area;
    sum += other.sum;
    squares += other.squares;
    vertices.insert(vertices.end(), other.vertices.begin(), other.vertices.end());
}

FleshOfNodes flesh_in(const Scene& scene, const Pose& pose, Index left_out_mesh) {
    FleshOfNodes flesh{std::vector<Flesh>(scene.nodes.size()),
                       std::vector<Flesh>(scene.nodes.size())};
    for (const MeshInstance instance : mesh_instances(scene)) {
        if (instance.mesh == left_out_mesh) continue;
        const Mesh& mesh = scene.meshes[instance.mesh];
        const std::vector<Vec3> places = posed_positions(scene, instance, pose);
        const std::vector<Flesh*> owners = owners_of(mesh, instance.node, flesh);
        std::vector<bool> is_drawn(places.size());
        const auto add_triangle = [&](const std::array<Index, 3>& corners) {
            const Matrix at(places[corners[0]], places[corners[1]], places[corners[2]]);
            const double area = length(cross(at[1] - at[0], at[2] - at[0])) / 2;
            const Vector middle = (at[0] + at[1] + at[2]) / 3.0;
            // These shares give a triangle's second moments exactly.
            for (const Index corner : corners) {
                add_patch(*owners[corner], places[corner], area / 12);
                add_patch(*owners[corner], middle, area / 4);
                is_drawn[corner] = true;
            }
        };
        for_each_face(mesh, [&](Index, Index first, Index size) {
            for (Index i = first + 2; i < first + size; ++i)
                add_triangle({mesh.corners[first], mesh.corners[i - 1], mesh.corners[i]});
        });
        for (std::size_t v = 0; v < places.size(); ++v)
            if (is_drawn[v]) owners[v]->vertices.emplace_back(places[v]);
    }
    return flesh;
}

Block block_of(const Flesh& flesh, double least_half) {
    const Vector centre = flesh.centre();
    Matrix spread = flesh.squares / flesh.area - outerProduct(centre, centre);
    const Matrix axes = diagonalise(spread);
    std::array<int, 3> order{0, 1, 2};
    std::ranges::stable_sort(order, std::greater(), [&](int i) { return spread[i][i]; });

    const Matrix sorted(axes[order[0]], axes[order[1]], cross(axes[order[0]], axes[order[1]]));
    Block block{centre, normalize(quat_cast(sorted))};
    // A tube's variance is half its radius squared across it, and a third of its half length
    // squared along it. This fits both, and is within a fifth for a ball or a cube.
    const double thinnest = spread[order[2]][order[2]];
    for (int i = 0; i < 3; ++i)
        block.half[i] =
            std::sqrt(std::max(3 * spread[order[i]][order[i]] - thinnest, least_half * least_half));
    return block;
}

std::vector<Shape> capsules_in(const Block& block) {
    const double width = block.half.y / block.half.z;
    const int count = width < 1.3 ? 1 : width < 2.4 ? 2 : 3;
    const double radius = count == 1 ? (block.half.y + block.half.z) / 2 : block.half.z;
    const Vector along = block.turn * Vector(std::max(0.0, block.half.x - radius), 0, 0);
    const Vector aside = block.turn * Vector(0, block.half.y - radius, 0);
    std::vector<Shape> capsules;
    capsules.reserve(count);
    for (int i = 0; i < count; ++i) {
        const Vector middle = block.centre + aside * (count == 1 ? 0 : 2.0 * i / (count - 1) - 1);
        capsules.push_back({middle - along, middle + along, radius});
    }
    return capsules;
}

std::vector<Vector> outermost(const std::vector<Vector>& vertices, const Block& block) {
    if (vertices.empty()) return {};
    // The directions lead to a grid on a cube, and are squeezed so that a long shape gets as many
    // vertices along its sides as at its ends.
    constexpr int side = 7;
    std::set<Index> chosen;
    for (int i = 0; i < side * side * side; ++i) {
        const Vector cell(glm::ivec3(i % side, i / side % side, i / (side * side)) - side / 2);
        if (largest_part(cell) < (side - 1) / 2.0) continue;
        const Vector direction = block.turn * (cell / block.half);
        Index best = 0;
        double furthest = dot(vertices[0], direction);
        for (Index v = 1; v < count_of(vertices); ++v) {
            const double reach = dot(vertices[v], direction);
            if (reach <= furthest) continue;
            furthest = reach;
            best = v;
        }
        chosen.insert(best);
    }
    std::vector<Vector> points;
    points.reserve(chosen.size());
    for (const Index v : chosen) points.push_back(vertices[v]);
    return points;
}

std::vector<Vector> thinned(const std::vector<Vector>& vertices, double spacing) {
    std::set<std::array<double, 3>> taken;
    std::vector<Vector> points;
    for (const Vector& vertex : vertices) {
        const Vector cell = floor(vertex / spacing);
        if (taken.insert({cell.x, cell.y, cell.z}).second) points.push_back(vertex);
    }
    return points;
}

}  // namespace rigmill::physics
