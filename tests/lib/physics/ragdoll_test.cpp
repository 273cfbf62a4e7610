#include "lib/physics/ragdoll/ragdoll.h"

#include <algorithm>

#include "lib/anim/deform.h"
#include "lib/core/checksum.h"
#include "lib/physics/ragdoll/doll.h"
#include "lib/scene/adjust.h"
#include "lib/scene/hierarchy.h"
#include "lib/scene/validate.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test::ragdoll_falls {
namespace {

using physics::Shape;
using physics::Vector;

/// It is 1.8 tall and faces +z. Its one clip runs on the spot from 3.2 s, and jumps from 6 s.
const Scene& robot() {
    static const Scene scene = load(project_path("samples/robot/robot.x"));
    return scene;
}

/// A fall, and what can be seen of it in the clip alone.
struct Fallen {
    explicit Fallen(Scene model, const Environment& environment = {},
                    const RagdollParameters& parameters = {}, const RagdollStart& moment = {})
        : scene(std::move(model)),
          start(moment),
          fall(bake_ragdoll(scene, start, environment, parameters, diagnostics)) {
        scene.clips.push_back(fall.clip);
        CHECK(broken_invariants(scene).empty());
    }

    int last_frame() const { return static_cast<int>(last_tick(fall.clip)); }
    Pose pose(double frame) const { return pose_at(scene, fall.clip, frame); }
    Box bounds(double frame) const { return bounds_of(scene, pose(frame)); }
    Box final_bounds() const { return bounds(last_frame()); }

    Vec3 place(const char* node, double frame) const {
        return pose(frame).world[find_node(scene, node)][3];
    }

    /// The least and the most that a node of the robot turns about x, in degrees.
    Vec2 range_about_x(const char* node) const {
        Vec2 range(0);
        for (int frame = 0; frame <= last_frame(); ++frame) {
            const Mat4 local = pose(frame).local[find_node(scene, node)];
            CHECK(local[0].x > 0.999f);
            const float angle = glm::degrees(std::atan2(local[1].z, local[1].y));
            range = {std::min(range.x, angle), std::max(range.y, angle)};
        }
        return range;
    }

    /// The most that the energy rises from one frame to the next.
    double energy_gained() const {
        double rise = 0;
        for (std::size_t i = 1; i < fall.energies.size(); ++i)
            rise = std::max(rise, fall.energies[i] - fall.energies[i - 1]);
        return rise;
    }

    /// The most that two bodies which start apart and share no joint get into each other.
    double deepest_overlap() const;

    Scene scene;
    RagdollStart start;
    Diagnostics diagnostics;
    RagdollFall fall;
};

double depth_between(const ragdoll::Segment& a, const ragdoll::Segment& b, const Pose& start,
                     const Pose& now) {
    const Mat4 a_to_b = start.world[b.node] * inverse(now.world[b.node]) * now.world[a.node] *
                        inverse(start.world[a.node]);
    double depth = 0;
    for (const Shape& one : capsules_in(a.block)) {
        const Vector from = transform_point(a_to_b, one.a);
        const Vector to = transform_point(a_to_b, one.b);
        for (const Shape& other : capsules_in(b.block))
            depth = std::max(depth,
                             one.radius - gap_to(other, nearest_on_line(from, to, other)).distance);
    }
    return depth;
}

double Fallen::deepest_overlap() const {
    const ragdoll::Figure figure(scene, start);
    const std::vector<ragdoll::Segment> segments = anatomy_of(figure, {}).segments;
    std::vector<Pose> poses;
    poses.reserve(last_frame());
    for (int frame = last_frame(); frame > 0; frame -= 4) poses.push_back(pose(frame));
    double deepest = 0;
    for (Index a = 0; a < count_of(segments); ++a)
        for (Index b = 0; b < a; ++b) {
            if (segments[a].parent == b ||
                depth_between(segments[a], segments[b], figure.pose, figure.pose) > 0)
                continue;
            for (const Pose& now : poses)
                deepest =
                    std::max(deepest, depth_between(segments[a], segments[b], figure.pose, now));
        }
    return deepest;
}

const Fallen& plain_fall() {
    static const Fallen fallen(robot());
    return fallen;
}

Environment weightless(double seconds) {
    return {.seconds = seconds, .gravity = Vec3(0), .floor = Environment::Floor::none};
}

/// Each vertex has one bone, so that the skin is exactly where the bodies are.
Scene small_rig(std::uint64_t seed, bool mirrored = false) {
    Scene rig = random_rig(seed, {.bones = 4, .mirrored_bones = mirrored, .scale_keys = false});
    Index vertex = 0;
    for (Bone& bone : rig.meshes[0].bones) {
        bone.vertices = {vertex, vertex + 1, vertex + 2, vertex + 3};
        bone.weights.assign(4, 1);
        vertex += 4;
    }
    return rig;
}

}  // namespace

