#pragma once

#include <vector>

#include "lib/route/bearing.h"
#include "lib/route/route.h"

namespace rigmill::route {

/// How distance along a curve is counted.
enum class Measure {
    arc_length,
    /// As the programs of "Advanced Animation with DirectX" do: a curve is as long as the mean of
    /// its chord and its control polygon, and its parameter runs evenly. Speed then varies.
    book
};

/// A route that has been measured, so that it can be asked what lies at any distance along it. Legs
/// of no length are left out, and distances beyond the ends mean the ends.
class Course {
public:
    /// Where a leg does not start at the end of the one before.
    struct Gap {
        Index leg = 0;  ///< In the route.
        double width = 0;
    };

    /// The route must have a leg.
    explicit Course(const Route& route, Measure measure = Measure::arc_length);

    double length() const { return marks_.back().distance; }
    bool is_closed() const { return is_closed_; }
    const std::vector<Gap>& gaps() const { return gaps_; }

    Vec3 position_at(double distance) const;

    /// Along the tangent, except that the turn at each corner is spread over `turn_length`. Going
    /// straight up or down, the yaw stays as it was.
    Bearing bearing_at(double distance, double turn_length = 0) const;

private:
    struct Curve {
        std::array<Exact, 4> points;
        bool is_even = false;  ///< Distance is proportional to the parameter.
        double start = 0;      ///< As a distance along the course.
        double yaw_before = 0;

        Exact position(double s) const;
        Exact velocity(double s) const;
        double length(double from, double to) const;
        Bearing bearing(double s) const;
    };

    /// The end of a stretch of a curve, which starts at the mark before.
    struct Mark {
        double distance = 0;
        Index curve = 0;
        double s = 0;
    };

    struct Corner {
        double distance = 0;
        Bearing turn;
    };

    void add_curve(const Leg& leg, Measure measure);
    void hand_on_yaw();
    void find_corners(double touching);
    Mark locate(double distance) const;

    std::vector<Curve> curves_;
    std::vector<Mark> marks_{Mark()};
    std::vector<Corner> corners_;
    Bearing closing_turn_;  ///< From the end of a closed course to its start.
    std::vector<Gap> gaps_;
    bool is_closed_ = false;
};

}  // namespace rigmill::route
