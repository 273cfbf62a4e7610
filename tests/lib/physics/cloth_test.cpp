#include <algorithm>

#include <glm/gtc/quaternion.hpp>

#include "lib/anim/deform.h"
#include "lib/core/checksum.h"
#include "lib/physics/cloth/bake.h"
#include "lib/scene/validate.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test::cloth_bakes {
namespace {

using physics::cloth::BakeOptions;
using physics::cloth::Parameters;

Scene scene_with(Mesh mesh) {
    Scene scene;
    scene.meshes.push_back(std::move(mesh));
    scene.nodes.push_back({.name = "holder", .meshes = {0}});
    return scene;
}

/// Of so many cells each way, from `corner` along both sides.
Mesh sheet(Index cells, const Vec3& corner, const Vec3& across, const Vec3& down) {
    Mesh mesh;
    const auto share = [&](Index i) { return static_cast<float>(i) / static_cast<float>(cells); };
    for (Index row = 0; row <= cells; ++row)
        for (Index column = 0; column <= cells; ++column)
            mesh.positions.push_back(corner + across * share(column) + down * share(row));
    for (Index cell = 0; cell < cells * cells; ++cell) {
        const Index top = cell + cell / cells;
        mesh.corners.insert(mesh.corners.end(), {top, top + cells + 1, top + cells + 2, top + 1});
        mesh.face_sizes.push_back(4);
    }
    return mesh;
}

Mesh rope(std::vector<Vec3> positions) {
    Mesh mesh{.positions = std::move(positions)};
    for (Index i = 1; i < count_of(mesh.positions); ++i) {
        mesh.corners.insert(mesh.corners.end(), {i - 1, i});
        mesh.face_sizes.push_back(2);
    }
    return mesh;
}

Mesh octahedron() {
    return {.positions = {{1, 1, 0}, {-1, 1, 0}, {0, 2, 0}, {0, 0, 0}, {0, 1, 1}, {0, 1, -1}},
            .corners = {0, 2, 4, 2, 1, 4, 1, 3, 4, 3, 0, 4, 2, 0, 5, 1, 2, 5, 3, 1, 5, 0, 3, 5},
            .face_sizes = std::vector<Index>(8, 3)};
}

BakeOptions on_earth(double seconds, double drag) {
    return {.environment = {.seconds = seconds, .gravity = Vec3(0, -9.8, 0), .drag = drag}};
}

/// A metre square in the wind, held along x = 0.
std::pair<Scene, BakeOptions> flag(float unit = 1) {
    BakeOptions options{.environment = {.seconds = 0.5, .wind = Vec3(5, 0, 1) * unit}};
    options.parameters.pin_boxes = {{Vec3(0), {0, unit, 0}}};
    return {scene_with(sheet(4, {0, unit, 0}, {unit, 0, 0}, {0, -unit, 0})), options};
}

struct Result {
    Scene scene;
    physics::cloth::Baked baked;
    Diagnostics diagnostics;

