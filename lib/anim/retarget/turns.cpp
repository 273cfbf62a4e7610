// best_turn rests on Horn, "Closed-form solution of absolute orientation using unit quaternions".
#include "lib/anim/retarget/turns.h"

#include <algorithm>
#include <cmath>

#include <glm/ext/matrix_double3x3.hpp>
#include <glm/ext/matrix_double4x4.hpp>
#include <glm/gtc/quaternion.hpp>

#include "lib/scene/measures.h"

namespace rigmill::retarget {

Mat3 best_turn(std::span<const Aim> aims) {
    glm::dmat3 s(0);
    double total = 0;
    for (const Aim& aim : aims) {
        s += glm::outerProduct(glm::dvec3(aim.to), glm::dvec3(aim.from));
        total += glm::length(glm::dvec3(aim.to)) * glm::length(glm::dvec3(aim.from));
    }
    if (!(total > 0)) return Mat3(1);
    s /= total;

    // The answer is this matrix's leading eigenvector, as (x, y, z, w). Squaring brings it out.
    const double trace = s[0][0] + s[1][1] + s[2][2];
    const glm::dvec3 twist(s[1][2] - s[2][1], s[2][0] - s[0][2], s[0][1] - s[1][0]);
    glm::dmat4 m(s + glm::transpose(s) + glm::dmat3(1 - trace));
    m[3] = glm::dvec4(twist, 1 + trace);
    for (int i = 0; i < 3; ++i) m[i][3] = twist[i];
    for (int squaring = 0; squaring < 18; ++squaring) {
        m = m * m;
        m /= m[0][0] + m[1][1] + m[2][2] + m[3][3];
    }
    // The last column is the answer nearest to no turn, and vanishes only for a half turn.
    int column = 3;
    for (int i = 0; i < 3 && m[3][3] < 1e-6; ++i)
        if (m[i][i] > m[column][column]) column = i;
    const Vec4 q(glm::normalize(m[column]));
    return glm::mat3_cast(Quat(q.w, q.x, q.y, q.z));
}

Mat3 swing(const Vec3& from, const Vec3& to) {
    const Aim aim{from, to};
    return best_turn({&aim, 1});
}

Mat3 frame_of(const Vec3& across, const Vec3& up) {
    const Vec3 y = unit_or(up, Vec3(0, 1, 0));
    const Vec3 z = unit_or(glm::cross(across, y), swing(Vec3(0, 1, 0), y)[2]);
    return {glm::cross(y, z), y, z};
}

Mat3 axes_of(const Mat4& transform) {
    Mat3 axes = frame_of(Vec3(transform[0]), Vec3(transform[1]));
    if (mirrors(transform)) axes[2] = -axes[2];
    return axes;
}

const std::vector<Mat3>& quarter_turns() {
    static const std::vector<Mat3> turns = [] {
        const auto axis = [](int i) { return Mat3(i < 3 ? 1.0f : -1.0f)[i % 3]; };
        std::vector<Mat3> all;
        for (int up = 1; up <= 6; ++up)
            for (int across = 0; across < 6; ++across)
                if (across % 3 != up % 3) all.push_back(frame_of(axis(across), axis(up % 6)));
        return all;
    }();
    return turns;
}

Vec3 snapped_to_axis(const Vec3& direction, float degrees) {
    const int longest = largest_axis(direction);
    Vec3 axis(0);
    axis[longest] = direction[longest] < 0 ? -1 : 1;
    return degrees_between(direction, axis) <= degrees ? axis : direction;
}

float degrees_of(const Mat3& turn) {
    const float cosine = (turn[0][0] + turn[1][1] + turn[2][2] - 1) / 2;
    return glm::degrees(std::acos(std::clamp(cosine, -1.0f, 1.0f)));
}

}  // namespace rigmill::retarget
