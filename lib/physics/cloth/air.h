#pragma once

#include "lib/physics/cloth/subject.h"
#include "lib/physics/solver.h"

namespace rigmill::physics::cloth {

/// The air that cloth catches. It pushes mostly face on, and with the square of its speed.
class Air final : public Part {
public:
    /// The subject must outlive it. With a `period` other than 0, gusts recur after so long.
    Air(const Subject& subject, const Parameters& parameters, const Environment& environment,
        double metre, double period);

    void begin_step(Solver& solver, double end_time) override;
    void accelerate(Solver& solver) override;

private:
    /// A wave that the wind carries along.
    struct Gust {
        Vector velocity{0};
        Vector cycles_per_unit{0};
        double frequency = 0;
        double phase = 0;  ///< In cycles.
    };

    /// What a point feels during one step.
    struct Flow {
        Vector wind{0};
        Vector normal{0};
        double catches = 0;  ///< The share of the air's speed that it takes on in a substep.
    };

    Vector wind_at(const Vector& place, double time) const;

    const Fabric& fabric_;
    Vector wind_;
    double catch_per_unit_;
    std::vector<Gust> gusts_;
    std::vector<Flow> flows_;
};

}  // namespace rigmill::physics::cloth
