#include "lib/compare/surfaces.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/anim/deform.h"
#include "lib/compare/warped_polygons.h"
#include "lib/mesh/nearest.h"
#include "lib/mesh/triangulate.h"

namespace rigmill {
namespace {

struct SurfaceTriangle {
    Vec3 normal;
    float height;  ///< The least; below the error in the vertices, its facing means nothing.
    Index look;
    std::optional<std::array<Vec2, 3>> uvs;
};

struct Surface {
    const std::vector<Look>& looks;
    std::vector<SurfaceTriangle> triangles;
    std::vector<Vec3> corners;
    std::vector<Vec3> colours;  ///< Parallel to `corners`; negative where a mesh has none.
    std::vector<Vec3> centres;
    WarpedPolygons warped;
    bool has_polygons = false;
    double area = 0;
    double edge_length = 0;

    Surface(const Scene& scene, const Pose& pose, const std::vector<Look>& its_looks)
        : looks(its_looks) {
        for (const MeshInstance instance : mesh_instances(scene))
            add(posed_mesh(scene, instance, pose));
    }

    std::span<const Vec3> corners_of(Index triangle) const {
        return std::span(corners).subspan(std::size_t{3} * triangle, 3);
    }

    void add(const Mesh& mesh) {
        has_polygons =
            has_polygons || std::ranges::any_of(mesh.face_sizes, [](Index n) { return n > 3; });
        const Triangulation cut = triangulation_of(mesh);
        warped.add(mesh, cut);
        for (std::size_t i = 0; i < cut.faces.size(); ++i) {
            const Index look = std::min(mesh.material_of(cut.faces[i]), count_of(looks) - 1);
            const TextureMap& map = looks[look].placement;
            const Index set = map.uv_set < mesh.uv_sets.size() ? map.uv_set : 0;
            std::array<Vec3, 3> p{};
            std::optional<std::array<Vec2, 3>> uvs;
            if (!mesh.uv_sets.empty()) uvs.emplace();
            for (std::size_t k = 0; k < 3; ++k) {
                const Index corner = cut.corners[3 * i + k];
                p[k] = corners.emplace_back(mesh.positions[mesh.corners[corner]]);
                if (uvs) (*uvs)[k] = placed_uv(map, mesh.value_at(mesh.uv_sets[set], corner));
                colours.push_back(
                    mesh.colours.empty()
                        ? Vec3(-1)
                        : glm::clamp(Vec3(mesh.value_at(mesh.colours, corner)), 0.0f, 1.0f));
            }
            const Vec3 twice_area = glm::cross(p[1] - p[0], p[2] - p[0]);
            const float longest = std::max(
                {glm::distance(p[0], p[1]), glm::distance(p[1], p[2]), glm::distance(p[2], p[0])});
            triangles.push_back({unit_or(twice_area, Vec3(0)),
                                 longest > 0 ? glm::length(twice_area) / longest : 0, look, uvs});
            centres.push_back((p[0] + p[1] + p[2]) / 3.0f);
            area += glm::length(twice_area) / 2;
            edge_length += longest;
        }
    }
};

bool same_uv(const Vec2& a, const Vec2& b) {
    // Some formats round to texels, and whole repeats look alike.
    constexpr float margin = 1.0f / 60;
    const Vec2 apart = a - b;
    return glm::length(apart - glm::round(apart)) <= margin;
}

/// A map that was dropped took along its say in where the UVs lead.
bool lost_its_placement(const Look& a, const Look& b) {
    return a.base.exists != b.base.exists && !same_placement(a.placement, b.placement);
}

/// For each kind of finding, the first place where it was made.
struct Mismatches {
    std::optional<Vec3> face;
    std::optional<Vec3> facing;
    std::optional<Vec3> uv;
    std::optional<Vec3> colour;
};

/// The comparer, and whether the search goes from the second model to the first.
struct DirectedLooks {
    LookComparer& comparer;
    bool is_reversed;

