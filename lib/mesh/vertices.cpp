#include "lib/mesh/vertices.h"

#include <algorithm>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "lib/mesh/remap.h"
#include "lib/scene/bone_weights.h"

namespace rigmill {
namespace {

// Gives a corner a new vertex wherever its value differs from the one that its vertex has so far.
// `sources` grows by the original position of each new vertex.
template <class T>
void split_where_different(const Attribute<T>& attribute, std::vector<Index>& corners,
                           std::vector<Index>& sources) {
    if (attribute.indices.empty()) return;

    // Each vertex heads a chain of its copies. A chain this long is no longer worth searching, and
    // the position where thousands of faces meet goes by index through a table.
    constexpr int longest_search = 16;
    std::vector<Index> value_of(sources.size(), no_index);
    std::vector<Index> next_copy(sources.size(), no_index);
    std::unordered_map<std::uint64_t, Index> crowded;

    const auto add_copy = [&](Index vertex, Index value) {
        value_of.push_back(value);
        next_copy.push_back(no_index);
        return append(sources, sources[vertex]);
    };
    const auto vertex_with = [&](Index vertex, Index value) {
        if (value_of[vertex] == no_index) value_of[vertex] = value;
        Index v = vertex;
        for (int step = 0; step < longest_search; ++step, v = next_copy[v]) {
            if (value_of[v] == value || attribute.values[value_of[v]] == attribute.values[value])
                return v;
            if (next_copy[v] == no_index) {
                const Index copy = add_copy(vertex, value);
                return next_copy[v] = copy;
            }
        }
        const auto [entry, is_new] = crowded.try_emplace(std::uint64_t{vertex} << 32 | value);
        if (is_new) entry->second = add_copy(vertex, value);
        return entry->second;
    };
    for (std::size_t c = 0; c < corners.size(); ++c)
        corners[c] = vertex_with(corners[c], attribute.indices[c]);
}

void insert_influence(Index* bones, float* weights, Index slots, Index bone, float weight) {
    for (Index slot = 0; slot < slots && weight > 0; ++slot) {
        if (weight > weights[slot]) {
            std::swap(weight, weights[slot]);
            std::swap(bone, bones[slot]);
        }
    }
}

// Calls visit(bone, vertex, weight) once for each pair with a pull; repeats within a bone add up.
template <class Visit>
void for_each_pull(const Mesh& mesh, Visit&& visit) {
    std::vector<float> sum(mesh.positions.size());
    for (Index b = 0; b < count_of(mesh.bones); ++b) {
        const Bone& bone = mesh.bones[b];
        for_each_weight(bone, [&](Index vertex, float weight) { sum[vertex] += weight; });
        for (const Index vertex : bone.vertices)
            if (const float weight = std::exchange(sum[vertex], 0.0f); weight > 0)
                visit(b, vertex, weight);
    }
}

}  // namespace

void unify_vertices(Mesh& mesh) {
    bool has_own_indices = false;
    for_each_attribute(mesh, [&](const auto& a) { has_own_indices |= !a.indices.empty(); });
    if (!has_own_indices) return;

    std::vector<Index> sources(mesh.positions.size());
    std::iota(sources.begin(), sources.end(), Index{0});
    if (mesh.targets.empty()) {
        split_where_different(mesh.normals, mesh.corners, sources);
    } else {  // Normals that are equal at rest may part in a target, so go by index alone.
        Attribute<Index> identities{std::vector<Index>(mesh.normals.values.size()),
                                    mesh.normals.indices};
        std::iota(identities.values.begin(), identities.values.end(), Index{0});
        split_where_different(identities, mesh.corners, sources);
    }
    for (const Attribute<Vec2>& uvs : mesh.uv_sets)
        split_where_different(uvs, mesh.corners, sources);
    split_where_different(mesh.colours, mesh.corners, sources);

    // Each vertex now has one value of each attribute: that of its first corner.
    const auto value_per_vertex = [&](const std::vector<Index>& old, std::vector<Index>& now) {
        std::vector<Index> picks(sources.size(), 0);
        for (std::size_t c = old.size(); c-- > 0;) picks[mesh.corners[c]] = old[c];
        now = std::vector<Index>();
        return picks;
    };
    VertexRemapper(mesh).remap(mesh, sources, value_per_vertex);
}

Influences strongest_influences(const Mesh& mesh, Index most) {
    std::vector<Index> pulls(mesh.positions.size());
    for_each_pull(mesh, [&](Index, Index vertex, float) { ++pulls[vertex]; });

    Influences result;
    for (const Index count : pulls) {
        result.per_vertex = std::max(result.per_vertex, std::min(count, most));
        result.vertices_cut += count > most ? 1 : 0;
    }
    const std::size_t slots = result.per_vertex;
    if (slots == 0) return result;

    result.bones.resize(pulls.size() * slots);
    result.weights.resize(pulls.size() * slots);
    for_each_pull(mesh, [&](Index bone, Index vertex, float weight) {
        insert_influence(&result.bones[vertex * slots], &result.weights[vertex * slots],
                         result.per_vertex, bone, weight);
    });
    for (std::size_t first = 0; first < result.weights.size(); first += slots) {
        const std::span<float> weights = std::span(result.weights).subspan(first, slots);
        const float total = std::accumulate(weights.begin(), weights.end(), 0.0f);
        if (total > 0)
            for (float& weight : weights) weight /= total;
    }
    return result;
}

}  // namespace rigmill
