#include "formats/side/route/read.h"

#include <fmt/core.h>

#include "formats/side/file_version.h"
#include "formats/syntax/json/reader.h"

namespace rigmill::route {
namespace {

using json::Value;

constexpr int file_version = 1;
constexpr double furthest = 1e9;

bool is_list(const Value& value) {
    return value.kind() == Value::Kind::array;
}

Vec3 point_in(const Value& value) {
    return value.vector(-furthest, furthest, "a point: [x, y, z]");
}

std::vector<Vec3> points_in(const Value& list) {
    std::vector<Vec3> points;
    points.reserve(list.elements().size());
    for (const Value& point : list.elements()) points.push_back(point_in(point));
    return points;
}

bool is_set(const Value& object, std::string_view key) {
    const Value* value = object.find(key);
    return value && value->boolean();
}

std::vector<Leg> legs_through(const Value& list, bool smooth, bool closed) {
    const std::vector<Vec3> points = points_in(list);
    std::vector<Leg> legs = smooth ? smooth_legs(points, closed) : straight_legs(points, closed);
    if (legs.empty()) throw list.mismatch("a list of 2 or more different points");
    return legs;
}

std::vector<Leg> legs_of_paths(const Value& paths, bool closed) {
    std::vector<Leg> legs;
    legs.reserve(paths.elements().size() + 1);
    for (const Value& path : paths.elements()) {
        const std::vector<Vec3> p = points_in(path);
        if (p.size() != 2 && p.size() != 4)
            throw path.mismatch("2 points for a straight path, or 4 for a curve");
        legs.push_back(p.size() == 2 ? straight_leg(p[0], p[1]) : Leg{{p[0], p[1], p[2], p[3]}});
    }
    if (legs.empty()) throw paths.mismatch("a list of 1 or more paths");
    if (closed && legs.back().points[3] != legs.front().points[0])
        legs.push_back(straight_leg(legs.back().points[3], legs.front().points[0]));
    return legs;
}

Route route_in(const Value& value) {
    if (value.key().empty()) throw Error("bad-route", value.where_key(), "a route needs a name");
    if (is_list(value)) return {value.key(), legs_through(value, false, false)};
    if (value.kind() != Value::Kind::object)
        throw value.mismatch("a list of points, or an object with \"points\" or \"paths\"");
    value.refuse_unknown_keys(keys_of_route());

    const Value* paths = value.find("paths");
    for (const char* key : {"points", "smooth"})
        if (const Value* other = value.find(key); paths && other)
            throw Error("bad-route", other->where_key(),
                        fmt::format("'{}' cannot go with 'paths'", key));
    const bool closed = is_set(value, "closed");
    const Value* speed = value.find("speed");
    return {value.key(),
            paths ? legs_of_paths(*paths, closed)
                  : legs_through(value.at("points"), is_set(value, "smooth"), closed),
            speed ? speed->number(1 / furthest, furthest) : 0};
}

Place place_in(const Value& value) {
    if (is_list(value)) return {.point = point_in(value)};
    if (value.kind() != Value::Kind::string || value.string().empty())
        throw value.mismatch("a name in quotes, or a point: [x, y, z]");
    return {value.string()};
}

float fov_in(const Value& value) {
    return static_cast<float>(value.number(narrowest_fov, widest_fov));
}

Shot shot_in(const Value& value) {
    value.refuse_unknown_keys(keys_of_shot());
    Shot shot{.seconds = value.at("seconds").number(0.001, 86'400),
              .camera = place_in(value.at("camera")),
              .where = value.where()};
    if (const Value* target = value.find("look-at")) shot.look_at = place_in(*target);
    if (const Value* fov = value.find("fov")) {
        if (is_list(*fov) && fov->elements().size() != 2)
            throw fov->mismatch("degrees, or [first, last] for a zoom");
        shot.first_fov = fov_in(is_list(*fov) ? fov->elements()[0] : *fov);
        shot.last_fov = fov_in(is_list(*fov) ? fov->elements()[1] : *fov);
    }
    return shot;
}

}  // namespace

RouteFile read_route_file(std::string_view file, int codepage) {
    const Value root = json::parse(file, codepage);
    check_file_version(root, file_version, "a file of routes needs the key 'version'");
    root.refuse_unknown_keys(keys_of_file());

    RouteFile read;
    if (const Value* routes = root.find("routes"))
        for (const Value& route : routes->members()) read.routes.push_back(route_in(route));
    if (const Value* shots = root.find("shots"))
        for (const Value& shot : shots->elements()) read.shots.push_back(shot_in(shot));
    if (read.routes.empty() && read.shots.empty())
        throw Error("no-routes", root.where(), "the file has neither routes nor shots",
                    R"(for example, add "routes": {"Walk": [[0, 0, 0], [5, 0, 0]]})");
    return read;
}

std::vector<std::string> keys_of_file() {
    return {"$schema", "version", "routes", "shots"};
}

std::vector<std::string> keys_of_route() {
    return {"points", "smooth", "paths", "closed", "speed"};
}

std::vector<std::string> keys_of_shot() {
    return {"seconds", "camera", "look-at", "fov"};
}

}  // namespace rigmill::route
