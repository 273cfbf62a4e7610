#include "lib/compare/surfaces.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/anim/deform.h"
#include "lib/compare/pairing.h"
#include "lib/compare/warped_polygons.h"
#include "lib/core/paths.h"
#include "lib/core/text.h"
#include "lib/mesh/nearest.h"
#include "lib/mesh/triangulate.h"

namespace rigmill {
namespace {

struct Look {
    Vec4 colour{1};
    std::string texture;  ///< Without folder and extension, which conversion changes.

    bool is_like(const Look& other) const {
        return texture == other.texture && glm::length(colour - other.colour) < 0.01f;
    }
};

struct SurfaceTriangle {
    Vec3 normal;
    float height;  ///< The least; below the error in the vertices, its facing means nothing.
    Index look;
    std::optional<std::array<Vec2, 3>> uvs;
};

struct Surface {
    std::vector<Look> looks;  ///< Per material, and last for faces without one.
    std::vector<SurfaceTriangle> triangles;
    std::vector<Vec3> corners;
    std::vector<Vec3> centres;
    WarpedPolygons warped;
    bool has_polygons = false;
    double area = 0;
    double edge_length = 0;

    Surface(const Scene& scene, const Pose& pose) {
        for (const Material& material : scene.materials) {
            const TextureMap* map = material.map(TextureMap::Role::diffuse);
            const std::string_view file = map ? base_name(scene.textures[map->texture].name) : "";
            looks.push_back({material.diffuse, to_lower(file.substr(0, file.rfind('.')))});
        }
        looks.emplace_back();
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
            std::array<Vec3, 3> p{};
            std::optional<std::array<Vec2, 3>> uvs;
            if (!mesh.uv_sets.empty()) uvs.emplace();
            for (std::size_t k = 0; k < 3; ++k) {
                p[k] = corners.emplace_back(mesh.positions[mesh.corners[cut.corners[3 * i + k]]]);
                if (uvs) (*uvs)[k] = mesh.value_at(mesh.uv_sets[0], cut.corners[3 * i + k]);
            }
            const Vec3 twice_area = glm::cross(p[1] - p[0], p[2] - p[0]);
            const float longest = std::max(
                {glm::distance(p[0], p[1]), glm::distance(p[1], p[2]), glm::distance(p[2], p[0])});
            triangles.push_back(
                {unit_or(twice_area, Vec3(0)), longest > 0 ? glm::length(twice_area) / longest : 0,
                 std::min(mesh.material_of(cut.faces[i]), count_of(looks) - 1), uvs});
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

/// For each kind of finding, the first place where it was made.
struct Mismatches {
    std::optional<Vec3> face;
    std::optional<Vec3> facing;
    std::optional<Vec3> uv;
    std::optional<Vec3> material;
};

/// Goes by corners, so that two ways to cut up a polygon agree.
void find_mismatches(const Surface& from, const Surface& to, float radius, Mismatches& found) {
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
        check(found.material, [&](Index i) {
            return from.looks[own.look].is_like(to.looks[to.triangles[i / 3].look]);
        });
        check(found.uv, [&](Index i) {
            const auto& uvs = to.triangles[i / 3].uvs;
            if (!own.uvs || (!uvs && from.looks[own.look].texture.empty())) return true;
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
                      float distance, Comparison& result) {
    const Surface first(a, pose_a);
    const Surface second(b, pose_b);
    float furthest_out = 0;
    for (const Vec3& corner : first.corners)
        furthest_out = std::max(furthest_out, glm::length(corner));
    // Vertices that nearly coincide may have swapped partners, and floats round.
    const float radius =
        std::max(std::min(3 * distance, result.tolerance), distance) + 1e-6f * furthest_out;

    Mismatches found;
    find_mismatches(first, second, radius, found);
    find_mismatches(second, first, radius, found);
    const auto report = [](std::vector<Difference>& findings, const char* kind, const char* what,
                           const std::optional<Vec3>& at) {
        if (at)
            findings.push_back(
                {kind, fmt::format("{} at ({:.4g}, {:.4g}, {:.4g})", what, at->x, at->y, at->z)});
    };
    report(result.differences, "faces", "only one model has a triangle", found.face);
    report(result.differences, "faces", "the surfaces face different ways", found.facing);
    report(result.differences, "uvs", "the texture coordinates differ", found.uv);
    report(findings_by_format(a, b, result), "materials", "the colours or textures differ",
           found.material);

    const double margin = 2 * radius * first.edge_length + 1e-3 * first.area +
                          first.warped.area_leeway() + second.warped.area_leeway();
    if (!found.face && std::abs(first.area - second.area) > margin)
        result.differences.push_back(
            {"faces",
             fmt::format("the surface area is {:.6g} in the first model and {:.6g} in the second",
                         first.area, second.area)});
}

}  // namespace rigmill
