#include "lib/render/haze.h"

#include <algorithm>
#include <cmath>

#include "lib/render/colour.h"
#include "lib/render/mipmaps.h"

namespace rigmill::render {
namespace {

/// Where the fog is between its start, at 0, and where it hides everything, at 1.
float way_into(const Fog& fog, float distance) {
    if (fog.kind == Fog::Kind::linear)
        return (distance - fog.start) / std::max(fog.end - fog.start, 1e-6f);
    constexpr float hides_all = 6.5f;  // e to the minus this is less than half a step of a byte.
    return distance * fog.density / hides_all;
}

/// How much it hides there, by Direct3D's formulas.
float hidden_share(const Fog& fog, float way) {
    way = std::clamp(way, 0.0f, 1.0f);
    if (fog.kind == Fog::Kind::linear) return way;
    const float thickness = way / way_into({.kind = fog.kind}, 1);
    return 1 - std::exp(fog.kind == Fog::Kind::exponential ? -thickness : -thickness * thickness);
}

float distance_that_hides(const Fog& fog, float share) {
    if (fog.kind == Fog::Kind::linear) return std::lerp(fog.start, fog.end, share);
    const float thickness = -std::log(1 - share);
    return (fog.kind == Fog::Kind::exponential ? thickness : std::sqrt(thickness)) /
           std::max(fog.density, 1e-20f);
}

}  // namespace

float fog_depth_for_overview(const Fog& fog, const Lens& lens, const Box& subject) {
    const float centre = lens.depth_of(subject.centre());
    const float near_side = centre - subject.diagonal() / 4;
    const float far_side = centre + subject.diagonal() / 2;
    return near_side > 0 ? std::max(near_side, far_side - distance_that_hides(fog, 0.75f)) : 0;
}

std::shared_ptr<const Mipmaps> fog_strip(const Fog& fog) {
    constexpr int length = 1024;
    Image strip(length, 1);
    for (int x = 0; x < length; ++x)
        strip.at(x, 0) =
            to_rgba(Vec4(fog.colour, hidden_share(fog, static_cast<float>(x) / (length - 1))));
    return std::make_shared<Mipmaps>(make_mipmaps(std::move(strip), false));
}

Batch Haze::veil_over(const Batch& solid) const {
    Batch veil{Pass::veil, strip_, TextureMap::Wrap::clamp, {}, solid.indices};
    veil.vertices.reserve(solid.vertices.size());
    for (const DrawVertex& vertex : solid.vertices)
        veil.vertices.push_back(
            {.position = vertex.position, .uv = {way_into(fog_, distance_of(vertex.position)), 0}});
    return veil;
}

void Haze::tint(Batch& batch) const {
    const Vec4 colour(batch.pass == Pass::add ? Vec3(0) : fog_.colour, 0);
    for (DrawVertex& vertex : batch.vertices) {
        const float share = hidden_share(fog_, way_into(fog_, distance_of(vertex.position)));
        const Vec4 seen(Vec3(1 - share), 1);
        vertex.colour = to_rgba(to_vec4(vertex.colour) * seen);
        vertex.highlight = to_rgba(to_vec4(vertex.highlight) * seen + colour * share);
    }
}

}  // namespace rigmill::render
