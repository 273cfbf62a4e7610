#pragma once

#include <span>
#include <string>
#include <vector>

#include "lib/route/timetable.h"

namespace rigmill::route {

/// A name by which a shot may ask for a node.
struct Target {
    std::string name;
    Index node = no_index;
};

/// What the camera does at each tick of a plan's shots.
class CameraWork {
public:
    /// `clip` moves all that the camera may look at. Of `targets` with one name, the first counts.
    /// It must not outlive the other arguments. Throws an Error, with the shot's place, for a name
    /// that is unknown.
    CameraWork(const Plan& plan, const Timetable& table, const Scene& scene, const Clip& clip,
               std::span<const Target> targets);

    Vec3 position_at(double tick) const;

    /// Without roll. Where the target is straight above or below, or at the eye, the camera keeps
    /// the bearing that it last had.
    Quat rotation_at(double tick) const;

    /// 0 if it has none.
    float distance_to_target(double tick) const;

    /// For a property track; empty if the field of view never changes.
    Channel<Vec2> lens_keys() const;

private:
    /// A shot with its names looked up.
    struct Setup {
        const Journey* journey = nullptr;
        std::vector<Index> target_chain;  ///< The node to look at and those above it, upwards.
    };

    Setup set_up(const Shot& shot, std::span<const Target> targets) const;
    std::size_t shot_at(double tick) const;
    Exact line_of_sight(double tick) const;
    Exact last_line_of_sight(double tick, bool (*serves)(const Exact&)) const;

    const Plan& plan_;
    const Timetable& table_;
    const Scene& scene_;
    std::vector<const Track*> track_of_node_;
    std::vector<Setup> setups_;
};

}  // namespace rigmill::route
