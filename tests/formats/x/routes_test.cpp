#include "formats/x/routes.h"

#include "formats/io.h"
#include "formats/x/syntax/decode.h"
#include "lib/route/course.h"
#include "lib/scene/adjust.h"
#include "tests/support/test.h"

namespace rigmill::test::x_routes {
namespace {

const std::string header = "xof 0303txt 0032\n";
const std::string bend =
    "Route Bend { 2; 0; 1,2,3; 9,9,9; 9,9,9; 4,2,3;, 1; 4,2,3; 5,2,3; 6,2,4; 6,2,5;; }\n";

std::vector<route::Route> routes_in(const std::string& file, Diagnostics&& diagnostics = {}) {
    return x::read_routes(file, {}, diagnostics);
}

std::string adjusted(const std::string& file, const Adjustments& adjustments,
                     Diagnostics& diagnostics, const WriteOptions& options = {}) {
    Scene scene = decode_scene(file, "in.x", diagnostics);
    adjust(scene, adjustments);
    return encode_scene(scene, "out.x", diagnostics, options).front().bytes;
}

std::vector<float> reals_of(const std::string& file, std::string_view type) {
    Diagnostics ignored;
    const x::ParsedFile parsed(file, {}, ignored);
    for (const x::Object& object : parsed.document()->objects)
        if (object.type_name == type && object.values) return object.values->reals;
    return {};
}

}  // namespace

TEST_CASE("a Route object that is not one is refused at its line") {
    const Diagnostic too_short =
        error_of([] { routes_in(header + "\nRoute A { 2; 0; 1,2,3;; }"); });
    CHECK(too_short.rule == "bad-route");
    CHECK(too_short.where.line == 3);
    CHECK(contains(
        error_of([] { routes_in(header + replaced_all(bend, "6,2,5", "1.#INF00,2,5")); }).message,
        "in Route 'Bend', path 2 has an infinite number"));
}

TEST_CASE("Route objects are mirrored into the scene's space, and placed by their frames") {
    const std::vector<route::Route> routes = routes_in(
        header + "Frame A { FrameTransformMatrix { 1,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,10,1;; }" + bend +
        "}" + replaced_all(bend, "9,9,9", "1.#QNAN0,0,0"));
    REQUIRE(routes.size() == 2);
    CHECK(routes[0].legs[0] == route::straight_leg({1, 2, -13}, {4, 2, -13}));
    CHECK(routes[1].legs ==
          std::vector{route::straight_leg({1, 2, -3}, {4, 2, -3}),
                      route::Leg{{Vec3(4, 2, -3), {5, 2, -3}, {6, 2, -4}, {6, 2, -5}}}});
}

TEST_CASE("scale and axes move routes as they move meshes, in any encoding") {
    const std::string file = header + "Mesh { 3; 1;2;3;, 4;2;3;, 6;2;5;; 1; 3;0,1,2;; }" + bend;
    for (const char* axes : {"x,y,z", "x,-z,y", "z,y,x", "-y,z,-x"}) {
        for (const XEncoding encoding : {XEncoding::txt, XEncoding::bzip}) {
            Diagnostics diagnostics;
            const std::string moved =
                adjusted(file, {2, parse_axes(axes)}, diagnostics, {encoding});
            CHECK_FALSE(diagnostics.has_warnings());
            const std::vector<route::Leg> legs = routes_in(moved).at(0).legs;
            CHECK(decode_scene(moved, "out.x", diagnostics).meshes[0].positions ==
                  std::vector{legs[0].points[0], legs[1].points[0], legs[1].points[3]});
        }
    }
}

TEST_CASE("scale and axes move colliders, and warn of other vectors") {
    const std::string file = header + R"(
        template Beacon { <00000000-0000-0000-0000-000000000001> Vector Place; }
        Frame A { CollisionSphere { 1;2;3;; 4; } }
        CollisionPlane { 0;1;0;; -5; }
        CollisionCapsule { 1;0;0;; 0;0;1;; 0.5; }
        Beacon { 1;2;3;; })";
    Diagnostics diagnostics;
    const std::string moved = adjusted(file, {2, parse_axes("x,-z,y")}, diagnostics);
    CHECK(reals_of(moved, "CollisionSphere") == std::vector<float>{2, 6, -4, 8});
    CHECK(reals_of(moved, "CollisionPlane") == std::vector<float>{0, 0, -1, -10});
    CHECK(reals_of(moved, "CollisionCapsule") == std::vector<float>{2, 0, 0, 0, 2, 0, 1});
    CHECK(reals_of(moved, "Beacon") == std::vector<float>{1, 2, 3});
    CHECK(diagnostics.all().at(0).message.starts_with("Beacon objects keep their old scale"));

    Diagnostics of_flips;
    CHECK(reals_of(adjusted(file, {.flip_winding = true, .flip_normals = true}, of_flips),
                   "CollisionPlane") == std::vector<float>{0, 1, 0, -5});
    CHECK_FALSE(of_flips.has_warnings());
}

TEST_CASE("the book's route has its known lengths and places" * needs_corpus()) {
    const route::Route robot = routes_in(read_bytes(shared_path("book/route/route.x"))).at(0);
    const route::Course exact(robot);
    CHECK(exact.length() == doctest::Approx(1052.782).epsilon(1e-6));
    CHECK(gap(exact.position_at(200), {48.652f, 10, -139.929f}) < 1e-3f);
    CHECK(gap(exact.position_at(300), {124.630f, 10, -77.071f}) < 1e-3f);
    const route::Course estimate(robot, route::Measure::book);
    CHECK(estimate.length() == doctest::Approx(1056.319).epsilon(1e-6));
    CHECK(gap(estimate.position_at(200), {47.326f, 10, -140.467f}) < 1e-3f);
}

}  // namespace rigmill::test::x_routes
