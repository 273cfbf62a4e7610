#include "lib/physics/solver.h"

#include "lib/physics/rigid_bodies.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

// The answers are those of the textbook, in metres and seconds.
namespace rigmill::test::solving {
namespace {

using namespace physics;

const std::vector<Shape> level_floor{plane_through(Vector(0), {0, 1, 0})};

/// Rises by 30 degrees towards -x.
const Turn tilt = turn_by(-30, {0, 0, 1});
const std::vector<Shape> slope{plane_through(Vector(0), tilt* Vector(0, 1, 0))};

Body box(const Vector& position, const Vector& half, const Turn& turn = no_turn) {
    Body body{position, turn};
    body.weigh_as_box(1, half);
    body.points.reserve(8);
    for (int i = 0; i < 8; ++i)
        body.points.push_back(half * (Vector(i % 2, i >> 1 & 1, i >> 2) * 2.0 - 1.0));
    return body;
}

Body ball(const Vector& position, double radius) {
    Body body{.position = position, .points = {Vector(0)}, .point_radius = radius};
    body.weigh_as_box(1, Vector(radius));
    return body;
}

/// Rigid bodies in a solver of their own.
struct Bench {
    Bench(std::vector<Body> bodies, const World& world = {}, std::span<const Shape> shapes = {})
        : solver(world, shapes) {
        rigid.bodies = std::move(bodies);
        solver.add(rigid);
    }

    const Body& at(double seconds) {
        solver.advance_to(seconds);
        return rigid.bodies.back();
    }

    RigidBodies rigid;
    Solver solver;
};

/// Of a swing that starts from a standstill: twice the time between its first two passes of 0.
double period_of(const std::function<double(double seconds)>& offset) {
    std::vector<double> passes;
    double before = offset(0);
    for (int i = 1; passes.size() < 2 && i < 3 * steps_per_second; ++i) {
        const double now = offset(i * step_seconds);
        if (now * before < 0) passes.push_back((i - now / (now - before)) * step_seconds);
        before = now;
    }
    return 2 * (passes.at(1) - passes.at(0));
}

/// The highest that a thing gets after it has first turned upwards.
double rebound_of(const std::function<double(double seconds)>& height) {
    double highest = 0;
    bool has_landed = false;
    for (int i = 1; i < steps_per_second; ++i) {
        const double before = height((i - 1) * step_seconds);
        const double now = height(i * step_seconds);
        has_landed = has_landed || now > before;
        if (has_landed) highest = std::max(highest, now);
    }
    return highest;
}

/// A rod of length 1 along `way`, whose end is held at the origin by the joint.
void hang_rod(Bench& bench, const Turn& way, JointPlan plan) {
    bench.rigid.bodies = {Body{}, box(way * Vector(0.5, 0, 0), {0.5, 0.005, 0.005}, way)};
    plan.child = 1;
    bench.rigid.joints.emplace_back(plan, bench.rigid.bodies);
}

/// Moves the only obstacle along x at a metre a second, from a time on.
struct Shove final : Part {
    explicit Shove(double from) : start(from) {}

    void begin_step(Solver& solver, double end_time) override {
        std::vector<Shape> shapes{solver.obstacles()[0].to, level_floor[0]};
        if (end_time > start) shapes[0].b = shapes[0].a += Vector(step_seconds, 0, 0);
        solver.lead_obstacles(shapes);
    }