    LookComparer::Pair pair(Index from, Index to) const {
        return is_reversed ? LookComparer::Pair{to, from} : LookComparer::Pair{from, to};
    }
};

/// Several materials may meet at a corner, so the one that is most alike counts.
void compare_looks_at(Index corner, const Surface& from, const Surface& to,
                      const NearestPoints& corners, float radius, DirectedLooks looks) {
    const Vec3& centre = from.centres[corner / 3];
    std::optional<std::tuple<LookComparer::Verdict, float, LookComparer::Pair>> best;
    const bool is_alike = corners.any_within(from.corners[corner], radius, [&](Index i) {
        const auto pair = looks.pair(from.triangles[corner / 3].look, to.triangles[i / 3].look);
        const std::tuple found{looks.comparer.verdict(pair), distance(centre, to.centres[i / 3]),
                               pair};
        if (!best || found < *best) best = found;
        return std::get<0>(found) == LookComparer::Verdict::alike;
    });
    if (!is_alike && best) looks.comparer.record(std::get<2>(*best));
}

/// Goes by corners, so that two ways to cut up a polygon agree.
void find_mismatches(const Surface& from, const Surface& to, float radius, Mismatches& found,
                     DirectedLooks looks) {
    const NearestPoints corners(to.corners);
    const bool same_cuts = !from.has_polygons && !to.has_polygons;
    const NearestPoints centres(same_cuts ? to.centres : std::span<const Vec3>());
    for (Index corner = 0; corner < count_of(from.corners); ++corner) {
        const SurfaceTriangle& own = from.triangles[corner / 3];
        if (own.height <= 4 * radius) continue;
        const auto check = [&](std::optional<Vec3>& place,
                               const std::function<bool(Index)>& agrees) {
            if (!place && !corners.any_within(from.corners[corner], radius, agrees))
                place = from.corners[corner];
        };
        check(found.facing, [&](Index i) {
            return glm::dot(own.normal, to.triangles[i / 3].normal) > 0.5f ||
                   from.warped.could_give(corner / 3, to.corners_of(i / 3), radius) ||
                   to.warped.could_give(i / 3, from.corners_of(corner / 3), radius);
        });
        check(found.colour, [&](Index i) {
            const Vec3& colour = from.colours[corner];
            return colour.r < 0 || to.colours[i].r < 0 || distance(colour, to.colours[i]) < 0.01f;
        });
        compare_looks_at(corner, from, to, corners, radius, looks);
        check(found.uv, [&](Index i) {
            const auto& uvs = to.triangles[i / 3].uvs;
            const Look& look = from.looks[own.look];
            if (!own.uvs || (!uvs && !look.base.exists)) return true;
            if (lost_its_placement(look, to.looks[to.triangles[i / 3].look])) return true;
            // Without UVs a texture is looked up at (0, 0).
            return same_uv((*own.uvs)[corner % 3], uvs ? (*uvs)[i % 3] : Vec2(0));
        });
        const Vec3& centre = from.centres[corner / 3];
        if (same_cuts && corner % 3 == 0 && !found.face &&
            centres.nearest(centre).distance > radius)
            found.face = centre;
    }
}

}  // namespace

void compare_surfaces(const Scene& a, const Pose& pose_a, const Scene& b, const Pose& pose_b,
                      float distance, const SceneLooks& looks, Comparison& result) {
    const Surface first(a, pose_a, looks.first);
    const Surface second(b, pose_b, looks.second);
    float furthest_out = 0;
    for (const Vec3& corner : first.corners)
        furthest_out = std::max(furthest_out, glm::length(corner));
    // Vertices that nearly coincide may have swapped partners, and floats round.
    const float radius =
        std::max(std::min(3 * distance, result.tolerance), distance) + 1e-6f * furthest_out;

    Mismatches found;
    LookComparer comparer(looks);
    find_mismatches(first, second, radius, found, {comparer, false});
    find_mismatches(second, first, radius, found, {comparer, true});
    const auto report = [](std::vector<Difference>& findings, const char* kind, const char* what,
                           const std::optional<Vec3>& at) {
        if (at)
            findings.push_back(
                {kind, fmt::format("{} at ({:.4g}, {:.4g}, {:.4g})", what, at->x, at->y, at->z)});
    };
    report(result.differences, "faces", "only one model has a triangle", found.face);
    report(result.differences, "faces", "the surfaces face different ways", found.facing);
    report(result.differences, "uvs", "the texture coordinates differ", found.uv);
    report(result.differences, "materials", "the vertex colours differ", found.colour);
    comparer.report(result);

    const double margin = 2 * radius * first.edge_length + 1e-3 * first.area +
                          first.warped.area_leeway() + second.warped.area_leeway();
    if (!found.face && std::abs(first.area - second.area) > margin)
        result.differences.push_back(
            {"faces",
             fmt::format("the surface area is {:.6g} in the first model and {:.6g} in the second",
                         first.area, second.area)});
}

}  // namespace rigmill
