#include "lib/physics/cloth/fabric.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "lib/mesh/gather.h"
#include "lib/mesh/triangulate.h"
#include "lib/scene/bounds.h"

namespace rigmill::physics::cloth {
namespace {

/// For each position, the first that is within `tolerance`. The two sides of a seam are often
/// computed apart, and differ in their last digits.
std::vector<Index> first_near_positions(std::span<const Vec3> positions, double tolerance) {
    // No grid of vertices lines up with this direction, so few fall within reach along it.
    const Vector skew = normalize(Vector(1, 1.4142135, 2.7182818));
    std::multimap<double, Index> firsts;
    std::vector<Index> first(positions.size());
    for (Index i = 0; i < count_of(positions); ++i) {
        const double along = dot(Vector(positions[i]), skew);
        const auto end = firsts.upper_bound(along + tolerance);
        const auto same = std::find_if(firsts.lower_bound(along - tolerance), end, [&](auto other) {
            return distance(Vector(positions[other.second]), Vector(positions[i])) <= tolerance;
        });
        first[i] = same != end ? same->second : firsts.emplace(along, i)->second;
    }
    return first;
}

void add_triangles(Fabric& fabric, const Mesh& mesh) {
    const std::vector<Index> corners = triangulation_of(mesh).corners;
    std::set<Triangle> known;
    for (std::size_t i = 0; i < corners.size(); i += 3) {
        const auto point = [&](std::size_t c) { return fabric.point_of[mesh.corners[corners[c]]]; };
        const Triangle triangle{point(i), point(i + 1), point(i + 2)};
        Triangle sorted = triangle;
        std::ranges::sort(sorted);
        if (sorted[0] != sorted[1] && sorted[1] != sorted[2] && known.insert(sorted).second)
            fabric.triangles.push_back(triangle);
    }
}

void add_edges_and_hinges(Fabric& fabric, const Mesh& mesh) {
    std::map<Edge, Index> far_corner_of;
    const auto add = [&](Index a, Index b, Index corner) {
        const Edge edge{std::min(a, b), std::max(a, b)};
        const auto [known, is_new] = far_corner_of.emplace(edge, corner);
        if (is_new && a != b) fabric.edges.push_back(edge);
        if (!is_new && corner != no_index) fabric.hinges.push_back({a, b, known->second, corner});
    };
    for (const auto [a, b, c] : fabric.triangles) {
        add(a, b, c);
        add(b, c, a);
        add(c, a, b);
    }
    for_each_face(mesh, [&](Index /*face*/, Index first, Index size) {
        if (size == 2)
            add(fabric.point_of[mesh.corners[first]], fabric.point_of[mesh.corners[first + 1]],
                no_index);
    });
}

/// For each point, one that stands for all that it is connected to.
std::vector<Index> pieces_of(const Fabric& fabric) {
    std::vector<Index> piece(fabric.rest.size());
    std::iota(piece.begin(), piece.end(), Index{0});
    const auto root = [&](Index point) {
        while (piece[point] != point) point = piece[point] = piece[piece[point]];
        return point;
    };
    for (const auto [a, b] : fabric.edges) {
        const Index joined = root(a);
        piece[root(b)] = joined;
    }
    for (Index point = 0; point < count_of(piece); ++point) piece[point] = root(point);
    return piece;
}

/// Whether each edge is passed as often one way as the other.
bool is_closed(const std::vector<Triangle>& triangles) {
    std::vector<Edge> forth;
    std::vector<Edge> back;
    for (const Triangle& triangle : triangles) {
        for (std::size_t i = 0; i < 3; ++i) {
            forth.push_back({triangle[i], triangle[(i + 1) % 3]});
            back.push_back({triangle[(i + 1) % 3], triangle[i]});
        }
    }
    std::ranges::sort(forth);
    std::ranges::sort(back);
    return forth == back;
}

}  // namespace

Places Fabric::places_from(std::span<const Vec3> positions) const {
    Places places;
    places.reserve(vertex_of.size());
    for (const Index vertex : vertex_of) places.emplace_back(positions[vertex]);
    return places;
}

Fabric fabric_of(const Mesh& mesh, std::span<const Vec3> positions) {
    Fabric fabric{.size = longest_side_of(box_around(positions))};

    const std::vector<Index> first = first_near_positions(positions, 1e-5 * fabric.size);
    fabric.point_of.reserve(first.size());
    for (Index i = 0; i < count_of(first); ++i)
        fabric.point_of.push_back(first[i] == i ? append(fabric.vertex_of, i)
                                                : fabric.point_of[first[i]]);
    fabric.rest = fabric.places_from(positions);
    add_triangles(fabric, mesh);
    add_edges_and_hinges(fabric, mesh);
    return fabric;
}

std::vector<double> areas_of_points(const Fabric& fabric) {
    std::vector<double> areas(fabric.rest.size());
    for (const Triangle& triangle : fabric.triangles)
        for (const Index point : triangle)
            areas[point] += length(area_vector(triangle, fabric.rest)) / 6;
    return areas;
}

std::vector<Vector> normals_of_points(const Fabric& fabric, const Places& places) {
    std::vector<Vector> normals(places.size(), Vector(0));
    for (const Triangle& triangle : fabric.triangles) {
        const Vector area = area_vector(triangle, places);
        for (const Index point : triangle) normals[point] += area;
    }
    for (Vector& normal : normals) normal = direction_or(normal, Vector(0));
    return normals;
}

std::vector<std::vector<Triangle>> closed_shells(const Fabric& fabric) {
    const std::vector<Index> piece = pieces_of(fabric);
    std::vector<std::vector<Triangle>> shells(piece.size());
    for (const Triangle& triangle : fabric.triangles)
        shells[piece[triangle[0]]].push_back(triangle);
    std::erase_if(shells, [](const auto& shell) { return shell.empty() || !is_closed(shell); });
    return shells;
}

std::vector<Way> ways_to(const Fabric& fabric, std::span<const Index> sources) {
    std::vector<Index> ends;
    for (const Edge& edge : fabric.edges) ends.insert(ends.end(), edge.begin(), edge.end());
    const IndexGroups ends_at(ends, fabric.rest.size());

    // Dijkstra's algorithm.
    std::vector<Way> ways(fabric.rest.size());
    std::set<std::pair<double, Index>> frontier;
    for (const Index source : sources) {
        ways[source].source = source;
        frontier.emplace(0, source);
    }
    while (!frontier.empty()) {
        const Index point = frontier.extract(frontier.begin()).value().second;
        for (const Index end : ends_at[point]) {
            const Index next = ends[end ^ 1];
            const double way = ways[point].length + distance(fabric.rest[point], fabric.rest[next]);
            if (ways[next].source != no_index && ways[next].length <= way) continue;
            frontier.erase({ways[next].length, next});
            frontier.emplace(way, next);
            ways[next] = {ways[point].source, way};
        }
    }
    return ways;
}

}  // namespace rigmill::physics::cloth
