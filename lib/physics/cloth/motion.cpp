#include "lib/physics/cloth/motion.h"

#include <algorithm>
#include <memory>

#include <fmt/core.h>

#include "lib/physics/cloth/air.h"
#include "lib/physics/cloth/edge_contacts.h"
#include "lib/physics/cloth/lead.h"
#include "lib/physics/cloth/softness.h"
#include "lib/physics/cloth/weave.h"

namespace rigmill::physics::cloth {
namespace {

/// Long enough for a flag to forget how it started.
constexpr double run_up_of_a_loop = 3;

/// The most that the end of a loop is blended for.
constexpr double longest_blend = 1;

/// The solver's points, eased out of colliders and back to their distances without gaining
/// speed. A skin may start stretched, or with a leg through it.
Solver solver_at_start(const Subject& subject, const Parameters& parameters, const World& world,
                       const Places& places, std::span<const Shape> shapes, double start_time) {
    constexpr double stifling_drag = 1e4;
    constexpr double easing_seconds = 0.05;
    Solver easing({.gravity = Vector(0), .drag = stifling_drag, .friction = 0}, shapes);
    for (std::size_t i = 0; i < places.size(); ++i) {
        const double mass = subject.masses[i];
        easing.points.push_back({places[i], mass > 0 ? 1 / mass : 0, subject.clearances[i]});
    }
    if (parameters.kind == Parameters::Kind::cloth)
        easing.links = links_of(subject.fabric, parameters);
    EdgeContacts edges(subject.fabric, parameters);
    easing.add(edges);
    easing.advance_to(easing_seconds);

    Solver solver(world, shapes, start_time);
    solver.points = std::move(easing.points);
    if (parameters.stiffness) solver.links = std::move(easing.links);
    for (Point& point : solver.points) point.velocity = Vector(0);
    return solver;
}

void check_intact(const Solver& solver, const Lead& lead, double size) {
    // Further than this, a float cannot tell its points apart.
    const double furthest = 1e6 * size;
    for (std::size_t i = 0; i < solver.points.size(); ++i)
        if (!(distance(solver.points[i].position, lead.to()[i]) < furthest))
            throw Error(
                "unstable", {},
                fmt::format("the mesh has flown out of range by {:.2f} s", solver.time()),
                fmt::format("check that gravity and wind suit a mesh of size {:.4g}", size));
}

/// Fades the last frames into those that led up to time 0, so that they lead into the first.
/// `frames` starts with the `lead_in`, which is then removed, as is the loop's end.
void blend_into_loop(std::vector<Frame>& frames, std::size_t lead_in, const Subject& subject,
                     const Backdrop& backdrop, const Colliders& colliders) {
    const std::size_t period = frames.size() - 1 - lead_in;
    frames.pop_back();
    for (std::size_t i = 1; i < lead_in; ++i) {
        const double share =
            glm::smoothstep(0.0, static_cast<double>(lead_in), static_cast<double>(i));
        Frame& frame = frames[period + i];
        // The middle of two places outside a ball may be inside it.
        Solver mender({}, colliders.shapes_in(backdrop.pose_at(frame.seconds)));
        for (std::size_t point = 0; point < frame.places.size(); ++point)
            mender.points.push_back({mix(frame.places[point], frames[i].places[point], share),
                                     subject.masses[point] > 0 ? 1.0 : 0.0,
                                     subject.clearances[point]});
        mender.advance_to(0);
        frame.places = places_of(mender);
    }
    frames.erase(frames.begin(), frames.begin() + static_cast<std::ptrdiff_t>(lead_in));
}

std::vector<std::unique_ptr<Part>> parts_for(const Scene& scene, const Subject& subject,
                                             const Parameters& parameters,
                                             const Environment& environment, const Lead& lead,
                                             double period) {
    std::vector<std::unique_ptr<Part>> parts;
    const double metre = metre_of(scene);
    if (parameters.kind == Parameters::Kind::soft)
        parts.push_back(std::make_unique<Softness>(scene, subject, parameters, lead));
    else
        parts.push_back(std::make_unique<Weave>(subject, parameters, metre));
    if (parameters.air > 0)
        parts.push_back(std::make_unique<Air>(subject, parameters, environment, metre, period));
    parts.push_back(std::make_unique<EdgeContacts>(subject.fabric, parameters));
    return parts;
}

}  // namespace

std::vector<Frame> simulate(const Scene& scene, const Subject& subject, const Backdrop& backdrop,
                            const Parameters& parameters, const Environment& environment,
                            const Limits& limits, const Progress& progress) {
    const double seconds = backdrop.seconds();
    const double count = frame_count(seconds, environment.frames_per_second);
    const double run_up = environment.settle + (parameters.loops ? run_up_of_a_loop : 0);
    const double start = -std::round(run_up * steps_per_second) / steps_per_second;
    const auto vertices = static_cast<double>(subject.fabric.point_of.size());
    limits.check_elements(vertices * (seconds - start) * steps_per_second, "steps of vertices");
    // glTF stores a weight for each morph target at each key.
    const bool is_morphed = parameters.output == Parameters::Output::morphs;
    limits.check_elements((count + 1) * (vertices + (is_morphed ? count : 0)), "values in frames");

    const Colliders colliders(scene, environment);
    Lead lead(scene, subject, backdrop, colliders, start);
    Solver solver = solver_at_start(subject, parameters, world_of(environment), lead.to(),
                                    colliders.shapes_in(backdrop.pose_at(start)), start);
    solver.add(lead);
    const std::vector<std::unique_ptr<Part>> parts =
        parts_for(scene, subject, parameters, environment, lead, parameters.loops ? seconds : 0);
    for (const std::unique_ptr<Part>& part : parts) solver.add(*part);

    const auto run_to = [&](double time) {
        constexpr double between_reports = 0.1;
        for (bool is_there = false; !is_there;) {
            is_there = time <= solver.time() + between_reports;
            solver.advance_to(is_there ? time : solver.time() + between_reports);
            check_intact(solver, lead, subject.fabric.size);
            if (progress) progress(std::min(1.0, (solver.time() - start) / (seconds - start)));
        }
    };
    const double blend = parameters.loops ? std::min(longest_blend, seconds / 2) : 0;
    const auto lead_in = static_cast<std::int64_t>(blend / seconds * count);
    std::vector<Frame> frames;
    for (std::int64_t i = -lead_in; i <= static_cast<std::int64_t>(count); ++i) {
        const auto frame = static_cast<double>(i);
        run_to(seconds * frame / count);
        frames.push_back(
            {frame == count ? backdrop.end_tick() : backdrop.end_tick() * frame / count,
             seconds * frame / count, places_of(solver)});
    }
    if (parameters.loops)
        blend_into_loop(frames, static_cast<std::size_t>(lead_in), subject, backdrop, colliders);
    return frames;
}

}  // namespace rigmill::physics::cloth
