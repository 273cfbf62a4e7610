#include "lib/anim/sample.h"

#include "lib/scene/decompose.h"

namespace rigmill {

Vec2 blend(const Vec2& a, const Vec2& b, float fraction) {
    return a + (b - a) * fraction;
}

Vec3 blend(const Vec3& a, const Vec3& b, float fraction) {
    return a + (b - a) * fraction;
}

Quat blend(const Quat& a, const Quat& b, float fraction) {
    return a == b ? a : slerp(a, b, fraction);
}

Mat4 blend(const Mat4& a, const Mat4& b, float fraction) {
    return interpolate(a, b, fraction);
}

MorphWeights blend(const MorphWeights& a, const MorphWeights& b, float fraction) {
    MorphWeights mixed;
    auto from = a.begin();
    auto to = b.begin();
    while (from != a.end() || to != b.end()) {
        const Index target = std::min(from == a.end() ? no_index : from->target,
                                      to == b.end() ? no_index : to->target);
        const float start = from != a.end() && from->target == target ? (from++)->weight : 0;
        const float end = to != b.end() && to->target == target ? (to++)->weight : 0;
        const float weight = start + (end - start) * fraction;
        if (weight != 0) mixed.push_back({target, weight});
    }
    return mixed;
}

const Transform& rest_of(const Scene& scene, const Track& track) {
    static const Transform identity = Srt();
    return track.node == no_index ? identity : scene.nodes[track.node].rest;
}

Srt rest_values(const Track& track, const Transform& rest) {
    if (const Srt* srt = std::get_if<Srt>(&rest)) return *srt;
    Srt keyed;
    if (!track.scale.empty()) keyed.scale = track.scale.front().value;
    if (!track.rotation.empty()) keyed.rotation = track.rotation.front().value;
    return decompose(std::get<Mat4>(rest), keyed).srt;
}

Mat4 sample_matrix(const Track& track, const Transform& rest, double tick) {
    if (!track.matrix.empty()) return sample(track.matrix, tick);
    if (track.scale.empty() && track.rotation.empty() && track.translation.empty())
        return to_matrix(rest);
    return to_matrix(sample_srt(track, rest, tick));
}

Srt sample_srt(const Track& track, const Transform& rest, double tick) {
    if (!track.matrix.empty()) return decompose(sample(track.matrix, tick), to_srt(rest)).srt;
    return sample_components(track, rest, tick,
                             [&](const auto& keys, std::size_t) { return key_at(keys, tick); });
}

}  // namespace rigmill
