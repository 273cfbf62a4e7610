#pragma once

#include "cli/frame/context.h"
#include "formats/side/route/read.h"

namespace rigmill::cli {

/// The routes and shots of a JSON file, the Route objects of an .X file, or else the lines of any
/// model. Each route has a leg and a name of its own. Throws an Error if there is nothing.
route::RouteFile read_routes(const Path& path, Context& context);

/// Adds the routes of a further JSON file, and takes its shots in place of any others.
void add_shots(const Path& path, route::RouteFile& whole, Context& context);

}  // namespace rigmill::cli
