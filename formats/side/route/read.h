#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/core/encoding.h"
#include "lib/route/plan.h"

namespace rigmill::route {

/// What a JSON file of routes holds. Either list may be empty, but not both.
struct RouteFile {
    std::vector<Route> routes;
    std::vector<Shot> shots;
};

/// Throws an Error with the line and column. The names in shots are not looked up, since they may
/// be those of another file's routes.
RouteFile read_route_file(std::string_view file, int codepage = western_codepage);

/// The keys that the file, a route and a shot may have.
std::vector<std::string> keys_of_file();
std::vector<std::string> keys_of_route();
std::vector<std::string> keys_of_shot();

}  // namespace rigmill::route
