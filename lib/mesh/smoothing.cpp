#include "lib/mesh/smoothing.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include <glm/geometric.hpp>

#include "lib/mesh/gather.h"
#include "lib/mesh/normals.h"
#include "lib/scene/faces.h"

namespace rigmill {
namespace {

bool point_alike(const Vec3& a, const Vec3& b) {
    return dot(unit_or(a, Vec3(0)), unit_or(b, Vec3(0))) > 0.9998f;  // About one degree.
}

struct SmoothingEdge {
    std::pair<Index, Index> places;  ///< The lower first.
    Index from;                      ///< The corner at the lower place.
    Index to;
};

// For each face, the first face of the patch that it reaches across edges without a crease.
std::vector<Index> smooth_patches(const Mesh& mesh, const std::vector<Index>& places) {
    std::vector<SmoothingEdge> edges;
    for (Index c = 0; c < count_of(places); ++c) {
        Index from = c;
        Index to = c % 3 == 2 ? c - 2 : c + 1;
        if (places[from] > places[to]) std::swap(from, to);
        edges.push_back({{places[from], places[to]}, from, to});
    }
    std::ranges::stable_sort(edges, {}, &SmoothingEdge::places);

    std::vector<Index> patches(mesh.face_sizes.size());
    std::iota(patches.begin(), patches.end(), Index{0});
    const auto patch_of = [&](Index face) {
        while (patches[face] != face) face = patches[face] = patches[patches[face]];
        return face;
    };
    const auto agree = [&](Index a, Index b) {
        return point_alike(mesh.value_at(mesh.normals, a), mesh.value_at(mesh.normals, b));
    };
    constexpr std::size_t most_faces_at_an_edge = 4;  // As in a surface with two sides.
    for (std::size_t i = 1; i < edges.size(); ++i) {
        for (std::size_t back = 1; back <= i && back < most_faces_at_an_edge; ++back) {
            const SmoothingEdge& a = edges[i - back];
            const SmoothingEdge& b = edges[i];
            if (a.places != b.places || !agree(a.from, b.from) || !agree(a.to, b.to)) continue;
            const Index one = patch_of(a.from / 3);
            const Index other = patch_of(b.from / 3);
            patches[std::max(one, other)] = std::min(one, other);
        }
    }
    for (Index face = 0; face < count_of(patches); ++face) patches[face] = patch_of(face);
    return patches;
}

bool is_shaded_flat(const Mesh& mesh, Index face) {
    const Vec3 normal = area_vector(mesh.positions, std::span(mesh.corners).subspan(face * 3, 3));
    for (Index c = face * 3; c < face * 3 + 3; ++c)
        if (!point_alike(mesh.value_at(mesh.normals, c), normal)) return false;
    return true;
}

}  // namespace

std::vector<Index> smoothing_groups_for(const Mesh& triangles) {
    if (!triangles.smoothing_groups.empty()) return triangles.smoothing_groups;
    std::vector<Index> masks(triangles.face_sizes.size(), triangles.normals.empty() ? 1 : 0);
    if (triangles.normals.empty()) return masks;

    const std::vector<Index> places = places_of_corners(triangles);
    const IndexGroups patches(smooth_patches(triangles, places), masks.size());

    // Each curved patch takes the first bit that no patch touching it has.
    std::vector<Index> bits_at(triangles.positions.size());
    for (Index patch = 0; patch < count_of(masks); ++patch) {
        const std::span<const Index> faces = patches[patch];
        if (std::ranges::all_of(faces, [&](Index f) { return is_shaded_flat(triangles, f); }))
            continue;
        Index taken = 0;
        for (const Index face : faces)
            for (Index c = face * 3; c < face * 3 + 3; ++c) taken |= bits_at[places[c]];
        const Index bit = Index{1} << std::countr_one(taken) % 32;
        for (const Index face : faces) {
            masks[face] = bit;
            for (Index c = face * 3; c < face * 3 + 3; ++c) bits_at[places[c]] |= bit;
        }
    }
    return masks;
}

}  // namespace rigmill
