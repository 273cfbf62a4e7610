#include "formats/assimp/bridge/euler.h"

#include <cmath>
#include <numbers>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

namespace rigmill::assimp {

// The half sum and half difference of the outer angles each follow from two numbers, and stay exact
// near a quarter turn about y, where an arcsine loses half its digits.
Vec3 euler_degrees(const Quat& rotation, const Vec3& previous) {
    constexpr double degrees = 180 / std::numbers::pi;
    const double w = rotation.w, x = rotation.x, y = rotation.y, z = rotation.z;
    const double sum_weight = std::hypot(w - y, z + x);
    const double difference_weight = std::hypot(w + y, z - x);

    // At the quarter turn itself one of the two is free, and stays as it was.
    constexpr double locked = 1e-6;
    const double half_sum =
        sum_weight < locked ? (previous.z + previous.x) / 2 : degrees * std::atan2(z + x, w - y);
    const double half_difference = difference_weight < locked ? (previous.z - previous.x) / 2
                                                              : degrees * std::atan2(z - x, w + y);
    const Vec3 angles(half_sum - half_difference,
                      2 * degrees * std::atan2(difference_weight, sum_weight) - 90,
                      half_sum + half_difference);

    const auto by_whole_turns = [&](const Vec3& a) {
        return a + 360.0f * glm::round((previous - a) / 360.0f);
    };
    const Vec3 plain = by_whole_turns(angles);
    const Vec3 flipped = by_whole_turns({angles.x + 180, 180 - angles.y, angles.z + 180});
    return glm::distance(plain, previous) <= glm::distance(flipped, previous) ? plain : flipped;
}

}  // namespace rigmill::assimp
