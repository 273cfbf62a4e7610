#pragma once

#include "lib/physics/cloth/subject.h"
#include "lib/physics/solver.h"

namespace rigmill::physics::cloth {

/// A link for each edge, at its length at rest.
std::vector<Link> links_of(const Fabric& fabric, const Parameters& parameters);

/// What holds cloth together: its edges do not stretch, it resists bending, and its own friction
/// stills ripples. Edges that have a stiffness are left to the solver's links.
class Weave final : public Part {
public:
    /// The subject must outlive it. `metre` is in the model's units.
    Weave(const Subject& subject, const Parameters& parameters, double metre);

    void begin_step(Solver& solver, double end_time) override;
    void constrain(Solver& solver) override;

private:
    /// An edge that does not stretch, but gives a little when it is pushed, as cloth does by a fold
    /// too fine for the mesh. Triangles that were rigid both ways would lock like sheet metal.
    struct Thread {
        Edge points{};
        double length = 0;
        double buckles_at = 0;  ///< The force, times the square of a substep.
    };

    /// Two triangles. The weighted sum of their points is zero while they lie flat and grows with
    /// the fold, after Bergou et al., "A Quadratic Bending Model for Inextensible Surfaces" (2006).
    struct Hinge {
        std::array<Index, 4> points{};
        std::array<double, 4> weights{};
        double rest_fold = 0;
        double inverse_mass = 0;  ///< Of the fold.
        double response = 0;      ///< Impulse per unit of fold.
    };

    /// Keeps a point within its way along the cloth from a pin. Without it, one pass over the
    /// links lets a fine mesh stretch. Kim et al., "Long Range Attachments" (2012).
    struct Tether {
        Index point = 0;
        Index pin = 0;
        double length = 0;
    };

    void add_hinge(const Subject& subject, const std::array<Index, 4>& points, double rigidity);
    static void solve(const Thread& thread, std::vector<Point>& points);
    void bend(std::vector<Point>& points) const;

    const Fabric& fabric_;
    int substeps_per_bend_;
    std::vector<Thread> threads_;
    std::vector<Hinge> hinges_;
    std::vector<Tether> tethers_;
    std::int64_t substeps_done_ = 0;
};

}  // namespace rigmill::physics::cloth