TEST_CASE("a rag doll that cannot be baked is refused") {
    const auto refusal = [](const Scene& scene, const Environment& environment,
                            const RagdollParameters& parameters = {}, RagdollStart start = {}) {
        return error_of([&] { Fallen(scene, environment, parameters, start); }).rule;
    };
    Scene rig = small_rig(1);
    CHECK(refusal(rig, {}, {}, {0, 99}) == "past-the-end");
    CHECK(refusal(rig, {}, {.pushes = {{"tail"}}}) == "unknown-node");
    CHECK(refusal(rig, {}, {.joints = {{"tail"}}}) == "unknown-node");
    CHECK(refusal(rig, {.seconds = 1e6}) == "limit");
    CHECK(refusal(rig, {.settle = 1e6}) == "limit");
    CHECK(refusal(rig, {.gravity = Vec3(0, -1e9, 0)}) == "torn-apart");
    CHECK(refusal(rig, {}, {.pushes = {{"bone1", Vec3(1e9)}}}) == "torn-apart");
    rig.nodes.push_back({"lamp"});
    CHECK(refusal(rig, {}, {.pushes = {{"lamp"}}}) == "not-in-doll");
    rig.meshes[0].bones.clear();
    CHECK(refusal(rig, {}) == "no-skin");

    Scene crowd = random_rig(1, {.bones = 201, .clips = 0});
    for (Node& node : crowd.nodes) node.parent = no_index;
    CHECK(refusal(crowd, {}) == "too-many-bodies");
}

TEST_CASE("a standing robot topples, and comes to rest on the floor") {
    const Fallen& fallen = plain_fall();
    CHECK(fallen.fall.bodies == 15);
    CHECK(fallen.fall.is_person);
    CHECK(fallen.diagnostics.all().empty());
    CHECK(gap(positions_at(fallen.scene, 1, 0), positions_at_rest(robot())) < 1e-5);

    const double rest = fallen.fall.rest_seconds.value();
    CHECK(rest < 2.5);
    CHECK(positions_at(fallen.scene, 1, rest) == positions_at(fallen.scene, 1, 99));
    CHECK(fallen.final_bounds().high.y < 0.45f);
    CHECK(std::abs(fallen.final_bounds().low.y) < 0.002f);
    CHECK(fallen.place("Head", fallen.last_frame()).z > 0.8f);
    for (int frame = 0; frame < fallen.last_frame(); frame += 3)
        CHECK(fallen.bounds(frame).low.y > -0.01f);
    CHECK(fallen.energy_gained() < 1e-6);
    CHECK(fallen.deepest_overlap() < 0.005);
}

TEST_CASE("a rag doll does not tremble once it is down") {
    const Fallen& fallen = plain_fall();
    for (const char* node : {"Hips", "Head", "LeftHand", "RightHand", "LeftFoot", "RightFoot"}) {
        float undone = 0;
        for (int frame = 36; frame < fallen.last_frame(); ++frame) {
            const Vec3 in = fallen.place(node, frame) - fallen.place(node, frame - 1);
            const Vec3 out = fallen.place(node, frame + 1) - fallen.place(node, frame);
            undone += (length(in) + length(out) - length(in + out)) / 2;
        }
        CHECK_MESSAGE(undone < 0.005f, node);
    }
}

