#include "lib/physics/cloth/air.h"

#include <algorithm>

#include "lib/core/portable_math.h"
#include "lib/core/random.h"
#include "lib/physics/cloth/lead.h"

namespace rigmill::physics::cloth {
namespace {

/// Half of the air's density times a sheet's drag coefficient, over cotton's 0.3 kg a square metre.
constexpr double catch_per_metre = 2;

/// How much of that acts along the cloth. It is what stretches a flag out.
constexpr double share_along = 0.08;

}  // namespace

Air::Air(const Subject& subject, const Parameters& parameters, const Environment& environment,
         double metre, double period)
    : fabric_(subject.fabric),
      wind_(environment.wind),
      catch_per_unit_(parameters.air.value_or(0) * catch_per_metre / metre),
      flows_(fabric_.rest.size()) {
    const double speed = length(wind_);
    if (speed == 0 || parameters.gusts == 0) return;
    const Vector ahead = wind_ / speed;
    const Vector side = direction_or(cross(ahead, Vector(0, 1, 0)), {1, 0, 0});
    const Vector up = cross(side, ahead);

    // Short eddies ripple the cloth, and long ones swing all of it. Lengths are in its size.
    struct Eddy {
        double length;
        Vector push;
    };
    Random random(environment.seed);
    for (const Eddy& eddy :
         {Eddy{0.55, side * 0.6 + up * 0.3}, Eddy{1.1, side * 0.6 - up * 0.4},
          Eddy{2.9, side * 0.3 + up * 0.2 + ahead * 0.3}, Eddy{6, ahead * 0.5}}) {
        const double wavelength = eddy.length * fabric_.size * random.between(0.9f, 1.1f);
        const double slant = random.between(-0.5f, 0.5f);
        // Eddies drift slower than the wind. Faster ones would fall between frames.
        constexpr double highest_frequency = 6;
        double frequency = std::min(0.4 * speed / wavelength, highest_frequency);
        if (period > 0) frequency = std::max(1.0, std::round(frequency * period)) / period;
        gusts_.push_back({eddy.push * (speed * parameters.gusts),
                          (ahead + (up + side) * slant) / wavelength, frequency, random.unit()});
    }
}

Vector Air::wind_at(const Vector& place, double time) const {
    Vector wind = wind_;
    for (const Gust& gust : gusts_) {
        const double cycles = dot(place, gust.cycles_per_unit) - gust.frequency * time + gust.phase;
        wind += gust.velocity * portable::sine(360 * cycles);
    }
    return wind;
}

void Air::begin_step(Solver& solver, double end_time) {
    const std::vector<Vector> normals = normals_of_points(fabric_, places_of(solver));
    for (std::size_t i = 0; i < flows_.size(); ++i) {
        const Point& point = solver.points[i];
        const Vector wind = wind_at(point.position, end_time);
        const double rate = catch_per_unit_ * length(wind - point.velocity) * substep_seconds;
        // Taken implicitly, so that no gale makes a point overshoot the air.
        flows_[i] = {wind, normals[i], point.inverse_mass > 0 ? rate / (1 + rate) : 0};
    }
}

void Air::accelerate(Solver& solver) {
    for (std::size_t i = 0; i < flows_.size(); ++i) {
        const Flow& flow = flows_[i];
        Vector& velocity = solver.points[i].velocity;
        const Vector past = flow.wind - velocity;
        const Vector face_on = flow.normal * dot(past, flow.normal);
        velocity += (face_on + (past - face_on) * share_along) * flow.catches;
    }
}

}  // namespace rigmill::physics::cloth
