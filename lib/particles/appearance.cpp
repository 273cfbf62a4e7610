#include "lib/particles/appearance.h"

#include <algorithm>

#include <glm/gtc/quaternion.hpp>

#include "lib/core/portable_math.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::particles {
namespace {

Quat turn(const Vector& axis, double degrees) {
    return {static_cast<float>(portable::cosine(degrees / 2)),
            Vec3(axis * portable::sine(degrees / 2))};
}

/// The shortest turn that makes +y point along `direction`.
Quat turn_up_to(const Vec3& direction) {
    const Vec3 to = unit_or(direction, {0, 1, 0});
    return to.y < -0.99999f ? Quat(0, 0, 0, 1) : unit(Quat(1 + to.y, to.z, 0, -to.x));
}

Quat rotation_of(const Particle& particle, double age, const Vec3& velocity, bool is_stretched,
                 const std::optional<Quat>& camera) {
    const double angle = particle.angle + particle.spin * age;
    if (!camera)
        return is_stretched ? turn_up_to(velocity) * turn({0, 1, 0}, particle.angle)
                            : turn(particle.axis, angle);
    const Vec3 seen = conjugate(*camera) * velocity;
    return *camera * (is_stretched ? turn_up_to({seen.x, seen.y, 0}) : turn({0, 0, 1}, angle));
}

double size_factor(const std::vector<double>& factors, double fraction) {
    const double place = std::clamp(fraction, 0.0, 1.0) * static_cast<double>(factors.size() - 1);
    const auto before = static_cast<std::size_t>(place);
    return glm::mix(factors[before], factors[std::min(before + 1, factors.size() - 1)],
                    place - std::floor(place));
}

}  // namespace

Index faced_node(const Scene& scene, const Emitter& emitter) {
    if (emitter.face.empty()) return no_index;
    const auto camera = std::ranges::find(scene.cameras, emitter.face, &Camera::name);
    return camera != scene.cameras.end() ? camera->node : find_node(scene, emitter.face);
}

Srt appearance_of(const Particle& particle, double age, const State& state, const Emitter& emitter,
                  const std::optional<Quat>& camera) {
    const double size = particle.size * size_factor(emitter.size_over_life, age / particle.life);
    return {.scale = Vector(size, size * emitter.stretch, size),
            .rotation = rotation_of(particle, age, state.velocity, emitter.stretch > 1, camera),
            .translation = state.position};
}

}  // namespace rigmill::particles
