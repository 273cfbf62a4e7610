#include "lib/mesh/triangulate.h"

#include <algorithm>
#include <numeric>

#include <glm/geometric.hpp>

#include "lib/mesh/gather.h"
#include "lib/scene/faces.h"

namespace rigmill {
namespace {

// Cuts one polygon into triangles; `ring_` holds the corners that are left.
class PolygonCutter {
public:
    PolygonCutter(const Mesh& mesh, std::vector<Index>& triangles)
        : mesh_(mesh), triangles_(triangles) {}

    void cut(Index first, Index size) {
        // Ear clipping is cubic at worst, and no real concave polygon is larger than this.
        constexpr Index most_corners_to_clip = 1000;
        ring_.resize(size);
        std::iota(ring_.begin(), ring_.end(), first);
        normal_ = area_vector(mesh_.positions, std::span(mesh_.corners).subspan(first, size));
        if (size <= most_corners_to_clip && fan_folds_over()) clip_ears();
        for (std::size_t i = 2; i < ring_.size(); ++i)
            triangles_.insert(triangles_.end(), {ring_[0], ring_[i - 1], ring_[i]});
    }

private:
    const Vec3& point(Index corner) const { return mesh_.positions[mesh_.corners[corner]]; }

    float turn(Index a, Index b, Index c) const {
        return dot(cross(point(b) - point(a), point(c) - point(a)), normal_);
    }

    bool fan_folds_over() const {
        const float noise = 1e-5f * dot(normal_, normal_);
        for (std::size_t i = 2; i < ring_.size(); ++i)
            if (turn(ring_[0], ring_[i - 1], ring_[i]) < -noise) return true;
        return false;
    }

    bool is_ear(Index a, Index b, Index c) const {
        return turn(a, b, c) > 0 && std::ranges::none_of(ring_, [&](Index p) {
                   return point(p) != point(a) && point(p) != point(b) && point(p) != point(c) &&
                          turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && turn(c, a, p) >= 0;
               });
    }

    // Stops early on a polygon that crosses itself; the rest then becomes a fan.
    void clip_ears() {
        std::size_t tip = 0;
        for (std::size_t misses = 0; ring_.size() > 3 && misses < ring_.size();) {
            tip = (tip + 1) % ring_.size();
            const Index before = ring_[(tip + ring_.size() - 1) % ring_.size()];
            const Index after = ring_[(tip + 1) % ring_.size()];
            if (is_ear(before, ring_[tip], after)) {
                triangles_.insert(triangles_.end(), {before, ring_[tip], after});
                ring_.erase(ring_.begin() + static_cast<std::ptrdiff_t>(tip));
                misses = 0;
            } else {
                ++misses;
            }
        }
    }

    const Mesh& mesh_;
    std::vector<Index>& triangles_;
    std::vector<Index> ring_;
    Vec3 normal_{0};
};

}  // namespace

Triangulation triangulation_of(const Mesh& mesh) {
    Triangulation result;
    result.faces.reserve(triangle_count(mesh));
    result.corners.reserve(3 * result.faces.capacity());
    PolygonCutter cutter(mesh, result.corners);
    for_each_face(mesh, [&](Index face, Index first, Index size) {
        if (size == 3) result.corners.insert(result.corners.end(), {first, first + 1, first + 2});
        if (size > 3) cutter.cut(first, size);
        result.faces.resize(result.corners.size() / 3, face);
    });
    return result;
}

void triangulate(Mesh& mesh) {
    if (std::ranges::all_of(mesh.face_sizes, [](Index size) { return size == 3; })) return;
    const Triangulation triangles = triangulation_of(mesh);
    mesh.corners = gather(mesh.corners, triangles.corners);
    mesh.face_sizes.assign(triangles.faces.size(), 3);
    mesh.face_materials = gather(mesh.face_materials, triangles.faces);
    mesh.smoothing_groups = gather(mesh.smoothing_groups, triangles.faces);
    for_each_attribute(mesh, [&](auto& attribute) {
        if (attribute.indices.empty()) return;
        attribute.indices = gather(attribute.indices, triangles.corners);
        if (attribute.indices.empty()) attribute.values.clear();
    });
    std::erase_if(mesh.uv_sets, [](const Attribute<Vec2>& uvs) { return uvs.empty(); });
    if (mesh.normals.empty())
        for (MorphTarget& target : mesh.targets) target.normals.clear();
}

}  // namespace rigmill
