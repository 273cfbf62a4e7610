#include "cli/commands/parts/route_files.h"

#include <fmt/core.h>

#include "cli/frame/standard_streams.h"
#include "cli/lint/inputs.h"
#include "formats/common/memory_estimate.h"
#include "formats/io.h"
#include "formats/obj/format.h"
#include "formats/x/routes.h"
#include "formats/x/syntax/decode.h"
#include "lib/core/names.h"
#include "lib/route/lines.h"

namespace rigmill::cli {
namespace {

constexpr const char* how_to_export_curves =
    "a curve must be exported as lines: in Blender, convert it to a mesh, and for glTF tick Loose "
    "Edges";

route::RouteFile typed_routes(std::string_view bytes, const Path& path,
                              const ReadOptions& options) {
    check_typed_text(bytes, options.limits);
    route::RouteFile file = route::read_route_file(bytes, options.codepage);
    for (route::Shot& shot : file.shots) shot.where.file = path_to_utf8(path);
    return file;
}

std::vector<route::Route> routes_of_model(std::string_view bytes, const Path& path,
                                          Context& context) {
    const ReadOptions& options = context.settings.read;
    std::vector<route::Route> routes;
    if (x::has_signature(bytes))
        routes = x::read_routes(bytes, options.limits, context.diagnostics);
    for (route::Route& route : routes) route.name = to_utf8(route.name, options.codepage);
    if (!routes.empty()) return routes;

    // Only its lines are taken, so it does not matter whether its textures are there.
    Diagnostics of_model;
    const Scene model = decode_scene(bytes, path, of_model, options);
    for (const Diagnostic& finding : of_model.all())
        if (finding.rule != "missing-texture" && finding.rule != "missing-material")
            context.diagnostics.add(finding);
    for (const std::string& kind : model.source.unmodelled)
        if (kind == obj::free_form_geometry)
            context.diagnostics.warn("dropped", {},
                                     fmt::format("dropped {}: only lines become routes", kind),
                                     how_to_export_curves);
    return route::routes_along_lines(model);
}

void tidy_routes(std::vector<route::Route>& routes, Diagnostics& diagnostics) {
    UniqueNames names;
    for (route::Route& route : routes) {
        const std::string name = names.claim(route.name.empty() ? "Route" : route.name);
        if (route.legs.empty())
            diagnostics.warn(
                "bad-route", {},
                fmt::format("route '{}' has no paths, and is left out", printable(name)));
        else if (name != route.name && !route.name.empty())
            diagnostics.note("renamed", {},
                             fmt::format("a further route '{}' is now '{}'", printable(route.name),
                                         printable(name)));
        route.name = name;
    }
    std::erase_if(routes, [](const route::Route& route) { return route.legs.empty(); });
}

route::RouteFile decode_routes(std::string_view bytes, const Path& path, Context& context) {
    return context.diagnostics.about(path_to_utf8(path), [&] {
        route::RouteFile file = lint::is_named_like_json(path)
                                    ? typed_routes(bytes, path, context.settings.read)
                                    : route::RouteFile{routes_of_model(bytes, path, context)};
        tidy_routes(file.routes, context.diagnostics);
        if (file.routes.empty() && file.shots.empty())
            throw Error("no-routes", {}, "the model has neither Route objects nor lines",
                        how_to_export_curves);
        return file;
    });
}

}  // namespace

route::RouteFile read_routes(const Path& path, Context& context) {
    if (!is_standard_stream(path))
        return decode_routes(context.read_model_file(path).bytes(), path, context);
    const OutputFile input = context.read_standard_input();
    return decode_routes(input.bytes, input.path, context);
}

void add_shots(const Path& path, route::RouteFile& whole, Context& context) {
    const FileContents contents = context.read_file(path);
    context.diagnostics.about(path_to_utf8(path), [&] {
        route::RouteFile file = typed_routes(contents.bytes(), path, context.settings.read);
        if (file.shots.empty()) throw Error("bad-shot", {}, "the file has no shots");
        whole.shots = std::move(file.shots);
        whole.routes.insert(whole.routes.begin(), file.routes.begin(), file.routes.end());
        tidy_routes(whole.routes, context.diagnostics);
    });
}

}  // namespace rigmill::cli
