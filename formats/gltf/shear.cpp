#include "formats/gltf/shear.h"

#include <cmath>

#include <fmt/core.h>
#include <glm/ext/matrix_double3x3.hpp>
#include <glm/matrix.hpp>

#include "lib/anim/pose_distance.h"
#include "lib/scene/decompose.h"

namespace rigmill::gltf {

// The singular value decomposition by one-sided Jacobi rotations (Hestenes, 1958): pairs of columns
// are turned until all are at right angles.
std::array<Srt, 2> factor_shear(const Mat4& m) {
    constexpr int sweeps = 8;
    glm::dmat3 columns(m);
    glm::dmat3 turns(1);
    for (int step = 0; step < 3 * sweeps; ++step) {
        const int i = step % 3;
        const int j = (step + 1) % 3;
        const double overlap = dot(columns[i], columns[j]);
        if (overlap == 0) continue;
        const double zeta =
            (dot(columns[j], columns[j]) - dot(columns[i], columns[i])) / overlap / 2;
        const double tangent =
            std::copysign(1.0, zeta) / (std::abs(zeta) + std::sqrt(1 + zeta * zeta));
        glm::dmat3 turn(1);
        turn[i][i] = turn[j][j] = 1 / std::sqrt(1 + tangent * tangent);
        turn[j][i] = turn[i][i] * tangent;
        turn[i][j] = -turn[j][i];
        columns *= turn;
        turns *= turn;
    }
    Mat4 outer(columns);
    outer[3] = m[3];
    return {decompose(outer).srt, {.rotation = decompose(Mat4(transpose(turns))).srt.rotation}};
}

void report_lost_shear(const WriteJob& job, const ShearSample& worst,
                       const std::vector<bool>& unsheared) {
    if (worst.amount <= shear_tolerance) return;
    const Scene& scene = job.scene;
    const Clip* clip = worst.clip == no_index ? nullptr : &scene.clips[worst.clip];
    const Pose exact = clip ? pose_at(scene, *clip, worst.tick) : rest_pose(scene);
    Pose written = exact;
    for (std::size_t node = 0; node < scene.nodes.size(); ++node)
        if (unsheared[node]) written.local[node] = to_matrix(decompose(exact.local[node]).srt);
    update_world(scene, written);

    const std::string when =
        clip ? fmt::format("at {:.4g} s of clip {}", worst.tick / clip->ticks_per_second,
                           clip_label(scene, worst.clip))
             : "at rest";
    job.diagnostics.warn(
        "shear", {},
        fmt::format("dropped the shear of animated nodes, which glTF cannot hold; it is worst in "
                    "'{}' {}, where the model moves by up to {:.3g}",
                    to_utf8(scene.nodes[worst.node].name, scene.source.codepage), when,
                    largest_move(scene, exact, written)));
}

}  // namespace rigmill::gltf
