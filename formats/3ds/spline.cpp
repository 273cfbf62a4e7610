#include "formats/3ds/spline.h"

#include <algorithm>
#include <cmath>

#include <glm/gtc/quaternion.hpp>

namespace rigmill::tds {
namespace {

constexpr double most_samples_in_a_segment = 1024;

double frames_between(const SplineKey& from, const SplineKey& to) {
    return static_cast<double>(to.frame) - from.frame;
}

double frames_after(const Spline& spline, std::size_t key) {
    return frames_between(spline.keys[key], spline.keys[key + 1]);
}

struct Tangents {
    Vec3 in;
    Vec3 out;
};

// `steps` leads from each key to the next.
Tangents tangents_at(const Spline& spline, const std::vector<Vec3>& steps, std::size_t k) {
    const std::size_t last = steps.size() - 1;
    const std::size_t before = k > 0 ? k - 1 : spline.closed ? last : 0;
    const std::size_t after = k <= last ? k : spline.closed ? 0 : last;
    const SplineKey& key = spline.keys[k];

    // Tangents grow with the length of their segment, so that the speed is continuous.
    const auto weight = [&](std::size_t segment) {
        const auto share =
            static_cast<float>(2 * frames_after(spline, segment) /
                               (frames_after(spline, before) + frames_after(spline, after)));
        return (share + std::abs(key.continuity) * (1 - share)) * (1 - key.tension) / 2;
    };
    const Vec3 behind = steps[before] * (1 + key.bias);
    const Vec3 ahead = steps[after] * (1 - key.bias);
    const float less = 1 - key.continuity;
    const float more = 1 + key.continuity;
    return {weight(before) * (less * behind + more * ahead),
            weight(after) * (more * behind + less * ahead)};
}

float eased(float u, const SplineKey& from, const SplineKey& to) {
    float start = std::max(from.ease_from, 0.0f);
    float end = std::max(to.ease_to, 0.0f);
    const float sum = std::max(start + end, 1.0f);
    start /= sum;
    end /= sum;
    const float a = 1 / (2 - start - end);
    if (u < start) return a * u * u / start;
    if (u > 1 - end) return 1 - a * (1 - u) * (1 - u) / end;
    return a * (2 * u - start);
}

// One stretch between two keys. `leaving` and `arriving` are by how much its tangents differ from
// those of a straight line.
struct Segment {
    const SplineKey& from;
    const SplineKey& to;
    Vec3 leaving;
    Vec3 arriving;

    double frames() const { return frames_between(from, to); }
};

bool spins(const SplineKey& key) {
    return length(key.value) > glm::pi<float>() + 1e-3f;
}

/// The stretches that need keys between their own: those that skip frames and are not straight.
std::vector<Segment> curves_of(const Spline& spline, const std::vector<Vec3>& steps, bool turns) {
    std::vector<Segment> curves;
    for (std::size_t k = 0; k < steps.size(); ++k) {
        if (frames_after(spline, k) == 1) continue;
        const Segment segment{spline.keys[k], spline.keys[k + 1],
                              tangents_at(spline, steps, k).out - steps[k],
                              tangents_at(spline, steps, k + 1).in - steps[k]};
        const bool is_straight =
            length(segment.leaving) + length(segment.arriving) <= 1e-6f * length(steps[k]) &&
            segment.from.ease_from <= 0 && segment.to.ease_to <= 0 && !(turns && spins(segment.to));
        if (!is_straight) curves.push_back(segment);
    }
    return curves;
}

template <class T, class Evaluate>
Channel<T> sampled(const Spline& spline, const std::vector<Vec3>& steps, T SplineKey::*value,
                   const AllowKeys& allow, Evaluate evaluate) {
    const std::vector<Segment> curves = curves_of(spline, steps, std::is_same_v<T, Quat>);
    auto count = static_cast<double>(spline.keys.size());
    for (const Segment& curve : curves)
        count += std::min(curve.frames(), most_samples_in_a_segment) - 1;
    allow(count);

    Channel<T> keys;
    auto curve = curves.begin();
    for (const SplineKey& from : spline.keys) {
        keys.push_back({static_cast<double>(from.frame), from.*value});
        if (curve == curves.end() || &curve->from != &from) continue;
        const double frames = curve->frames();
        const double stride = std::ceil(frames / most_samples_in_a_segment);
        for (int i = 1; i * stride < frames; ++i) {
            const float u = eased(static_cast<float>(i * stride / frames), from, curve->to);
            keys.push_back({from.frame + i * stride, evaluate(*curve, u)});
        }
        ++curve;
    }
    return keys;
}

}  // namespace

Channel<Vec3> sampled_vectors(const Spline& spline, const AllowKeys& allow) {
    std::vector<Vec3> steps;
    for (std::size_t k = 1; k < spline.keys.size(); ++k)
        steps.push_back(spline.keys[k].value - spline.keys[k - 1].value);
    return sampled(spline, steps, &SplineKey::value, allow, [](const Segment& s, float u) {
        return mix(s.from.value, s.to.value, u) +
               u * (1 - u) * ((1 - u) * s.leaving - u * s.arriving);
    });
}

Channel<Quat> sampled_rotations(const Spline& spline, const AllowKeys& allow) {
    std::vector<Vec3> steps;
    for (std::size_t k = 1; k < spline.keys.size(); ++k)
        steps.emplace_back(
            turn_of(conjugate(spline.keys[k - 1].rotation) * spline.keys[k].rotation));
    Channel<Quat> keys =
        sampled(spline, steps, &SplineKey::rotation, allow, [](const Segment& s, float u) {
            // Two quaternions cannot tell of more than half a turn between them.
            if (spins(s.to)) return Quat(rotation_by(s.to.value * u)) * s.from.rotation;
            const Quat leaving = s.from.rotation * Quat(rotation_by(s.leaving / 2.0f));
            const Quat arriving = s.to.rotation * Quat(rotation_by(s.arriving / -2.0f));
            return rigmill::slerp(rigmill::slerp(s.from.rotation, s.to.rotation, u),
                                  rigmill::slerp(leaving, arriving, u), 2 * u * (1 - u));
        });
    for (std::size_t k = 1; k < keys.size(); ++k)
        keys[k].value = on_side_of(keys[k].value, keys[k - 1].value);
    return keys;
}

glm::dquat rotation_by(const glm::dvec3& turn) {
    const double angle = length(turn);
    return angle > 0 ? angleAxis(angle, turn / angle) : glm::dquat(1, 0, 0, 0);
}

glm::dvec3 turn_of(const glm::dquat& rotation) {
    const glm::dquat q = rotation.w < 0 ? -rotation : rotation;
    const glm::dvec3 axis(q.x, q.y, q.z);
    const double sine = length(axis);
    return sine > 0 ? axis * (2 * std::atan2(sine, q.w) / sine) : axis;
}

}  // namespace rigmill::tds
