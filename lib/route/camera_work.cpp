#include "lib/route/camera_work.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include <glm/trigonometric.hpp>

#include "lib/anim/sample.h"
#include "lib/anim/track_nodes.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"
#include "lib/scene/find_name.h"

namespace rigmill::route {
namespace {

/// A zoom looks even when the picture grows by the same factor each second.
float fov_during(const Shot& shot, double fraction) {
    const double first = std::tan(glm::radians(double{shot.first_fov}) / 2);
    const double last = std::tan(glm::radians(double{shot.last_fov}) / 2);
    return static_cast<float>(2 * std::atan(first * std::pow(last / first, fraction)));
}

Index node_to_look_at(std::span<const Target> targets, const std::string& name) {
    std::vector<std::string> names;
    names.reserve(targets.size());
    for (const Target& target : targets) names.push_back(target.name);
    if (const Index found = position_of_name(names, name); found != no_index)
        return targets[found].node;
    throw Error("unknown-node", {},
                fmt::format("there is no route or node '{}' to look at", printable(name)),
                printable(spelling_hint(name, names)));
}

}  // namespace

CameraWork::CameraWork(const Plan& plan, const Timetable& table, const Scene& scene,
                       const Clip& clip, std::span<const Target> targets)
    : plan_(plan), table_(table), scene_(scene), track_of_node_(tracks_by_node(scene, clip)) {
    setups_.reserve(plan.shots.size());
    for (const Shot& shot : plan.shots) {
        try {
            setups_.push_back(set_up(shot, targets));
        } catch (const Error& error) {
            const Diagnostic& problem = error.diagnostic();
            throw Error(problem.rule, shot.where, problem.message, problem.hint);
        }
    }
}

CameraWork::Setup CameraWork::set_up(const Shot& shot, std::span<const Target> targets) const {
    const bool moves = !shot.camera.name.empty();
    const Index route = moves ? find_route(plan_.routes, shot.camera.name) : no_index;
    Setup setup{moves ? &table_.journeys.at(route) : nullptr};
    if (!shot.look_at) {
        if (moves) return setup;
        throw Error("bad-shot", {}, "a camera that stands still needs something to look at");
    }
    const std::string& name = shot.look_at->name;
    if (moves ? route == route_named(plan_.routes, name) : shot.look_at == shot.camera)
        throw Error("bad-shot", {}, "a camera cannot look at its own place",
                    moves ? "with nothing to look at, it looks along its route" : "");
    if (name.empty()) return setup;
    for (Index node = node_to_look_at(targets, name); node != no_index;
         node = scene_.nodes[node].parent)
        setup.target_chain.push_back(node);
    return setup;
}

std::size_t CameraWork::shot_at(double tick) const {
    return std::ranges::upper_bound(table_.cuts, tick) - table_.cuts.begin() - 1;
}

Vec3 CameraWork::position_at(double tick) const {
    const std::size_t shot = shot_at(tick);
    const Journey* journey = setups_[shot].journey;
    return journey ? journey->position_at(tick) : plan_.shots[shot].camera.point;
}

Exact CameraWork::line_of_sight(double tick) const {
    const std::size_t shot = shot_at(tick);
    const std::optional<Place>& look_at = plan_.shots[shot].look_at;
    if (!look_at) return Exact(0);
    Vec3 target = look_at->point;
    for (const Index node : setups_[shot].target_chain) {
        const Track* track = track_of_node_[node];
        const Transform& rest = scene_.nodes[node].rest;
        target =
            transform_point(track ? sample_matrix(*track, rest, tick) : to_matrix(rest), target);
    }
    return Exact(target) - Exact(position_at(tick));
}

// Searches the shot in growing steps, backwards and then forwards. Looking straight down all the
// while gives a map, with -z at its top.
Exact CameraWork::last_line_of_sight(double tick, bool (*serves)(const Exact&)) const {
    const std::size_t shot = shot_at(tick);
    for (const double limit : {table_.cuts[shot], table_.last_tick_of(shot)}) {
        const double room = std::abs(limit - tick);
        for (double step = 0; step <= 2 * room; step = 2 * step + 1) {
            const Exact line =
                line_of_sight(tick + std::copysign(std::min(step, room), limit - tick));
            if (serves(line)) return line;
        }
    }
    return {0, 0, -1};
}

Quat CameraWork::rotation_at(double tick) const {
    const std::size_t shot = shot_at(tick);
    if (!plan_.shots[shot].look_at)
        return camera_rotation_of(setups_[shot].journey->bearing_at(tick, plan_.turn_seconds));
    const auto has_length = [](const Exact& line) { return line != Exact(0); };
    const auto has_yaw = [](const Exact& line) { return yaw_of(line).has_value(); };
    const Exact line = last_line_of_sight(tick, has_length);
    const Exact level = has_yaw(line) ? line : last_line_of_sight(tick, has_yaw);
    return camera_rotation_of({yaw_of(level).value_or(0), pitch_of(line)});
}

float CameraWork::distance_to_target(double tick) const {
    return static_cast<float>(length(line_of_sight(tick)));
}

Channel<Vec2> CameraWork::lens_keys() const {
    constexpr double pieces_of_a_zoom = 12;
    Channel<Vec2> keys;
    for (std::size_t i = 0; i < table_.cuts.size(); ++i) {
        const Shot& shot = plan_.shots[i];
        const double ticks = table_.last_tick_of(i) - table_.cuts[i];
        const double pieces = shot.first_fov == shot.last_fov ? 1 : pieces_of_a_zoom;
        for (double piece = 0; piece <= pieces; ++piece) {
            const double tick = table_.cuts[i] + std::round(ticks * piece / pieces);
            if (keys.empty() || tick > keys.back().tick)
                keys.push_back({tick, {fov_during(shot, piece / pieces), 0}});
        }
    }
    const auto is_first = [&](const Key<Vec2>& key) { return key.value == keys.front().value; };
    if (std::ranges::all_of(keys, is_first)) keys.clear();
    return keys;
}

}  // namespace rigmill::route
