#include "lib/core/portable_math.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace rigmill::portable {
namespace {

/// For a slope from 0 to 1.
double angle_of_slope(double slope) {
    // Halving the angle twice leaves a slope below 0.2, where Gregory's series converges quickly.
    for (int i = 0; i < 2; ++i) slope /= 1 + std::sqrt(1 + slope * slope);
    double sum = 0;
    for (const double term : {1. / 15, 1. / 13, 1. / 11, 1. / 9, 1. / 7, 1. / 5, 1. / 3, 1.})
        sum = term - sum * slope * slope;
    return 4 * slope * sum;
}

}  // namespace

double sine(double degrees) {
    double folded = degrees - 360 * std::floor((degrees + 90) / 360);
    if (folded > 90) folded = 180 - folded;
    const double x = folded * (std::numbers::pi / 180);
    // Taylor's series to the 15th power, which is enough within a quarter turn.
    double sum = 1;
    for (int power = 15; power > 1; power -= 2) sum = 1 - sum * x * x / (power * (power - 1));
    return x * sum;
}

double cosine(double degrees) {
    return sine(degrees + 90);
}

double arc_tangent(double y, double x) {
    const double rise = std::abs(y);
    const double run = std::abs(x);
    if (rise == 0 && run == 0) return 0;
    double angle = rise <= run ? angle_of_slope(rise / run)
                               : std::numbers::pi / 2 - angle_of_slope(run / rise);
    if (x < 0) angle = std::numbers::pi - angle;
    return y < 0 ? -angle : angle;
}

double exponential(double x) {
    if (std::isnan(x)) return x;
    x = std::clamp(x, -800.0, 800.0);  // Beyond which the result is 0 or infinite anyway.
    const double doublings = std::round(x / std::numbers::ln2);
    const double rest = x - doublings * std::numbers::ln2;
    double sum = 1;
    for (int power = 12; power > 0; --power) sum = 1 + sum * rest / power;
    return std::ldexp(sum, static_cast<int>(doublings));
}

}  // namespace rigmill::portable