    std::vector<Vec3> at(double seconds) const {
        const Pose pose = pose_at(scene, baked.clip, seconds * baked.clip.ticks_per_second);
        return posed_positions(scene, physics::cloth::choose_mesh(scene, "#0"), pose);
    }
};

Result bake(Scene scene, const BakeOptions& options) {
    Result result{std::move(scene)};
    result.baked = bake_mesh(result.scene, physics::cloth::choose_mesh(result.scene, "#0"), options,
                             result.diagnostics);
    result.scene.clips.push_back(result.baked.clip);
    CHECK(broken_invariants(result.scene).empty());
    return result;
}

/// Mesh 0 hangs behind a skinned post, which its bone swings back through it and turns.
Scene caped_post() {
    Scene scene = scene_with(sheet(4, {-0.2f, 2, -0.3f}, {0.4f, 0, 0}, {0, -1.5f, 0}));
    Mesh body = octahedron();
    for (Vec3& position : body.positions) position *= Vec3(0.25f, 1, 0.25f);
    body.bones = {{"spine",
                   1,
                   to_matrix(Srt{.translation = {0, -2, 0}}),
                   {0, 1, 2, 3, 4, 5},
                   std::vector(6, 1.0f)}};
    scene.nodes.push_back({"spine", no_index, Srt{.translation = {0, 2, 0}}});
    scene.nodes.push_back({.name = "body", .meshes = {append(scene.meshes, std::move(body))}});
    const Quat leaning = unit(Quat(1, 0.4f, 0.1f, 0));
    scene.clips = {{.tracks = {{.node_name = "spine",
                                .node = 1,
                                .rotation = {{0, Quat(1, 0, 0, 0)}, {15, leaning}}}}}};
    return scene;
}

Scene pushed_octahedron() {
    Scene scene = scene_with(octahedron());
    scene.clips = {
        {.tracks = {
             {.node_name = "holder", .node = 0, .translation = {{0, Vec3(0)}, {3, {1, 0, 0}}}}}}};
    return scene;
}

float volume_of(const std::vector<Vec3>& p) {
    return std::abs(dot(p[0] - p[1], cross(p[2] - p[3], p[4] - p[5]))) / 6;
}

}  // namespace

TEST_CASE("cloth that cannot be simulated is refused") {
    const auto refusal = [](const std::function<void(Scene&, BakeOptions&)>& spoil) {
        std::pair<Scene, BakeOptions> input = flag();
        spoil(input.first, input.second);
        return error_of([&] { bake(input.first, input.second); }).rule;
    };
    CHECK(refusal([](Scene& s, auto&) { s.nodes[0].meshes.clear(); }) == "no-cloth");
    CHECK(refusal([](Scene& s, auto&) { s.meshes[0] = rope({Vec3(0), Vec3(0)}); }) == "no-cloth");
    CHECK(refusal([](auto&, BakeOptions& o) { o.parameters.masses = {1, 0}; }) == "cloth-data");
    CHECK(refusal([](auto&, BakeOptions& o) { o.parameters.pin_vertices = {25}; }) == "cloth-data");
    CHECK(refusal([](auto&, BakeOptions& o) { o.parameters.pin_to = "mast"; }) == "unknown-node");
    CHECK(refusal([](auto&, BakeOptions& o) { o.environment.settle = 1e8; }) == "limit");
    CHECK(refusal([](auto&, BakeOptions& o) {
              o = {.environment = {.gravity = Vec3(1e9), .drag = 0}};
          }) == "unstable");
}

TEST_CASE("free cloth falls as the formulas say") {
    const Scene scene = scene_with(sheet(1, Vec3(0), {1, 0, 0}, {0, 0, 1}));
    CHECK(bake(scene, on_earth(1, 0)).at(1)[0].y == doctest::Approx(-4.9).epsilon(1e-3));
    CHECK(bake(scene, on_earth(1, 2)).at(1)[0].y == doctest::Approx(-2.78157).epsilon(2e-3));
}

TEST_CASE("a hanging strip is as long as its stiffness says") {
    std::vector<Vec3> positions(11);
    for (std::size_t i = 0; i < positions.size(); ++i)
        positions[i] = {0, -0.1 * static_cast<double>(i), 0};
    BakeOptions options = on_earth(2, 5);
    options.parameters.masses.assign(11, 0.1);
    options.parameters.masses[0] = 0;
    CHECK(std::abs(bake(scene_with(rope(positions)), options).at(2)[10].y + 1) < 1e-4);
    options.parameters.stiffness = 1000;
    CHECK(std::abs(bake(scene_with(rope(positions)), options).at(2)[10].y + 1.0539) < 5e-4);
}

TEST_CASE("a chain sags into a catenary") {
    std::vector<Vec3> positions(25);
    for (std::size_t i = 0; i < positions.size(); ++i) {
        const double along = static_cast<double>(i) / 24;
        positions[i] = {along, -std::sqrt(0.44) * std::min(along, 1 - along), 0};
    }
    BakeOptions options = on_earth(2, 5);
    options.parameters.pin_vertices = {0, 24};
    // One pass of the solver leaves a chain between two pins a thousandth too long.
    CHECK(std::abs(bake(scene_with(rope(positions)), options).at(2)[12].y + 0.29234) < 2e-3);
}

