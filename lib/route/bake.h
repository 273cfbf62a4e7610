#pragma once

#include <string>
#include <vector>

#include "lib/route/plan.h"

namespace rigmill::route {

/// What became of a route, or of a camera with a node of its own.
struct NodeReport {
    std::string name;
    double length = 0;
    double speed = 0;  ///< On its first trip.
    std::size_t keys = 0;
    float error = 0;  ///< The worst that was measured, as a distance.
};

struct Baked {
    /// The scenery with one clip. Each route in use is a top-level node of its name, whose +x leads
    /// and which carries its followers. A camera that keeps to a route without followers is on that
    /// route's node; any other has a node "Camera".
    Scene scene;
    std::vector<NodeReport> nodes;
    float tolerance = 0;
};

Baked bake(Plan plan, Diagnostics& diagnostics);

}  // namespace rigmill::route
