#include "lib/route/course.h"

#include <algorithm>
#include <cmath>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

namespace rigmill::route {
namespace {

// Enough for the quadrature to be right to a millionth, unless a curve has a cusp.
constexpr int stretches_in_a_curve = 16;

double book_length(const std::array<Exact, 4>& p) {
    return (distance(p[0], p[1]) + distance(p[1], p[2]) + distance(p[2], p[3]) +
            distance(p[0], p[3])) /
           2;
}

}  // namespace

Exact Course::Curve::position(double s) const {
    const double r = 1 - s;
    return points[0] * (r * r * r) + points[1] * (3 * r * r * s) + points[2] * (3 * r * s * s) +
           points[3] * (s * s * s);
}

Exact Course::Curve::velocity(double s) const {
    const double r = 1 - s;
    return (points[1] - points[0]) * (3 * r * r) + (points[2] - points[1]) * (6 * r * s) +
           (points[3] - points[2]) * (3 * s * s);
}

// Gauss-Legendre quadrature with five points.
double Course::Curve::length(double from, double to) const {
    constexpr std::pair<double, double> nodes[] = {{-0.906179845938664, 0.236926885056189},
                                                   {-0.538469310105683, 0.478628670499366},
                                                   {0, 0.568888888888889},
                                                   {0.538469310105683, 0.478628670499366},
                                                   {0.906179845938664, 0.236926885056189}};
    const double half = (to - from) / 2;
    double sum = 0;
    for (const auto& [x, weight] : nodes)
        sum += weight * glm::length(velocity(from + half * (1 + x)));
    return sum * half;
}

Bearing Course::Curve::bearing(double s) const {
    // A curve stands still at an end that a control point lies on, and may be vertical at a single
    // point. Just beside that, it has a direction and a yaw.
    Exact direction = velocity(s);
    for (double step = 1e-6; step < 0.1 && !yaw_of(direction); step *= 10)
        direction = velocity(s > step ? s - step : s + step);
    return {yaw_of(direction).value_or(yaw_before), pitch_of(direction)};
}

Course::Course(const Route& route, Measure measure) {
    // Typed and exported points that are meant to meet may differ in their last digits.
    const double touching = 1e-5 * bounds_of(route).diagonal();
    for (Index i = 0; i < count_of(route.legs); ++i) {
        const Leg& leg = route.legs[i];
        if (std::ranges::count(leg.points, leg.points[0]) == 4) continue;
        const double width =
            curves_.empty() ? 0 : distance(curves_.back().points[3], Exact(leg.points[0]));
        if (width > touching) gaps_.push_back({i, width});
        add_curve(leg, measure);
    }
    if (curves_.empty()) add_curve(route.legs.front(), measure);
    is_closed_ = distance(curves_.back().points[3], curves_.front().points[0]) <= touching;
    hand_on_yaw();
    find_corners(touching);
}

void Course::add_curve(const Leg& leg, Measure measure) {
    Curve curve{.is_even = leg.is_straight || measure == Measure::book, .start = length()};
    std::array<Exact, 4>& p = curve.points;
    std::ranges::copy(leg.points, p.begin());
    if (leg.is_straight) {
        p[1] = p[0] + (p[3] - p[0]) / 3.0;
        p[2] = p[3] - (p[3] - p[0]) / 3.0;
    }
    const Index index = append(curves_, curve);
    if (curve.is_even) return marks_.push_back({length() + book_length(p), index, 1});
    for (double i = 0; i < stretches_in_a_curve; ++i) {
        const double end = (i + 1) / stretches_in_a_curve;
        marks_.push_back({length() + curve.length(i / stretches_in_a_curve, end), index, end});
    }
}

// A course that starts by going straight up takes the yaw that it comes back with if it is closed,
// and otherwise the first that it has.
void Course::hand_on_yaw() {
    const auto sloping = std::ranges::find_if(
        curves_, [](const Curve& curve) { return yaw_of(curve.velocity(0.5)).has_value(); });
    double yaw = sloping == curves_.end() ? 0 : sloping->bearing(0).yaw;
    for (int lap = 0; lap < (is_closed_ ? 2 : 1); ++lap) {
        for (Curve& curve : curves_) {
            curve.yaw_before = yaw;
            yaw = curve.bearing(1).yaw;
        }
    }
}

void Course::find_corners(double touching) {
    for (std::size_t i = 1; i < curves_.size(); ++i) {
        const Curve& from = curves_[i - 1];
        const Curve& to = curves_[i];
        if (distance(from.points[3], to.points[0]) <= touching)
            corners_.push_back({to.start, turn_between(from.bearing(1), to.bearing(0))});
    }
    if (is_closed_)
        closing_turn_ = turn_between(curves_.back().bearing(1), curves_.front().bearing(0));
}

Course::Mark Course::locate(double distance) const {
    const auto end = std::ranges::upper_bound(marks_, std::max(distance, 0.0), {}, &Mark::distance);
    if (end == marks_.end()) return marks_.back();
    const Mark& start = end[-1];
    const Curve& curve = curves_[end->curve];
    const double from = start.curve == end->curve ? start.s : 0;
    const double wanted = std::max(distance - start.distance, 0.0);
    const double whole = end->distance - start.distance;

    // Newton's method, which falls back on halving where the curve nearly stands still.
    double s = from + (end->s - from) * wanted / whole;
    double low = from;
    double high = end->s;
    for (int step = 0; step < 30 && !curve.is_even; ++step) {
        const double excess = curve.length(from, s) - wanted;
        if (std::abs(excess) <= 1e-7 * whole) break;
        (excess > 0 ? high : low) = s;
        s -= excess / glm::length(curve.velocity(s));
        if (!(s > low && s < high)) s = (low + high) / 2;
    }
    return {distance, end->curve, s};
}

Vec3 Course::position_at(double distance) const {
    const Mark place = locate(distance);
    return curves_[place.curve].position(place.s);
}

Bearing Course::bearing_at(double distance, double turn_length) const {
    const Mark place = locate(distance);
    Bearing bearing = curves_[place.curve].bearing(place.s);
    const double width = std::min(turn_length, length());
    if (!(width > 0)) return bearing;

    // The tangent has made all of a turn or none of it. Each corner nearby corrects that.
    const auto add = [&](const Bearing& turn, double share) {
        bearing.yaw += turn.yaw * share;
        bearing.pitch += turn.pitch * share;
    };
    const double here = std::clamp(distance, 0.0, length());
    for (const double seen_from : {here, here - length(), here + length()}) {
        auto corner =
            std::ranges::lower_bound(corners_, seen_from - width / 2, {}, &Corner::distance);
        for (; corner != corners_.end() && corner->distance < seen_from + width / 2; ++corner) {
            const double past = seen_from - corner->distance;
            add(corner->turn, glm::smoothstep(0.0, 1.0, past / width + 0.5) - (past >= 0 ? 1 : 0));
        }
        if (!is_closed_) break;
    }
    // This turn is over when the lap is, so that the first frame faces its way.
    add(closing_turn_, glm::smoothstep(0.0, 1.0, (here - length()) / width + 1));
    return bearing;
}

}  // namespace rigmill::route
