#include "formats/obj/far_positions.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <glm/common.hpp>

#include "lib/scene/measures.h"

namespace rigmill::obj {
namespace {

/// So many times its own size from the origin, a mesh has lost a third of a float's digits.
constexpr float far_in_sizes = 256;
constexpr float nearest_far_distance = 16;
constexpr float too_far_for_hundredths = 32768;

template <class Vector>
std::pair<Vector, Vector> corners_around(std::span<const Vector> points) {
    Vector low = points[0];
    Vector high = points[0];
    for (const Vector& point : points) {
        low = glm::min(low, point);
        high = glm::max(high, point);
    }
    return {low, high};
}

glm::dvec3 as_floats(glm::dvec3 exact) {
    for (int axis = 0; axis < 3; ++axis) {
        // GCC 12 drops a conversion to float and back when it vectorises it.
        const volatile auto rounded = static_cast<float>(exact[axis]);
        exact[axis] = rounded;
    }
    return exact;
}

float reach_of(std::span<const Vec3> positions) {
    float reach = 0;
    for (const Vec3& position : positions) reach = std::max(reach, largest_part(position));
    return reach;
}

}  // namespace

bool may_be_blurred(std::span<const Vec3> positions) {
    if (positions.empty()) return false;
    const auto [low, high] = corners_around(positions);
    for (int axis = 0; axis < 3; ++axis) {
        const float distance = std::max(-low[axis], high[axis]);
        const float limit = std::max(nearest_far_distance, far_in_sizes * (high[axis] - low[axis]));
        if (distance > std::min(limit, too_far_for_hundredths)) return true;
    }
    return false;
}

std::vector<std::vector<glm::dvec3>> exact_corners_of(const Geometry& geometry,
                                                      const Layout& layout) {
    if (geometry.exact_positions.empty()) return {};
    if (geometry.face_sizes.empty()) return {geometry.exact_positions};
    std::vector<std::vector<glm::dvec3>> parts(layout.parts.size());
    std::size_t corner = 0;
    for (const Run& run : layout.runs) {
        const auto sizes = geometry.face_sizes.begin();
        const std::size_t end =
            std::accumulate(sizes + run.first_face, sizes + run.end_face, corner);
        for (; corner < end; ++corner)
            parts[run.part].push_back(geometry.exact_positions[geometry.corners[corner]]);
    }
    return parts;
}

Vec3 move_near_origin(Mesh& mesh, std::span<const glm::dvec3> exact_corners) {
    if (exact_corners.empty()) return Vec3(0);
    const auto [low, high] = corners_around(exact_corners);
    double blur = 0;
    for (const glm::dvec3& exact : exact_corners)
        blur = std::max(blur, largest_part(exact - as_floats(exact)));
    // A large model may still have fine detail, so it moves if it gains much and loses anything.
    constexpr double unseen_in_sizes = 1e-5;
    constexpr double unseen_length = 1e-3;
    const double size = largest_part(high - low);
    const glm::dvec3 middle = (low + high) / 2.0;
    if (blur <= std::min(unseen_in_sizes * size, unseen_length) || largest_part(middle) < 4 * size)
        return Vec3(0);

    const glm::dvec3 origin = as_floats(size < 0.01 ? middle : glm::round(middle));
    for (Vec3& position : mesh.positions) position -= Vec3(origin);
    for (std::size_t c = 0; c < exact_corners.size(); ++c)
        mesh.positions[mesh.corners[c]] = exact_corners[c] - origin;
    return origin;
}

bool is_far_for(const Vec3& offset, std::span<const Vec3> positions) {
    const float distance = largest_part(offset);
    return distance > nearest_far_distance &&
           distance > std::min(far_in_sizes * reach_of(positions), too_far_for_hundredths);
}

std::vector<glm::dvec3> exact_sums(const Vec3& offset, std::span<const Vec3> positions) {
    constexpr double digits_of_a_float = 7;
    const double whole_digits = std::ceil(std::log10(std::max(reach_of(positions), 0.01f)));
    const double steps = std::pow(10.0, std::max(digits_of_a_float - whole_digits, 0.0));
    std::vector<glm::dvec3> sums;
    sums.reserve(positions.size());
    for (const Vec3& position : positions)
        sums.push_back(glm::round((glm::dvec3(offset) + glm::dvec3(position)) * steps) / steps);
    return sums;
}

}  // namespace rigmill::obj
