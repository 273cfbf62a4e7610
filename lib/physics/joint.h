#pragma once

#include <span>

#include "lib/physics/body.h"

namespace rigmill::physics {

/// Where a joint is and how far it turns, in the world as the bodies stand now. Each body carries
/// a frame. Swing is the angle between the frames' x axes, and twist the turn about them, so a
/// hinge is a joint with no swing. Angles are in degrees.
struct JointPlan {
    Index parent = 0;
    Index child = 0;
    Vector pivot{0};
    Turn parent_frame = no_turn;
    Turn child_frame = no_turn;
    double swing = 180;
    double least_twist = -180;
    double most_twist = 180;
};

/// Holds two bodies together at a point, and limits how they turn. After Müller et al., "Detailed
/// Rigid Body Simulation with Extended Position Based Dynamics" (2020).
class Joint {
public:
    /// The limits are widened to allow the present pose.
    Joint(const JointPlan& plan, std::span<const Body> bodies);

    Index parent;
    Index child;
    double friction = 0;  ///< The torque that it holds without turning.
    double damping = 0;   ///< More torque for each radian a second.

    Vector pivot(std::span<const Body> bodies) const {
        return bodies[child].to_world(child_pivot_);
    }

    void solve(std::span<Body> bodies);
    void end_substep(std::span<const Body> bodies);

private:
    /// An angle as the sine and cosine of its half, which is how quaternions hold it.
    struct HalfAngle {
        double sine = 0;
        double cosine = 1;

        /// In radians, for a small difference; negative if `limit` is the greater.
        double beyond(const HalfAngle& limit) const {
            return 2 * (sine * limit.cosine - cosine * limit.sine);
        }
    };

    /// The child's frame in the parent's, as a twist and then a swing.
    struct Bend {
        HalfAngle swing;
        HalfAngle twist;
        Vector swing_axis{0};
        Vector twist_axis{0};
    };

    Bend bend_of(const Body& a, const Body& b) const;
    void resist(Body& a, Body& b);
    void limit(Body& a, Body& b) const;
    void join(Body& a, Body& b) const;

    Vector parent_pivot_;
    Vector child_pivot_;
    Turn parent_frame_;  ///< Turned to the middle of the range of twist.
    Turn child_frame_;
    HalfAngle most_swing_;
    HalfAngle most_twist_;
    Vector strain_{0};  ///< How far it has turned from where friction holds it.
};

}  // namespace rigmill::physics
