#pragma once

#include "lib/physics/cloth/fabric.h"
#include "lib/physics/cloth/parameters.h"
#include "lib/physics/solver.h"

namespace rigmill::physics::cloth {

/// Keeps edges out of spheres and capsules, where they are so long that a leg could pass between
/// their ends. The solver itself minds only the points.
class EdgeContacts final : public Part {
public:
    /// The fabric must outlive it.
    EdgeContacts(const Fabric& fabric, const Parameters& parameters)
        : fabric_(fabric), dip_(parameters.thickness.value_or(0) / 2) {}

    void begin_step(Solver& solver, double end_time) override;
    void constrain(Solver& solver) override;

private:
    struct Pair {
        Edge edge{};
        Index obstacle = 0;
        double clearance = 0;
    };

    const Fabric& fabric_;
    double dip_;  ///< How much nearer than its ends an edge may come.
    std::vector<Pair> pairs_;
};

}  // namespace rigmill::physics::cloth
