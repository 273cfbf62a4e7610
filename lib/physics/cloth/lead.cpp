#include "lib/physics/cloth/lead.h"

#include <utility>

namespace rigmill::physics::cloth {

Places places_of(const Solver& solver) {
    Places places;
    places.reserve(solver.points.size());
    for (const Point& point : solver.points) places.push_back(point.position);
    return places;
}

Lead::Lead(const Scene& scene, const Subject& subject, const Backdrop& backdrop,
           const Colliders& colliders, double start_time)
    : scene_(scene),
      subject_(subject),
      backdrop_(backdrop),
      colliders_(colliders),
      from_(subject.places_in(scene, backdrop.pose_at(start_time))),
      to_(from_) {}

void Lead::begin_step(Solver& solver, double end_time) {
    const Pose pose = backdrop_.pose_at(end_time);
    from_ = std::exchange(to_, subject_.places_in(scene_, pose));
    for (const Index pin : subject_.pins) solver.lead_pin(pin, to_[pin]);
    solver.lead_obstacles(colliders_.shapes_in(pose));
}

}  // namespace rigmill::physics::cloth
