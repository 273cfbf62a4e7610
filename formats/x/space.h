#pragma once

#include <vector>

#include "lib/scene/transform.h"

// Between the numbers of a file, which is left-handed, and the scene. Each way is exact.
namespace rigmill::x {

inline Vec3 vector_at(const float* numbers) {
    return {numbers[0], numbers[1], -numbers[2]};
}

/// Keys store the conjugate of the rotation that they apply.
inline Quat rotation_at(const float* numbers) {
    return {numbers[0], numbers[1], numbers[2], -numbers[3]};
}

/// Rows for row vectors are the same sixteen numbers as columns for column vectors.
inline Mat4 matrix_at(const float* n) {
    return {n[0],  n[1],  -n[2], n[3],   n[4],  n[5],  -n[6],  n[7],
            -n[8], -n[9], n[10], -n[11], n[12], n[13], -n[14], n[15]};
}

/// Adding zero turns -0 into 0, which is what people expect to read.
inline void put_numbers(std::vector<float>& reals, std::initializer_list<float> numbers) {
    for (const float number : numbers) reals.push_back(number + 0.0f);
}

inline void put_vector(std::vector<float>& reals, const Vec3& v) {
    put_numbers(reals, {v.x, v.y, -v.z});
}

inline void put_rotation(std::vector<float>& reals, const Quat& q) {
    put_numbers(reals, {q.w, q.x, q.y, -q.z});
}

inline void put_matrix(std::vector<float>& reals, const Mat4& m) {
    const Mat4 mirrored = matrix_at(&m[0][0]);
    for (int i = 0; i < 4; ++i)
        put_numbers(reals, {mirrored[i].x, mirrored[i].y, mirrored[i].z, mirrored[i].w});
}

}  // namespace rigmill::x