TEST_CASE("seams hold, and listed springs replace the edges") {
    Mesh mesh = rope({{0, 0, 0}, {0, -1, 0}});
    mesh.positions.insert(mesh.positions.end(), {{1e-7f, -1, 0}, {0, -2, 0}});
    mesh.corners.insert(mesh.corners.end(), {2, 3});
    mesh.face_sizes.push_back(2);
    BakeOptions options = on_earth(0.5, 0);
    options.parameters.pin_vertices = {0};
    CHECK(gap(bake(scene_with(mesh), options).at(0.5), mesh.positions) < 1e-4);
    options.parameters.springs = {0, 2};
    const std::vector<Vec3> cut = bake(scene_with(mesh), options).at(0.5);
    CHECK(gap(cut[1], mesh.positions[1]) < 1e-4);
    CHECK(cut[3].y == doctest::Approx(-2 - 4.9 / 4).epsilon(1e-3));
}

TEST_CASE("stiffer cloth droops less over an edge") {
    const auto tip = [](double bend) {
        BakeOptions options = on_earth(1, 6);
        options.parameters.pin_boxes = {{{0, 0, 0}, {0.25f, 0, 1}}};
        options.parameters.bend = bend;
        return bake(scene_with(sheet(4, Vec3(0), {1, 0, 0}, {0, 0, 1})), options).at(1)[14].y;
    };
    CHECK(tip(0.01) < -0.7);
    CHECK(tip(1) > -0.25);
}

TEST_CASE("dropped cloth stays out of colliders, gains no energy and comes to rest") {
    for (std::uint64_t seed = 0; seed < 3; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const Vec3 centre = random_vector(random, -0.15f, 0.15f);
        BakeOptions options = on_earth(4, 1);
        options.environment.floor = Environment::Floor::at_height;
        options.environment.colliders = {{.a = centre, .radius = 0.3f}};
        options.environment.frames_per_second = 60;
        options.parameters.masses.assign(25, 1);
        const Result result =
            bake(scene_with(sheet(4, {-0.5f, 0.7f, -0.5f}, {1, 0, 0}, {0, 0, 1})), options);
        float clearance = 1;
        float least_energy = 25 * 9.8f * 0.7f;
        float gain = 0;
        const std::vector<MorphTarget>& frames = result.scene.meshes[0].targets;
        for (std::size_t frame = 1; frame < frames.size(); ++frame) {
            float energy = 0;
            for (std::size_t i = 0; i < 25; ++i) {
                const Vec3 before = frames[frame - 1].positions[i];
                const Vec3 p = frames[frame].positions[i];
                const float speed = 60 * distance(before, p);
                energy += 9.8f * (before.y + p.y) / 2 + speed * speed / 2;
                clearance = std::min({clearance, p.y, distance(p, centre) - 0.3f});
            }
            gain = std::max(gain, energy - least_energy);
            least_energy = std::min(least_energy, energy);
        }
        CHECK(clearance > 0);
        CHECK(gain < 0.2);  // Of 171 at the start. Bent cloth stores a little.
        CHECK(gap(result.at(3.9), result.at(4)) < 1e-3);
    }
}

TEST_CASE("cloth moves alike at any frame rate and any size") {
    auto [scene, options] = flag();
    const std::vector<Vec3> usual = bake(scene, options).at(0.5);
    CHECK(gap(usual, scene.meshes[0].positions) > 0.1);
    options.environment.frames_per_second = 8;
    CHECK(bake(scene, options).at(0.5) == usual);

    const auto [giant, gale] = flag(512);
    std::vector<Vec3> large = bake(giant, gale).at(0.5);
    for (Vec3& position : large) position /= 512;
    CHECK(gap(large, usual) < 1e-3);
}

