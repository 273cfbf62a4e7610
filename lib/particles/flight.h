#pragma once

#include <map>
#include <vector>

#include "lib/anim/backdrop.h"
#include "lib/anim/collision/shape.h"
#include "lib/core/random.h"
#include "lib/particles/emitter.h"

// How one particle moves. Between contacts there is a formula for that, so nothing depends on the
// times at which it is asked.
namespace rigmill::particles {

using physics::Vector;

struct State {
    Vector position{0};
    Vector velocity{0};
};

struct Particle {
    double birth = 0;
    double life = 0;  ///< Cut short if it dies on contact.
    double size = 0;
    Vector axis{0, 1, 0};  ///< What it spins about, chosen by chance.
    double angle = 0;      ///< At birth, in degrees.
    double spin = 0;
    Vector sway{0};           ///< The furthest that it flutters from its path.
    std::vector<State> path;  ///< At birth, and if there are colliders after each step.
};

class Flights {
public:
    /// The emitter and the environment have had their defaults filled in. The emitter and the
    /// backdrop must outlive it.
    Flights(const Scene& scene, const Emitter& emitter, const Environment& environment,
            const Backdrop& backdrop);

    static constexpr double steps_per_second = 240;

    bool has_colliders() const { return has_colliders_; }

    Particle launch(double birth, Random& random);
    State state_at(const Particle& particle, double age);

    /// The model at that time, which in a loop may lie past the end.
    Pose pose_at(double time) const;

private:
    State first_state(double birth, Random& random) const;
    Mat4 emitter_at(double time) const;
    State coast(const State& from, double seconds) const;
    bool collide(State& state, double time);
    const std::vector<physics::Shape>& shapes_at(std::int64_t step);

    const Emitter& emitter_;
    const Backdrop& backdrop_;
    physics::Colliders colliders_;
    bool has_colliders_;
    bool colliders_move_;
    double drag_;
    double bounce_;
    double friction_;
    Vector acceleration_;  ///< Of a particle that stands still.
    Index node_;
    Mat4 into_node_{1};  ///< From the emitter's space, in metres, to its node's.
    std::map<std::int64_t, std::vector<physics::Shape>> shapes_by_step_;
};

}  // namespace rigmill::particles
