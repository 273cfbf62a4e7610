#include "lib/route/bake.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>
#include <glm/trigonometric.hpp>

#include "lib/anim/attach.h"
#include "lib/anim/deform.h"
#include "lib/anim/repeat.h"
#include "lib/anim/track_nodes.h"
#include "lib/core/encoding.h"
#include "lib/core/names.h"
#include "lib/route/camera_work.h"
#include "lib/route/fit_keys.h"
#include "lib/route/follower.h"
#include "lib/route/nose.h"

namespace rigmill::route {
namespace {

/// From the origin to its furthest corner.
float radius_of(const Box& box) {
    return box.empty() ? 0 : length(glm::max(glm::abs(box.low), glm::abs(box.high)));
}

class Baker {
public:
    Baker(Plan plan, Diagnostics& diagnostics)
        : plan_(std::move(plan)),
          diagnostics_(diagnostics),
          table_(make_timetable(plan_, diagnostics)),
          scene_(std::move(plan_.scenery)),
          clip_{.name = plan_.clip_name,
                .ticks_per_second = ensemble_rate,
                .playback = table_.loops ? Playback::loop : Playback::once} {}

    Baked bake() {
        measure_stage();
        const std::vector<std::string>& files = scene_.source.files;
        diagnostics_.about(files.empty() ? "" : files.front(), [&] { prepare_scenery(); });
        for (const auto& [route, journey] : table_.journeys) {
            carriers_[route].node = append(scene_.nodes, {plan_.routes[route].name});
            targets_.push_back({plan_.routes[route].name, carriers_[route].node});
        }
        for (Follower& follower : plan_.followers)
            diagnostics_.about(follower.file, [&] { add_follower(follower); });

        const Index camera_route = route_of_camera();
        for (const auto& [route, journey] : table_.journeys)
            if (route != camera_route) move_along(journey, carriers_[route]);
        if (!plan_.shots.empty()) add_camera(camera_route);
        scene_.clips.push_back(std::move(clip_));
        return {std::move(scene_), std::move(reports_), tolerance_};
    }

private:
    /// A route's node, and how far its followers reach from it.
    struct Carrier {
        Index node = no_index;
        float reach = 0;
    };

    double seconds() const { return table_.last_tick / ensemble_rate; }

    void measure_stage() {
        for (const auto& [route, journey] : table_.journeys) {
            const Box box = bounds_of(plan_.routes[route]);
            stage_.add(box.low);
            stage_.add(box.high);
        }
        for (const Shot& shot : plan_.shots) {
            if (shot.camera.name.empty()) stage_.add(shot.camera.point);
            if (shot.look_at && shot.look_at->name.empty()) stage_.add(shot.look_at->point);
        }
        if (!std::isfinite(2 * radius_of(stage_) + stage_.diagonal()))
            throw Error("bad-route", {}, "the routes are too large to compute with");
        size_ = stage_.diagonal() > 0 ? stage_.diagonal() : 1;

        // Floats cannot keep to less.
        tolerance_ = std::max(wanted_tolerance(), 4e-6f * std::max(radius_of(stage_), size_));
    }

    float wanted_tolerance() const {
        if (plan_.tolerance > 0)
            return static_cast<float>(plan_.tolerance * (plan_.tolerance_is_fraction ? size_ : 1));
        float tolerance = size_ / 10'000;
        for (const Follower& follower : plan_.followers)
            if (const float size = model_size(follower.model); size > 0)
                tolerance = std::min(tolerance, size / 100);
        return tolerance;
    }

    void prepare_scenery() {
        free_route_names();
        keep_one_clip(scene_, "", diagnostics_);
        for (Clip& clip : scene_.clips)
            for (Track& track : clip.tracks) track.origin = no_index;
        play_own_clip(seconds(), table_.loops);
    }

    void free_route_names() {
        UniqueNames names;
        for (const auto& [route, journey] : table_.journeys) names.claim(plan_.routes[route].name);
        std::vector<Node*> namesakes;
        for (Node& node : scene_.nodes) {
            if (table_.journeys.contains(route_named(plan_.routes, node.name)))
                namesakes.push_back(&node);
            else
                names.claim(node.name);
        }
        for (Node* node : namesakes) {
            const std::string old = std::exchange(node->name, names.claim(node->name));
            diagnostics_.note("renamed", {},
                              fmt::format("node '{}' is now '{}', since a route has its name",
                                          printable(old), printable(node->name)));
        }
        if (!namesakes.empty()) spread_node_names(scene_);
    }

    /// Moves the scene's clip, if it has one, into the clip that is being made.
    void play_own_clip(double for_seconds, bool should_end_whole) {
        for (Clip& clip : std::exchange(scene_.clips, {}))
            play_along(clip_,
                       played_for(std::move(clip), for_seconds, should_end_whole, plan_.limits));
    }

