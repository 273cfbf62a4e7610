#include "lib/scene/arc.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <glm/gtc/quaternion.hpp>

namespace rigmill {
namespace {

constexpr std::size_t most_arc_terms = 40;

constexpr auto arc_term_factors = [] {
    std::array<double, most_arc_terms> factors{};
    for (std::size_t i = 1; i < most_arc_terms; ++i)
        factors[i] = 1 / static_cast<double>(i * (2 * i + 1));
    return factors;
}();

/// sin(fraction * angle) / sin(angle), for up to a right angle, as a series in its cosine less 1.
/// Unlike the C library's sine it gives the same bits everywhere, which simulations rely on.
Vec2 arc_weights(const glm::dvec2& fractions, double cosine) {
    glm::dvec2 terms = fractions;
    glm::dvec2 sums = terms;
    for (std::size_t i = 1; i < most_arc_terms; ++i) {
        terms *= (fractions * fractions - static_cast<double>(i * i)) *
                 ((cosine - 1) * arc_term_factors[i]);
        sums += terms;
        if (std::max(std::abs(terms.x), std::abs(terms.y)) < 1e-8) break;
    }
    return sums;
}

}  // namespace

Arc::Arc(const Quat& a, const Quat& b)
    : from_(unit(a)), to_(on_side_of(unit(b), from_)), cosine_(dot(from_, to_)) {}

Quat Arc::at(float fraction) const {
    Vec2 weights(1 - fraction, fraction);
    // Any closer, and the chord is within float precision of the arc.
    if (cosine_ <= 0.9999f) {
        const bool suits_series = fraction >= 0 && fraction <= 1;
        weights =
            suits_series ? arc_weights(weights, cosine_) : glm::sin(weights * std::acos(cosine_));
    }
    return unit(from_ * weights.x + to_ * weights.y);
}

}  // namespace rigmill
