#include "formats/gltf/curves.h"

#include <algorithm>
#include <cmath>

namespace rigmill::gltf {
namespace {

// One number between two keys, as a cubic in the fraction of the way.
struct Cubic {
    double constant, linear, square, cube;

    double at(double s) const { return ((cube * s + square) * s + linear) * s + constant; }

    /// The second derivative is linear, and so greatest at an end.
    double sharpest_bend() const {
        return std::max(std::abs(2 * square), std::abs(2 * square + 6 * cube));
    }
};

Cubic cubic_of(const KeyTable& spline, std::size_t key, std::size_t i, double ticks_per_second) {
    const double seconds = (spline.ticks[key + 1] - spline.ticks[key]) / ticks_per_second;
    const double from = spline.row(3 * key + 1)[i];
    const double leaving = spline.row(3 * key + 2)[i] * seconds;
    const double arriving = spline.row(3 * key + 3)[i] * seconds;
    const double rise = spline.row(3 * key + 4)[i] - from;
    return {from, leaving, 3 * rise - 2 * leaving - arriving, leaving + arriving - 2 * rise};
}

// The largest distance between two values of one number, as far as a few samples show.
double range_of(const KeyTable& spline, double ticks_per_second) {
    double range = 0;
    for (std::size_t i = 0; i < spline.width; ++i) {
        double low = spline.row(1)[i];
        double high = low;
        for (std::size_t key = 0; key + 1 < spline.ticks.size(); ++key) {
            const Cubic cubic = cubic_of(spline, key, i, ticks_per_second);
            for (const double s : {0.25, 0.5, 0.75, 1.0}) {
                low = std::min(low, cubic.at(s));
                high = std::max(high, cubic.at(s));
            }
        }
        range = std::max(range, high - low);
    }
    return range;
}

void add_key(KeyTable& table, double tick, std::span<const float> row) {
    table.ticks.push_back(tick);
    table.values.insert(table.values.end(), row.begin(), row.end());
}

}  // namespace

// A chord over 1/n of the way is within bend / (8 n^2) of the curve.
std::vector<std::size_t> pieces_of_spline(const KeyTable& spline, double ticks_per_second) {
    constexpr double most_pieces = 256;
    const double tolerance = spline_tolerance * range_of(spline, ticks_per_second);
    std::vector<std::size_t> pieces;
    for (std::size_t key = 0; key + 1 < spline.ticks.size(); ++key) {
        double bend = 0;
        for (std::size_t i = 0; i < spline.width; ++i)
            bend = std::max(bend, cubic_of(spline, key, i, ticks_per_second).sharpest_bend());
        const double needed = tolerance > 0 ? std::ceil(std::sqrt(bend / (8 * tolerance))) : 1;
        pieces.push_back(static_cast<std::size_t>(std::clamp(needed, 1.0, most_pieces)));
    }
    return pieces;
}

KeyTable linear_from_spline(const KeyTable& spline, double ticks_per_second,
                            std::span<const std::size_t> pieces) {
    KeyTable linear{spline.width};
    for (std::size_t key = 0; key < spline.ticks.size(); ++key) {
        const double start = spline.ticks[key];
        add_key(linear, start, spline.row(3 * key + 1));
        if (key == pieces.size()) break;

        const double length = spline.ticks[key + 1] - start;
        const double stride = length / static_cast<double>(pieces[key]);
        for (std::size_t piece = 1; piece < pieces[key] && length > 0; ++piece) {
            double tick = start + stride * static_cast<double>(piece);
            if (stride >= 8) tick = std::round(tick);  // For formats that have only whole ticks.
            linear.ticks.push_back(tick);
            for (std::size_t i = 0; i < spline.width; ++i) {
                const Cubic cubic = cubic_of(spline, key, i, ticks_per_second);
                linear.values.push_back(static_cast<float>(cubic.at((tick - start) / length)));
            }
        }
    }
    return linear;
}

}  // namespace rigmill::gltf