TEST_CASE("a rag doll's bones keep their lengths at keys and between them") {
    const Fallen& fallen = plain_fall();
    for (const Track& track : fallen.fall.clip.tracks) {
        CHECK(track.translation.empty() == (track.node_name != "Hips"));
        CHECK(track.scale.empty());
    }
    for (const double frame : {7.0, 20.5, 24.25})
        CHECK(std::abs(distance(fallen.place("LeftShin", frame), fallen.place("LeftFoot", frame)) -
                       0.38f) < 1e-5);
}

TEST_CASE("knees bend only backwards and elbows only forwards") {
    for (const char* knee : {"LeftShin", "RightShin"}) {
        const Vec2 range = plain_fall().range_about_x(knee);
        CHECK(range.x > -1);
        CHECK(range.y > 30);
        CHECK(range.y < 141);
    }
    for (const char* elbow : {"LeftForearm", "RightForearm"}) {
        const Vec2 range = plain_fall().range_about_x(elbow);
        CHECK(range.x > -141);
        CHECK(range.x < -5);
        CHECK(range.y < 1);
    }
}

TEST_CASE("a robot 700 units tall falls as well, and backwards with an even seed") {
    Scene giant = robot();
    adjust(giant, {.scale = 700 / 1.8f});
    const Fallen fallen(giant, {.seed = 2});
    CHECK(fallen.fall.rest_seconds.value() < 2.5);
    CHECK(fallen.final_bounds().high.y < 200);
    CHECK(std::abs(fallen.final_bounds().low.y) < 1);
    CHECK(fallen.place("Head", fallen.last_frame()).z < -200);
    CHECK(fallen.deepest_overlap() < 2);
}

TEST_CASE("a rag doll falls alike at any frame rate") {
    const Fallen slow(robot(), {.seconds = 0.5, .frames_per_second = 8});
    CHECK(slow.last_frame() == 4);
    CHECK(gap(positions_at(slow.scene, 1, 0.5), positions_at(plain_fall().scene, 1, 0.5)) == 0);
}

TEST_CASE("a fall goes on from a moment of a clip, as it moves then") {
    constexpr double moment = 3.3;
    constexpr double glance = 1.0 / 120;
    Environment environment = weightless(glance);
    environment.frames_per_second = 120;
    const Fallen fallen(robot(), environment, {.tone = 0}, {0, moment});
    const std::vector<Vec3> start = positions_at(robot(), 0, moment);
    const std::vector<Vec3> next = positions_at(robot(), 0, moment + glance);
    CHECK(gap(positions_at(fallen.scene, 1, 0), start) < 1e-4);
    CHECK(gap(positions_at(fallen.scene, 1, glance), next) < 0.3f * gap(start, next));

    Scene hurried = robot();
    hurried.clips[0].ticks_per_second *= 100;
    CHECK(finding(Fallen(hurried, weightless(0.01), {}, {0, moment / 100}).diagnostics,
                  "sudden-start"));
}

TEST_CASE("a doll in mid-jump has its floor where it took off") {
    const RagdollStart start{0, 6.7};
    REQUIRE(bounds_of(robot(), ragdoll::Figure(robot(), start).pose).low.y > 0.1f);
    CHECK(std::abs(ragdoll_environment(robot(), start, {}).floor_height) < 0.03);
}

TEST_CASE("a push moves the struck bone most, and says which way a doll falls") {
    const Fallen struck(robot(), weightless(1.0 / 30), {.pushes = {{"Head", {3, 0, 0}}}});
    CHECK(std::abs(struck.place("Head", 1).x - 0.08f) < 0.02f);
    CHECK(std::abs(struck.place("LeftFoot", 1).x - 0.11f) < 0.01f);

    const Fallen nudged(robot(), {.seconds = 0.4}, {.pushes = {{"Head", {-0.1f, 0, 0}}}});
    CHECK(nudged.place("Head", 12).x < -0.3f);
}