    double start;
};

}  // namespace

TEST_CASE("a body of any mass falls as the formulas say") {
    for (const double mass : {0.001, 1000.0}) {
        Body body = box(Vector(0), {0.1, 0.2, 0.3});
        body.weigh_as_box(mass, {0.1, 0.2, 0.3});
        body.spin = {1, 2, 3};
        CHECK(std::abs(Bench({body}).at(1).position.y + 4.9) < 0.005);
        CHECK(std::abs(Bench({body}, {.drag = 2}).at(1).position.y + 2.78157) < 0.005);
    }
}

TEST_CASE("a pendulum and a hinged rod swing with the right periods") {
    const Turn lean = turn_by(-85, {0, 0, 1});
    Solver solver({});
    solver.points = {{.inverse_mass = 0}, {lean * Vector(1, 0, 0)}};
    solver.links = {{0, 1, 1}};
    const double of_point = period_of([&](double seconds) {
        solver.advance_to(seconds);
        return solver.points[1].position.x;
    });
    CHECK(std::abs(of_point - 2.00805) < 1e-4);

    Bench bench({});
    const Turn about_z = turn_between({1, 0, 0}, {0, 0, 1});
    hang_rod(bench, lean, {.parent_frame = about_z, .child_frame = about_z, .swing = 0});
    const double of_rod = period_of([&](double seconds) { return bench.at(seconds).position.x; });
    CHECK(std::abs(of_rod - 1.63956) < 2e-4);
}

TEST_CASE("things rest on a plane without drifting") {
    Solver solver({}, level_floor);
    solver.points = {{.position = {1, 0.3, 2}, .radius = 0.1}};
    solver.advance_to(1);
    CHECK(distance(solver.points[0].position, {1, 0.1, 2}) < 1e-9);

    CHECK(distance(Bench({ball({1, 0.3, 2}, 0.1)}, {}, level_floor).at(1).position, {1, 0.1, 2}) <
          1e-6);

    Bench bench({box({1, 0.21, 2}, {0.3, 0.2, 0.1})}, {}, level_floor);
    const Vector place = bench.at(0.5).position;
    CHECK(distance(place, {1, 0.2, 2}) < 1e-3);
    CHECK(bench.rigid.is_asleep());
    CHECK(bench.at(5).position == place);
}

TEST_CASE("a bounce of 0.4 reaches 0.16 of the height") {
    Solver solver({.bounce = 0.4}, level_floor);
    solver.points = {{{0, 1, 0}}};
    const double of_point = rebound_of([&](double seconds) {
        solver.advance_to(seconds);
        return solver.points[0].position.y;
    });
    CHECK(std::abs(of_point - 0.16) < 0.002);

    Bench bench({ball({0, 1.1, 0}, 0.1)}, {.bounce = 0.4}, level_floor);
    CHECK(std::abs(rebound_of([&](double t) { return bench.at(t).position.y - 0.1; }) - 0.16) <
          0.002);
}

TEST_CASE("friction holds on a slope of 30 degrees only if it is above 0.5774") {
    const auto point_slides = [](double friction) {
        Solver solver({.friction = friction}, slope);
        solver.points = {{}};
        solver.advance_to(1);
        return length(solver.points[0].position);
    };
    CHECK(point_slides(0.58) < 1e-9);
    CHECK(point_slides(0.57) > 0.02);
    CHECK(std::abs(point_slides(0.3) - 1.17694) < 0.002);

    const auto box_slides = [](double friction) {
        const Body body = box(tilt * Vector(0, 0.05, 0), {0.3, 0.05, 0.3}, tilt);
        return distance(Bench({body}, {.friction = friction}, slope).at(1).position, body.position);
    };
    CHECK(box_slides(0.6) < 0.002);
    CHECK(box_slides(0.55) > 0.05);
    CHECK(std::abs(box_slides(0.3) - 1.17694) < 0.01);
}

TEST_CASE("what starts inside an obstacle comes out with no speed") {
    const World weightless{.gravity = Vector(0)};
    Solver solver(weightless, level_floor);
    solver.points = {{{0, -0.1, 0}}};
    solver.advance_to(0.25);
    CHECK(solver.points[0].position == Vector(0));

    Bench bench({ball(Vector(0), 0.1)}, weightless, level_floor);
    CHECK(std::abs(bench.at(0.25).position.y - 0.1) < 0.001);
}

TEST_CASE("a joint stops at its limits") {
    const auto droop = [](const JointPlan& plan) {
        Bench bench({}, {.drag = 3});
        hang_rod(bench, no_turn, plan);
        const Body& rod = bench.at(0.75);
        CHECK(length(rod.to_world({-0.5, 0, 0})) < 1e-5);
        return degrees_of(-rod.position.y, rod.position.x);
    };
    CHECK(std::abs(droop({.swing = 25}) - 25) < 0.1);
    const Turn about_z = turn_between({1, 0, 0}, {0, 0, 1});
    CHECK(std::abs(droop({0, 1, Vector(0), about_z, about_z, 0, -40, 10}) - 40) < 0.1);
    const Turn about_y = turn_between({1, 0, 0}, {0, 1, 0});
    CHECK(std::abs(droop({0, 1, Vector(0), about_y, about_y, 0})) < 0.1);
}

TEST_CASE("a moving obstacle wakes a sleeping body and pushes it") {
    const std::vector<Shape> shapes{{{-0.5, 0.1, 0}, {-0.5, 0.1, 0}, 0.2}, level_floor[0]};
    Body body = box({0, 0.1, 0}, Vector(0.1));
    body.capsules = {{Vector(0), Vector(0), 0.1}};
    RigidBodies rigid;
    rigid.bodies = {body};
    Shove shove(0.5);
    Solver solver({}, shapes);
    solver.add(shove);
    solver.add(rigid);
    solver.advance_to(0.5);
    CHECK(rigid.is_asleep());
    solver.advance_to(1);
    CHECK(rigid.bodies[0].position.x > 0.29);
}

TEST_CASE("tumbling boxes gain no energy, and end outside what they fall on") {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const Vector a = random_vector(random, -0.2f, 0.2f);
        const std::vector<Shape> shapes{level_floor[0], {a, -a, 0.2}};
        Body body = box({0, 0.8, 0}, random_vector(random, 0.1f, 0.2f),
                        normalize(Turn(random_rotation(random))));
        body.spin = random_vector(random, -4, 4);
        Bench bench({body}, {.bounce = 0.3}, shapes);
        double energy = bench.rigid.energy(World().gravity);
        double rise = 0;
        for (int frame = 1; frame <= 45; ++frame) {
            bench.at(frame / 30.0);
            const double now = bench.rigid.energy(World().gravity);
            rise = std::max(rise, now - std::exchange(energy, now));
        }
        CHECK(rise < 1e-3);
        for (const Shape& shape : shapes)
            for (const Vector& corner : body.points)
                CHECK(gap_to(shape, bench.at(1.5).to_world(corner)).distance > -1e-3);
    }
}

}  // namespace rigmill::test::solving
