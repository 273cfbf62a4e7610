#include "formats/x/routes.h"

#include <fmt/core.h>

#include "formats/x/space.h"
#include "formats/x/syntax/decode.h"
#include "lib/core/finite.h"

namespace rigmill::x {
namespace {

constexpr std::size_t reals_in_a_path = 12;

bool is_laid_out_as_route(const Object& object) {
    const Values& values = *object.values;
    if (!object.type || values.integers.empty() || !values.loose.empty()) return false;
    const std::size_t paths = values.integers[0];
    return values.integers.size() == 1 + paths && values.reals.size() == reals_in_a_path * paths;
}

route::Route route_of(const Object& object, const Mat4& place, const Location& where,
                      Diagnostics& diagnostics) {
    const auto in_route = [&](const std::string& problem) {
        return fmt::format("in {}, {}", printable(describe(object)), problem);
    };
    if (!is_laid_out_as_route(object))
        throw Error("bad-route", where, in_route("the values are not those of a route"),
                    "it needs the number of paths, then a type and four vectors for each");

    const Values& values = *object.values;
    route::Route route{object.name};
    route.legs.reserve(values.integers[0]);
    for (std::size_t i = 0; i < values.integers[0]; ++i) {
        const auto point = [&](std::size_t n) {
            const Vec3 found =
                transform_point(place, vector_at(&values.reals[reals_in_a_path * i + 3 * n]));
            if (all_finite(std::span(&found.x, 3))) return found;
            throw Error("bad-route", where,
                        in_route(fmt::format("path {} has an infinite number or NaN", i + 1)));
        };
        const std::uint32_t type = values.integers[1 + i];
        if (type > 1)
            diagnostics.warn(
                "bad-route", where,
                in_route(fmt::format("a path of type {} is taken for a curve, which is 1", type)));
        // The two middle points of a straight path may hold anything.
        route.legs.push_back(type == 0 ? route::straight_leg(point(0), point(3))
                                       : route::Leg{{point(0), point(1), point(2), point(3)}});
    }
    return route;
}

Mat4 matrix_of_frame(const Document& document, Index frame) {
    for (const Index child : document.children(frame))
        if (const Object& object = document.objects[child];
            object.meaning() == Meaning::frame_matrix)
            return matrix_at(object.values->reals.data());
    return Mat4(1);
}

}  // namespace

std::vector<route::Route> read_routes(std::string_view bytes, const Limits& limits,
                                      Diagnostics& diagnostics) {
    const ParsedFile file(bytes, limits, diagnostics);
    const Document& document = *file.document();

    struct OpenFrame {
        Index end;
        Mat4 world;
    };
    std::vector<OpenFrame> frames{{no_index, Mat4(1)}};
    std::vector<route::Route> routes;
    for (Index i = 0; i < count_of(document.objects); ++i) {
        while (frames.back().end <= i) frames.pop_back();
        const Object& object = document.objects[i];
        if (object.meaning() == Meaning::frame)
            frames.push_back({object.end, frames.back().world * matrix_of_frame(document, i)});
        if (is_of_type(object, route_type))
            routes.push_back(
                route_of(object, frames.back().world, file.locator()(object.offset), diagnostics));
    }
    return routes;
}

}  // namespace rigmill::x