TEST_CASE("wind blows a doll away without a drag being given") {
    Environment environment = weightless(0.2);
    environment.wind = {10, 0, 0};
    const Fallen blown(small_rig(1), environment);
    CHECK(std::abs(blown.final_bounds().low.x - blown.bounds(0).low.x - 0.059f) < 0.001f);
}

TEST_CASE("a collider that the clip moves strikes the doll, and goes on moving in the new clip") {
    Scene scene = small_rig(1);
    const Box box = bounds_of(scene, rest_pose(scene));
    const Vec3 way(length(box.extent()), 0, 0);
    const Index ram = append(scene.nodes, {"ram"});
    scene.clips = {{.tracks = {{.node_name = "ram",
                                .node = ram,
                                .translation = {{0, box.low - 0.1f * way}, {15, box.low + way}}}}}};
    Environment environment = weightless(0.5);
    environment.colliders = {{.kind = Collider::Kind::plane, .normal = {1, 0, 0}, .node = "ram"}};
    const Fallen struck(scene, environment, {}, {0, 0});
    CHECK(gap(struck.place("ram", 15), box.low + way) < 1e-5);
    CHECK(struck.final_bounds().low.x > box.low.x + 0.999f * way.x);
}

TEST_CASE("a tumbling doll's centre of mass falls as a point does") {
    const Scene scene = small_rig(2);
    const ragdoll::Figure figure(scene, {});
    physics::Solver solver({});
    physics::RigidBodies doll =
        assemble(figure, anatomy_of(figure, {}), {}, {figure.size, solver.world().gravity}, false);
    REQUIRE(!doll.joints.empty());
    Random random(2);
    for (physics::Body& body : doll.bodies) body.spin = random_vector(random, -5, 5);
    const auto centre = [&] {
        glm::dvec4 sum(0);
        for (const physics::Body& body : doll.bodies)
            sum += glm::dvec4(body.position, 1) / body.inverse_mass;
        return Vector(sum) / sum.w;
    };
    const Vector before = centre();
    solver.add(doll);
    solver.advance_to(1);
    CHECK(distance(centre() - before, {0, -4.9, 0}) < 0.005);
}

TEST_CASE("listed joints replace those that are worked out") {
    using Kind = RagdollJoint::Kind;
    const RagdollParameters parameters{
        .joints = {{.node = "LeftShin", .kind = Kind::hinge, .most = 10},
                   {.node = "RightShin", .kind = Kind::fixed},
                   {.node = "Hips"}}};
    const Fallen fallen(robot(), {.seconds = 0.3}, parameters);
    CHECK(fallen.fall.bodies == 14);
    CHECK(std::abs(fallen.range_about_x("LeftShin").y - 10) < 0.5f);
    CHECK(fallen.range_about_x("RightShin") == Vec2(0));
    CHECK(finding(fallen.diagnostics, "not-in-doll"));
}

TEST_CASE("any rig stays out of colliders and gains no energy") {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        CAPTURE(seed);
        const Scene rig = small_rig(seed, seed % 2 == 1);
        const Box box = bounds_of(rig, rest_pose(rig));
        const float size = length(box.extent());
        const Collider ball{.a = {box.centre().x, box.low.y - 0.25f * size, box.centre().z},
                            .radius = 0.2f * size};
        const Fallen fallen(rig, {.seconds = 1,
                                  .floor = Environment::Floor::at_height,
                                  .floor_height = ball.a.y,
                                  .colliders = {ball},
                                  .seed = seed});
        CHECK(gap(positions_at(fallen.scene, 1, 0), positions_at_rest(rig)) < 1e-4 * size);
        float clearance = size;
        for (const Vec3& p : positions_at(fallen.scene, 1, 1))
            clearance = std::min({clearance, p.y - ball.a.y, distance(p, ball.a) - ball.radius});
        CHECK(clearance > -0.001f * size);
        CHECK(clearance < 0.03f * size);
        CHECK(fallen.energy_gained() < 1e-3 * size * size);
    }
}