TEST_CASE("a flag loops without a jump, as morphs and as bones") {
    auto [scene, options] = flag();
    options.parameters.loops = true;
    options.environment.seconds = 1;
    const Result morphs = bake(scene, options);
    CHECK(morphs.at(1) == morphs.at(0));
    CHECK(morphs.scene.materials.at(0).two_sided);
    const auto jerk = [&](int frame) {
        const auto tip = [&](int i) { return morphs.at((i + 30) % 30 / 30.0)[24]; };
        return length(tip(frame - 1) - 2.0f * tip(frame) + tip(frame + 1));
    };
    float roughest = 0;
    for (int frame = 1; frame < 30; ++frame) roughest = std::max(roughest, jerk(frame));
    CHECK(jerk(0) < 1.2f * roughest);

    options.parameters.output = Parameters::Output::bones;
    for (const auto& [count, tolerance] : {std::pair(25u, 1e-5), {8u, 0.1}}) {
        options.parameters.bones = count;
        const Result bones = bake(scene, options);
        CHECK(bones.scene.meshes[0].bones.size() == count);
        CHECK(bones.at(1) == bones.at(0));
        float worst = 0;
        for (int i = 0; i <= 30; ++i)
            worst = std::max(worst, gap(bones.at(i / 30.0), morphs.at(i / 30.0)));
        CHECK(worst < tolerance);
        CHECK(std::abs(worst - bones.baked.fit.value().worst) < 1e-5);
    }
}

TEST_CASE("a cape follows its bone or its skin, and the body pushes it") {
    Scene scene = caped_post();
    BakeOptions options = on_earth(1, 3);
    options.parameters.pin_to = "spine";
    const Result worn = bake(scene, options);
    CHECK(worn.baked.pins == 5);
    const Mat4 spine = pose_at(scene, scene.clips[0], 30).world[1];
    CHECK(gap(worn.at(1)[0], transform_point(spine, {-0.2f, 0, -0.3f})) < 1e-5);
    const auto depth_in_front = [&](const Result& result) {
        return transform_point(inverse(spine), result.at(1)[12]).z;
    };
    CHECK(depth_in_front(worn) < -0.1f);

    scene.meshes[0].bones = {
        {"spine", 1, scene.meshes[1].bones[0].inverse_bind, {0, 1, 2, 3, 4}, std::vector(5, 1.0f)}};
    options.parameters.pin_to.clear();
    CHECK(gap(bake(scene, options).at(1), worn.at(1)) < 0.02);
    options.parameters.output = Parameters::Output::bones;
    const Result skinned = bake(scene, options);
    CHECK(gap(skinned.at(1), worn.at(1)) < 0.02);
    CHECK(finding(skinned.diagnostics, "skin-replaced"));

    options.parameters.collides_with_body = false;
    CHECK(depth_in_front(bake(scene, options)) > 0.1f);
}

TEST_CASE("cloth that hangs on a bone is pinned at its top, and loose cloth gets a note") {
    Scene scene = caped_post();
    CHECK(finding(bake(scene_with(scene.meshes[0]), on_earth(0.1, 3)).diagnostics, "no-pins"));
    scene.nodes[0].meshes.clear();
    scene.nodes.push_back({"cape", 1, Srt{.translation = {0, -2, 0}}, {0}});
    CHECK(bake(scene, on_earth(0.1, 3)).baked.pins == 5);
}

TEST_CASE("a second bake as bones keeps the skin, and so the first clip") {
    auto [scene, options] = flag();
    options.parameters.output = Parameters::Output::bones;
    options.parameters.bones = 12;
    Result first = bake(scene, options);
    options.environment.wind = {3, 0, -3};
    Result second = bake(first.scene, options);
    CHECK(second.diagnostics.all().empty());
    CHECK(second.scene.nodes == first.scene.nodes);
    CHECK(second.scene.meshes == first.scene.meshes);
    CHECK(second.baked.clip.tracks.size() == 12);

    options.parameters.output = Parameters::Output::morphs;
    CHECK(gap(second.at(0.5), bake(scene, options).at(0.5)) < 0.06);
    CHECK(gap(second.at(0.5), first.at(0.5)) > 0.3);
}

