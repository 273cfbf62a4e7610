#include "lib/route/course.h"

#include <cmath>
#include <numbers>

#include "lib/route/lines.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test::courses {
namespace {

using route::Course;

route::Route polyline(const std::vector<Vec3>& points, bool closed = false) {
    return {"line", route::straight_legs(points, closed)};
}

Vec3 facing(const Course& course, double distance, double turn_length = 0) {
    return rotation_of(course.bearing_at(distance, turn_length)) * Vec3(1, 0, 0);
}

std::vector<Vec3> points_of(const route::Route& route) {
    std::vector<Vec3> points{route.legs.at(0).points[0]};
    for (const route::Leg& leg : route.legs) points.push_back(leg.points[3]);
    return points;
}

}  // namespace

TEST_CASE("a route is found by its name, and must be named if there are several") {
    const std::vector<route::Route> routes{{"walk"}, {"Walk"}, {"Fly"}};
    CHECK(error_of([&] { route::find_route(routes, ""); }).hint ==
          "the routes are 'walk', 'Walk', 'Fly'");
    CHECK(error_of([&] { route::find_route(routes, "swim"); }).rule == "unknown-route");
    CHECK(route::find_route(routes, "Walk") == 1);
    CHECK(route::find_route(routes, "fly") == 2);
    CHECK(route::find_route(std::span(routes).last(1), "") == 0);
}

TEST_CASE("a parabola has its known length, and the book's estimate differs") {
    // y = x^2 from 0 to 3.
    const route::Route parabola{"", {{{Vec3(0), {1, 0, 0}, {2, 3, 0}, {3, 9, 0}}}}};
    CHECK(Course(parabola).length() ==
          doctest::Approx((6 * std::sqrt(37.0) + std::asinh(6.0)) / 4).epsilon(1e-9));
    CHECK(Course(parabola, route::Measure::book).length() ==
          doctest::Approx((1 + std::sqrt(10.0) + std::sqrt(37.0) + std::sqrt(90.0)) / 2));
}

TEST_CASE("equal distances are equal steps on any curve, and the bearing is along them") {
    Random random(5);
    for (int round = 0; round < 30; ++round) {
        route::Leg leg;
        for (Vec3& point : leg.points) point = random_vector(random, -10, 10);
        if (round % 3 == 0) leg.points[1] = leg.points[0];
        const Course course({"", {leg}});
        const double step = course.length() / 2000;
        for (int i = 0; i < 2000; i += 97) {
            const Vec3 move = course.position_at((i + 1) * step) - course.position_at(i * step);
            CHECK(length(move) == doctest::Approx(step).scale(0).epsilon(0.005));
            CHECK(gap(facing(course, (i + 0.5) * step), normalize(move)) < 0.01f);
        }
        CHECK(gap(course.position_at(-1), leg.points[0]) == 0);
        CHECK(gap(course.position_at(1e9), leg.points[3]) == 0);
    }
}

TEST_CASE("a smooth route goes through its points without corners") {
    const std::vector<Vec3> points{{0, 0, 0}, {9, 1, 0}, {9, 1, 0}, {10, 0, 1}, {2, 0, 7}};
    const route::Route loop{"", route::smooth_legs(points, true)};
    CHECK(points_of(loop) == std::vector{points[0], points[1], points[3], points[4], points[0]});
    for (std::size_t i = 0; i < 4; ++i) {
        const auto& in = loop.legs[i].points;
        const auto& out = loop.legs[(i + 1) % 4].points;
        CHECK(gap(normalize(in[3] - in[2]), normalize(out[1] - out[0])) < 1e-5f);
    }
    CHECK(Course(loop).is_closed());
}

TEST_CASE("a corner is turned at once, or over a distance with its middle there") {
    const Course square(polyline({{0, 0, 0}, {4, 0, 0}, {4, 0, 4}, {0, 0, 4}}, true));
    CHECK(gap(facing(square, 3.99), {1, 0, 0}) < 1e-6f);
    CHECK(gap(facing(square, 4), {0, 0, 1}) < 1e-6f);
    CHECK(gap(facing(square, 3.5, 1), {1, 0, 0}) < 1e-6f);
    CHECK(gap(facing(square, 4, 1), normalize(Vec3(1, 0, 1))) < 1e-6f);
    CHECK(gap(facing(square, 4.5, 1), {0, 0, 1}) < 1e-6f);
    CHECK(gap(facing(square, 0, 1), {1, 0, 0}) < 1e-6f);

    // Even where turns overlap, there is no jump, and a lap ends as it began.
    CHECK(gap(facing(square, 16, 11), facing(square, 0, 11)) < 1e-5f);
    for (int i = 0; i < 160; ++i)
        CHECK(gap(facing(square, i / 10.0, 11), facing(square, (i + 1) / 10.0, 11)) < 0.08f);
}

TEST_CASE("going straight up keeps the yaw, and nothing rolls") {
    const Course lift(polyline({{0, 0, 0}, {0, 2, 0}, {0, 2, 2}, {0, 4, 2}, {-2, 6, 2}}));
    for (const double distance : {1.0, 5.0}) {
        CHECK(lift.bearing_at(distance).yaw == doctest::Approx(-std::numbers::pi / 2));
        CHECK(gap(facing(lift, distance), {0, 1, 0}) < 1e-6f);
    }
    const Quat climbing = rotation_of(lift.bearing_at(7));
    CHECK(gap(climbing * Vec3(1, 0, 0), normalize(Vec3(-1, 1, 0))) < 1e-6f);
    CHECK(gap(climbing * Vec3(0, 1, 0), normalize(Vec3(1, 1, 0))) < 1e-6f);
}

TEST_CASE("legs of no length are skipped, and gaps are listed") {
    const Course course(
        {"",
         {route::straight_leg({0, 0, 0}, {1, 0, 0}), route::straight_leg({7, 7, 7}, {7, 7, 7}),
          route::straight_leg({1, 0, 3}, {2, 0, 3})}});
    CHECK(course.length() == doctest::Approx(2));
    REQUIRE(course.gaps().size() == 1);
    CHECK(course.gaps()[0].leg == 2);
    CHECK(course.gaps()[0].width == 3);
    CHECK(gap(course.position_at(1.5), {1.5f, 0, 3}) < 1e-6f);
    CHECK(Course({"", {route::straight_leg(Vec3(7), Vec3(7))}}).position_at(1) == Vec3(7));
}

TEST_CASE("lines in any order and direction become chains in world space") {
    Scene scene{.nodes = {{"Rail", no_index, Srt{.translation = {0, 5, 0}}, {0}}}};
    scene.meshes = {
        {.positions = {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {3, 0, 0}, {2, 0, 0}, {9, 0, 9}, {8, 0, 9}},
         .corners = {1, 2, 3, 4, 5, 6, 1, 0, 0, 1, 5},
         .face_sizes = {2, 2, 2, 2, 3}}};
    const std::vector<route::Route> routes = route::routes_along_lines(scene);
    REQUIRE(routes.size() == 2);
    CHECK(routes[0].name == "Rail");
    CHECK(points_of(routes[0]) == std::vector<Vec3>{{0, 5, 0}, {1, 5, 0}, {2, 5, 0}, {3, 5, 0}});
    CHECK(points_of(routes[1]) == std::vector<Vec3>{{9, 5, 9}, {8, 5, 9}});
}

}  // namespace rigmill::test::courses