TEST_CASE("a rag doll says what is odd about its start") {
    const auto says = [](const Scene& scene, const char* rule, Environment environment = {}) {
        environment.seconds = 0.01;
        return finding(Fallen(scene, environment).diagnostics, rule) != nullptr;
    };
    CHECK(says(robot(), "lifted", {.floor = Environment::Floor::at_height, .floor_height = 0.5}));
    Scene scene = robot();
    adjust(scene, {.axes = parse_axes("x,-z,y")});
    CHECK(says(scene, "lying-start"));
    scene = robot();
    scene.meshes[0].bones.pop_back();
    CHECK(says(scene, "loose-skin"));
    scene = robot();
    scene.nodes[find_node(scene, "Spine")].rest = Srt{.scale = {1, 2, 1}};
    CHECK(says(scene, "uneven-scale"));
}

TEST_CASE("vertices that no face uses do not move a rag doll's floor") {
    Scene scene = small_rig(1);
    const Environment before = ragdoll_environment(scene, {0, 0.1}, {});
    scene.meshes[0].positions.emplace_back(0, -1000, 0);
    CHECK(ragdoll_environment(scene, {0, 0.1}, {}) == before);
}

TEST_CASE("a rag doll's keys are the same on every platform") {
    const auto checksum = [](const Fallen& fallen) {
        std::string bytes;
        const auto add = [&](const auto& keys) {
            for (const auto& key : keys)
                bytes.append(reinterpret_cast<const char*>(&key.value), sizeof key.value);
        };
        for (const Track& track : fallen.fall.clip.tracks) {
            add(track.rotation);
            add(track.translation);
        }
        return checksum_of(bytes);
    };
    CHECK(checksum(plain_fall()) == 5173004381232778617u);
    const Environment stormy{
        .seconds = 0.4, .wind = {2, 0, 1}, .colliders = {{.a = {0, 0.5f, 0.7f}, .radius = 0.4f}}};
    CHECK(checksum(Fallen(robot(), stormy, {.pushes = {{"Spine", {0, 0, 2}}}}, {0, 3.3})) ==
          11602736575926510019u);
}

TEST_CASE("the people of the corpus fall flat and lie still" * needs_corpus()) {
    // With the seed 3, the woman's first fall ends on her knees.
    for (const char* file :
         {"book/ragdoll/ragdoll.x", "corpus/act/US Ranger.x", "corpus/ms3d/ninja/ninja.ms3d",
          "corpus/ms3d/Woman4/Woman4.ms3d", "corpus/mdl/TRINITYrage/TRINITYrage.mdl",
          "corpus/x/trinity/trinity.x"}) {
        CAPTURE(file);
        const Fallen fallen(load(shared_path(file)), {.seed = 3});
        const ragdoll::Figure figure(fallen.scene, {});
        const double floor = figure.ground_level({0, 1, 0});
        CHECK(fallen.fall.is_person);
        CHECK(fallen.fall.bodies <= 20);
        CHECK(fallen.fall.rest_seconds.value() < 3.5);
        CHECK(fallen.deepest_overlap() < 0.015 * figure.size);
        double lowest = HUGE_VAL;
        double highest = -HUGE_VAL;
        for (const physics::Flesh& skin :
             physics::flesh_in(fallen.scene, fallen.pose(fallen.last_frame())).skin)
            for (const Vector& vertex : skin.vertices) {
                lowest = std::min(lowest, vertex.y - floor);
                highest = std::max(highest, vertex.y - floor);
            }
        CHECK(std::abs(lowest) < 0.01 * figure.size);
        CHECK(highest < 0.33 * figure.size);
    }
}

}  // namespace rigmill::test::ragdoll_falls