    void add_follower(Follower& follower) {
        const Index route = find_route(plan_.routes, follower.route);
        Scene& model = follower.model;
        Carrier& carrier = carriers_[route];
        carrier.reach = std::max(carrier.reach, radius_of(bounds_of(model, rest_pose(model))));
        keep_one_clip(model, follower.clip, diagnostics_);
        play_in_place(model, diagnostics_);

        const Vec3 nose = follower.nose ? *follower.nose : likely_nose(model, diagnostics_);
        const Srt nose_to_x{.rotation = rotation_of({-yaw_of(nose).value_or(0), 0})};
        const std::string& name = plan_.routes[route].name;
        attach_part(scene_, model, carrier.node, name + "_nose", nose_to_x, diagnostics_);
        add_targets(model, name);

        const double under_way = table_.journeys.at(route).seconds_under_way();
        const bool arrives_early = under_way < seconds() - 1 / ensemble_rate;
        play_own_clip(arrives_early ? under_way : seconds(), arrives_early || table_.loops);
    }

    /// Shots know the nodes of the model that was just attached by the names that they had, which
    /// may have been taken.
    void add_targets(const Scene& model, const std::string& route) {
        const Index first_node = count_of(scene_.nodes) - count_of(model.nodes);
        for (Index node = 0; node < count_of(model.nodes); ++node) {
            const std::string name = to_utf8(model.nodes[node].name, model.source.codepage);
            targets_.push_back({name, first_node + node});
            targets_.push_back({fmt::format("{}/{}", route, name), first_node + node});
        }
    }

    /// The route whose node can hold the camera, or no_index.
    Index route_of_camera() const {
        if (plan_.shots.size() != 1 || plan_.shots[0].camera.name.empty()) return no_index;
        const Index route = route_named(plan_.routes, plan_.shots[0].camera.name);
        return route == no_index || table_.journeys.at(route).is_followed ? no_index : route;
    }

    /// Position and rotation each get half of the tolerance.
    Fit half_fit() const { return {table_.last_tick, tolerance_ / 2, plan_.limits}; }

    /// A node without a model must still point the right way, for what a game hangs on it.
    float at_least_some(float reach) const { return std::max(reach, size_ / 20); }

    void move_along(const Journey& journey, const Carrier& carrier) {
        const auto rotation = [&](double tick) {
            Bearing bearing = journey.bearing_at(tick, plan_.turn_seconds);
            if (plan_.stays_upright) bearing.pitch = 0;
            return rotation_of(bearing);
        };
        add_track(carrier.node, &journey,
                  fit_positions([&](double tick) { return journey.position_at(tick); }, half_fit()),
                  fit_rotations(
                      rotation, [&](double) { return at_least_some(carrier.reach); }, half_fit()));
    }

    void add_camera(Index route) {
        for (Index node = 0; node < count_of(scene_.nodes); ++node)
            targets_.push_back({to_utf8(scene_.nodes[node].name, scene_.source.codepage), node});
        const CameraWork work(plan_, table_, scene_, clip_, targets_);
        FittedKeys<Vec3> positions =
            fit_positions([&](double tick) { return work.position_at(tick); }, half_fit());
        FittedKeys<Quat> rotations = fit_rotations(
            [&](double tick) { return work.rotation_at(tick); },
            [&](double tick) { return at_least_some(work.distance_to_target(tick)); }, half_fit());
        Channel<Vec2> lens = work.lens_keys();

        const bool has_own_node = route == no_index;
        const Index node =
            has_own_node ? append(scene_.nodes, {names_taken_by(scene_.nodes).claim("Camera")})
                         : carriers_[route].node;
        const float extent = radius_of(stage_) + radius_of(bounds_of(scene_, rest_pose(scene_)));
        const std::string name =
            names_taken_by(scene_.cameras).claim(has_own_node ? "Camera" : scene_.nodes[node].name);
        const Index camera =
            append(scene_.cameras, {name, node, glm::radians(plan_.shots[0].first_fov),
                                    size_ / 1000, std::max(10 * size_, 2 * extent)});
        if (!lens.empty())
            clip_.property_tracks.push_back(
                {{AnimatedProperty::Kind::field_of_view, camera}, std::move(lens)});
        add_track(node, has_own_node ? nullptr : &table_.journeys.at(route), std::move(positions),
                  std::move(rotations));
    }

    /// At rest, the node is where it starts.
    void add_track(Index index, const Journey* journey, FittedKeys<Vec3> positions,
                   FittedKeys<Quat> rotations) {
        Node& node = scene_.nodes[index];
        node.rest =
            Srt{.rotation = rotations.keys[0].value, .translation = positions.keys[0].value};
        reports_.push_back({node.name, journey ? journey->course.length() : 0,
                            journey ? journey->trips[0].speed : 0,
                            positions.keys.size() + rotations.keys.size(),
                            positions.error + rotations.error});
        clip_.tracks.push_back({.node_name = node.name,
                                .node = index,
                                .rotation = std::move(rotations.keys),
                                .translation = std::move(positions.keys)});
    }

    Plan plan_;
    Diagnostics& diagnostics_;
    Timetable table_;
    Scene scene_;
    Clip clip_;
    Box stage_;  ///< Of the routes in use and the shots' points.
    float size_ = 1;
    float tolerance_ = 0;
    std::map<Index, Carrier> carriers_;  ///< By route.
    std::vector<Target> targets_;
    std::vector<NodeReport> reports_;
};

}  // namespace

Baked bake(Plan plan, Diagnostics& diagnostics) {
    return Baker(std::move(plan), diagnostics).bake();
}

}  // namespace rigmill::route
