#include "formats/side/route/read.h"

#include "formats/syntax/json/reader.h"
#include "tests/support/test.h"

namespace rigmill::test::route_files {
namespace {

route::RouteFile read_with(const std::string& members) {
    return route::read_route_file("{\"version\": 1,\n" + members + "}");
}

std::vector<std::string> keys_in(const json::Value& definition) {
    std::vector<std::string> keys;
    for (const json::Value& member : definition.at("properties").members())
        keys.push_back(member.key());
    return keys;
}

}  // namespace

TEST_CASE("a wrong file of routes is refused with its line and the cause") {
    const std::pair<const char*, const char*> cases[] = {
        {R"("rotues": {})", "unknown key 'rotues'"},
        {R"("routes": {"": [[0, 0, 0], [1, 0, 0]]})", "needs a name"},
        {R"("routes": {"A": 3})", "'A' must be a list of points, or an object"},
        {R"("routes": {"A": [[0, 0, 0]]})", "2 or more different points"},
        {R"("routes": {"A": [[0, 0, 0], [1, 0]]})", "a point: [x, y, z]"},
        {R"("routes": {"A": [[0, 0, 0], [1, 0, 1e30]]})", "a number from"},
        {R"("routes": {"A": {"closed": true}})", "needs the key 'points'"},
        {R"("routes": {"A": {"paths": [], "smooth": true}})", "cannot go with 'paths'"},
        {R"("routes": {"A": {"paths": [[[0, 0, 0]]]}})", "or 4 for a curve"},
        {R"("routes": {"A": {"points": [[0, 0, 0], [1, 0, 0]], "speed": 0}})", "'speed' must"},
        {R"("shots": [{"camera": "A"}])", "needs the key 'seconds'"},
        {R"("shots": [{"seconds": 1, "camera": 5}])", "a name in quotes, or a point"},
        {R"("shots": [{"seconds": 1, "camera": "A", "fov": 180}])", "from 1 to 170"},
        {R"("shots": [{"seconds": 1, "camera": "A", "fov": [9]}])", "[first, last]"}};
    for (const auto& wrong : cases) {
        const Diagnostic error = error_of([&] { read_with(wrong.first); });
        CHECK_MESSAGE(contains(error.message, wrong.second), error.message);
        CHECK(error.where.line == 2);
    }
    CHECK(error_of([] { read_with(""); }).rule == "no-routes");
    CHECK(error_of([] { route::read_route_file("{}"); }).hint == "add \"version\": 1");
    CHECK(contains(error_of([] { route::read_route_file(R"({"version": 2})"); }).hint, "later"));
}

TEST_CASE("routes are points or paths, and shots have places and lenses") {
    const route::RouteFile file = read_with(R"("routes": {
        "Bare": [[0, 0, 0], [1, 2, 3]],
        "Drawn": {"paths": [[[0, 0, 0], [1, 0, 0], [2, 0, 1], [2, 0, 2]]], "closed": true, "speed": 4}},
        "shots": [{"seconds": 2, "camera": [1, 2, 3], "look-at": "Bare", "fov": [50, 20]}])");
    REQUIRE(file.routes.size() == 2);
    CHECK(file.routes[0].legs == std::vector{route::straight_leg({0, 0, 0}, {1, 2, 3})});
    CHECK(file.routes[1].speed == 4);
    CHECK(file.routes[1].legs == std::vector{route::Leg{{Vec3(0), {1, 0, 0}, {2, 0, 1}, {2, 0, 2}}},
                                             route::straight_leg({2, 0, 2}, {0, 0, 0})});
    const route::Shot& shot = file.shots.at(0);
    CHECK(shot.seconds == 2);
    CHECK(shot.camera.point == Vec3(1, 2, 3));
    CHECK(shot.look_at == route::Place{"Bare"});
    CHECK(Vec2(shot.first_fov, shot.last_fov) == Vec2(50, 20));
}

TEST_CASE("the schema of routes has the reader's keys") {
    const json::Value schema =
        json::parse(read_bytes(project_path("docs/schemas/routes.schema.json")));
    CHECK(keys_in(schema) == route::keys_of_file());
    CHECK(keys_in(schema.at("definitions").at("route")) == route::keys_of_route());
    CHECK(keys_in(schema.at("definitions").at("shot")) == route::keys_of_shot());
}

}  // namespace rigmill::test::route_files