TEST_CASE("back faces move with their fronts and face the other way, and are added once") {
    auto [scene, options] = flag();
    const std::vector<Vec3> fronts = bake(scene, options).at(0.5);
    options.parameters.has_backs = true;
    const Result result = bake(scene, options);
    const Mesh& mesh = result.scene.meshes[0];
    REQUIRE(mesh.face_sizes.size() == 32);
    CHECK(result.scene.materials.empty());
    const std::vector<Vec3> both = result.at(0.5);
    const std::vector<Vec3>& normals = mesh.targets.back().normals;
    for (std::size_t corner = 0; corner < 64; ++corner) {
        const Index front = mesh.corners[corner];
        const Index back = mesh.corners[64 + corner / 4 * 4 + (4 - corner % 4) % 4];
        CHECK(both[back] == fronts.at(front));
        CHECK(normals[back] == -normals[front]);
    }
    CHECK(bake(result.scene, options).scene.meshes[0].face_sizes.size() == 32);
    options.parameters.has_backs = false;
    CHECK(bake(result.scene, options).scene.materials.empty());
}

TEST_CASE("a soft body holds together however quick its clip is") {
    Scene scene = pushed_octahedron();
    scene.clips[0].tracks[0].translation[1].value.x = 3;
    const auto lag = [&](double stray) {
        const Result result =
            bake(scene, {.parameters = {.kind = Parameters::Kind::soft, .stray = stray},
                         .environment = {.seconds = 0.5}});
        float furthest = 0;
        for (const MorphTarget& frame : result.scene.meshes[0].targets)
            furthest = std::max(furthest, gap(frame.positions, octahedron().positions));
        return furthest;
    };
    CHECK(lag(Parameters().stray) < 0.5);
    CHECK(lag(1000) > 1);
}

TEST_CASE("a soft body lags, keeps its volume and returns to its shape") {
    BakeOptions options{.parameters = {.kind = Parameters::Kind::soft, .damping = 0.5},
                        .environment = {.seconds = 1.5, .gravity = Vec3(0)}};
    const Result result = bake(pushed_octahedron(), options);
    CHECK(result.at(0.05)[2].x < result.at(0.05)[3].x - 0.05f);
    std::vector<Vec3> moved = octahedron().positions;
    for (Vec3& position : moved) position.x += 1;
    CHECK(gap(result.at(1.5), moved) < 1e-3);

    options.environment = {
        .seconds = 0.5, .floor = Environment::Floor::at_height, .floor_height = 0.5};
    CHECK(volume_of(bake(pushed_octahedron(), options).at(0.5)) ==
          doctest::Approx(4.0 / 3).epsilon(0.005));
    options.parameters.keeps_volume = false;
    CHECK(volume_of(bake(pushed_octahedron(), options).at(0.5)) < 1.2);
}

TEST_CASE("cloth and soft bodies are the same on every platform") {
    const auto checksum = [](const Result& result) {
        std::string bytes;
        const auto add = [&](const std::vector<Vec3>& values) {
            bytes.append(reinterpret_cast<const char*>(values.data()),
                         values.size() * sizeof(Vec3));
        };
        add(result.at(0.5));
        for (const MorphTarget& frame : result.scene.meshes[0].targets) add(frame.normals);
        return checksum_of(bytes);
    };
    BakeOptions options{.parameters = {.pin_to = "spine"}, .environment = {.wind = {1, 0, 2}}};
    CHECK(checksum(bake(caped_post(), options)) == 11978226383712700236u);
    options.parameters.output = Parameters::Output::bones;
    options.parameters.bones = 6;
    CHECK(checksum(bake(caped_post(), options)) == 12062853487285357534u);
    options = {.parameters = {.kind = Parameters::Kind::soft}, .environment = {.seconds = 0.5}};
    CHECK(checksum(bake(pushed_octahedron(), options)) == 666257049994095295u);
}

}  // namespace rigmill::test::cloth_bakes
