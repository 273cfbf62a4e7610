#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "lib/render/draw_list.h"

// Which pixels a triangle covers. That is decided in integers by Direct3D's top-left rule, so
// neighbours neither overlap nor leave a gap.
namespace rigmill::render {

using Fixed = std::int64_t;
constexpr Fixed subpixels = 256;

struct Point {
    Fixed x;
    Fixed y;
};

inline Point on_screen(const Vec4& clip, Size size) {
    const auto snapped = [](double from_centre, int pixels) -> Fixed {
        const double bounded = std::abs(from_centre) < 2 ? from_centre : 0;  // Also for NaN.
        const double exact = (bounded + 1) / 2 * pixels * subpixels;
        return static_cast<Fixed>(2 * exact + (exact < 0 ? -1 : 1)) / 2;  // As llround, but inline.
    };
    return {snapped(clip.x / clip.w, size.width), snapped(-clip.y / clip.w, size.height)};
}

using Outline = std::array<Point, 3>;

/// Positive for a triangle that faces the viewer.
inline Fixed twice_area(const Outline& points) {
    const auto [a, b, c] = points;
    return (c.x - a.x) * (b.y - a.y) - (b.x - a.x) * (c.y - a.y);
}

/// Twice the area between an edge and the centre of a pixel; positive on the triangle's side.
struct EdgeFunction {
    EdgeFunction(Point from, Point to)
        : per_x((to.y - from.y) * subpixels),
          per_y((from.x - to.x) * subpixels),
          at_origin((subpixels / 2 - from.x) * (to.y - from.y) +
                    (subpixels / 2 - from.y) * (from.x - to.x)) {}

    Fixed at(Fixed x, Fixed y) const { return at_origin + per_x * x + per_y * y; }

    Fixed per_x;
    Fixed per_y;
    Fixed at_origin;
};

/// Follows an edge down the rows, as Bresenham does: exactly, and without a division for each.
class EdgeWalker {
public:
    EdgeWalker(const EdgeFunction& edge, Fixed first_row)
        : per_x_(edge.per_x), divisor_(std::max<Fixed>(std::abs(per_x_), 1)) {
        const bool owns_ties = per_x_ > 0 || (per_x_ == 0 && edge.per_y > 0);
        margin_ = divided(edge.at(0, first_row) - (owns_ties ? 0 : 1));
        step_ = divided(edge.per_y);
    }

    /// Narrows [first, end) to the row's pixels on the triangle's side, and moves a row down.
    void narrow(Fixed& first, Fixed& end) {
        if (per_x_ > 0)
            first = std::max(first, -margin_.whole);
        else if (per_x_ < 0)
            end = std::min(end, margin_.whole + 1);
        else if (margin_.whole < 0)
            end = 0;
        const Fixed carry = margin_.rest + step_.rest >= divisor_ ? 1 : 0;
        margin_.whole += step_.whole + carry;
        margin_.rest += step_.rest - carry * divisor_;
    }

private:
    struct Quotient {
        Fixed whole = 0;  ///< Rounded down.
        Fixed rest = 0;
    };

    Quotient divided(Fixed number) const {
        const Fixed borrow = number % divisor_ < 0 ? 1 : 0;
        return {number / divisor_ - borrow, number % divisor_ + borrow * divisor_};
    }

    Fixed per_x_;
    Fixed divisor_;
    Quotient margin_;  ///< The edge function at the row's start, in pixels.
    Quotient step_;
};

}  // namespace rigmill::render
