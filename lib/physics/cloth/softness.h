#pragma once

#include "lib/physics/cloth/lead.h"

namespace rigmill::physics::cloth {

/// Makes a soft body: springs pull each point to where the animation puts it, neighbours stray
/// together, and each closed piece keeps the volume that the animation gives it.
class Softness final : public Part {
public:
    /// The subject and the lead must outlive it.
    Softness(const Scene& scene, const Subject& subject, const Parameters& parameters,
             const Lead& lead);

    void begin_step(Solver& solver, double end_time) override;
    void accelerate(Solver& solver) override;
    void constrain(Solver& solver) override;

private:
    struct Shell {
        std::vector<Triangle> triangles;
        std::vector<Index> points;
        double from_volume = 0;  ///< Times 6, at the start of this step,
        double to_volume = 0;    ///< and at its end.
    };

    Vector goal_of(Index point, double fraction) const;
    void hold_together(std::vector<Point>& points, double fraction) const;
    void keep_volume(const Shell& shell, std::vector<Point>& points, double fraction);

    const Fabric& fabric_;
    const Lead& lead_;
    std::vector<double> rates_;  ///< Of each point's swing, in radians a second.
    double damping_;
    double hardening_;           ///< What a rate grows by, as a share, per square unit of straying.
    double edge_compliance_;     ///< Over the square of a substep.
    std::vector<Vector> dents_;  ///< From each point's animated place to outside the obstacles.
    std::vector<Shell> shells_;
    std::vector<Vector> gradients_;
    int substeps_done_ = 0;  ///< Of this step.
};

}  // namespace rigmill::physics::cloth
