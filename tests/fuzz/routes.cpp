#include "formats/x/routes.h"

#include <cstdlib>

#include "formats/io.h"
#include "formats/side/route/read.h"
#include "lib/core/names.h"
#include "lib/route/bake.h"
#include "lib/route/lines.h"
#include "lib/scene/validate.h"
#include "tests/fuzz/fuzz.h"

namespace rigmill::fuzz {
namespace {

void bake_routes(route::RouteFile file) {
    std::erase_if(file.routes, [](const route::Route& route) { return route.legs.empty(); });
    UniqueNames names;
    for (route::Route& route : file.routes)
        route.name = names.claim(route.name.empty() ? "Route" : route.name);
    Diagnostics diagnostics;
    const route::Baked baked = route::bake(
        {.routes = std::move(file.routes), .shots = std::move(file.shots), .limits = limits},
        diagnostics);
    for (const BrokenInvariant& broken : find_broken_invariants(baked.scene))
        if (broken.kind == BrokenInvariant::Kind::structure) std::abort();
}

void run_route_file(std::string_view input) {
    bake_routes(route::read_route_file(input));
}

void run_route_objects(std::string_view input) {
    Diagnostics diagnostics;
    std::vector<route::Route> routes = x::read_routes(input, limits, diagnostics);
    Scene scene = decode_scene(input, "routes.x", diagnostics, {.limits = limits});
    if (routes.empty()) routes = route::routes_along_lines(scene);
    change_axes(scene, z_up_to_y_up);
    bake_routes({std::move(routes)});
}

constexpr const char* route_file_seed = R"({"version": 1, "routes": {
  "A": {"points": [[0, 0, 0], [4, 1, 0], [4, 0, 3]], "smooth": true, "closed": true, "speed": 9},
  "B": {"paths": [[[0, 2, 5], [1, 2, 5]], [[1, 2, 5], [2, 2, 5], [3, 3, 4], [3, 4, 4]]]},
  "C": [[0, 0, 0], [0, 2, 0]]},
  "shots": [{"seconds": 0.5, "camera": "B", "look-at": "A", "fov": [50, 20]},
            {"seconds": 0.2, "camera": [0, 5, 0], "look-at": "C"}, {"seconds": 0.2, "camera": "A"}]})";

constexpr const char* route_objects_seed = R"(xof 0303txt 0032
Frame Yard {
  FrameTransformMatrix { 1,0,0,0, 0,1,0,0, 0,0,1,0, 5,0,0,1;; }
  Route A { 2; 0; 0,0,0; 0,0,0; 0,0,0; 4,0,0;, 1; 4,0,0; 6,0,0; 6,1,3; 0,0,0;; }
  CollisionCapsule { 0;0;0;; 0;1;0;; 0.5; }
})";

constexpr const char* route_lines_seed = R"(xof 0303txt 0032
Mesh Line { 3; 0;0;0;, 1;0;0;, 1;0;1;; 2; 2;0,1;, 2;2,1;; })";

}  // namespace

std::vector<Target> routes_targets() {
    return {{"route-file", run_route_file, {route_file_seed}},
            {"route-objects", run_route_objects, {route_objects_seed, route_lines_seed}}};
}

}  // namespace rigmill::fuzz
