#include "lib/morph/poses.h"

#include <algorithm>
#include <numeric>

#include "lib/anim/named_weights.h"
#include "lib/anim/sample.h"
#include "lib/mesh/normals.h"
#include "lib/mesh/remap.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test::morph_poses {
namespace {

constexpr Index side = 5;

/// A mapped square of vertices in z = 0, rippled by so much.
Mesh sheet(std::string name, float ripple = 0, bool other_diagonals = false) {
    Mesh mesh{.name = std::move(name), .uv_sets = {{}}};
    for (Index i = 0; i < side * side; ++i) {
        const Vec2 place(glm::uvec2(i % side, i / side));
        mesh.positions.emplace_back(place, ripple * place.x * (place.y - 2));
        mesh.uv_sets[0].values.push_back(place / Vec2(side));
        if (i % side == side - 1 || i / side == side - 1) continue;
        const Index a = i, b = i + 1, c = i + side + 1, d = i + side;
        if (other_diagonals)
            mesh.corners.insert(mesh.corners.end(), {a, b, d, b, c, d});
        else
            mesh.corners.insert(mesh.corners.end(), {a, b, c, a, c, d});
    }
    mesh.face_sizes.assign(mesh.corners.size() / 3, 3);
    mesh.normals.values = smooth_normals(mesh, mesh.positions);
    return mesh;
}

/// The same surface, with some of its vertices renumbered.
Mesh shuffled(Mesh mesh, std::uint64_t seed, int swaps) {
    Random random(seed);
    std::vector<Index> sources(mesh.positions.size());
    std::iota(sources.begin(), sources.end(), Index{0});
    for (int i = 0; i < swaps; ++i) {
        const Index first = random.below(sources.size());
        std::swap(sources[first], sources[random.below(sources.size())]);
    }
    const Mesh before = mesh;
    VertexRemapper(before).remap(mesh, sources);
    for (Index& corner : mesh.corners)
        corner = static_cast<Index>(std::ranges::find(sources, corner) - sources.begin());
    return mesh;
}

Scene scene_of(std::vector<Mesh> meshes) {
    Scene scene{.meshes = std::move(meshes)};
    for (Index i = 0; i < count_of(scene.meshes); ++i) scene.nodes.push_back({.meshes = {i}});
    return scene;
}

MorphTarget target_from(const Mesh& base, const Mesh& pose, Diagnostics& diagnostics) {
    Scene scene = scene_of({base});
    morph::add_pose(scene, no_index, scene_of({pose}), "pose", diagnostics);
    return scene.meshes[0].targets.at(0);
}

}  // namespace

TEST_CASE("a mesh of another size is refused as a pose") {
    Diagnostics diagnostics;
    const Mesh triangle{
        .positions = {Vec3(0), Vec3(1), Vec3(2)}, .corners = {0, 1, 2}, .face_sizes = {3}};
    const Diagnostic error = error_of([&] { target_from(sheet("a"), triangle, diagnostics); });
    CHECK(contains(error.message, "has 3 vertices where the base has 25"));
    CHECK(morph::likely_base(scene_of({sheet("a"), triangle})) == no_index);
    CHECK(error_of([] { morph::find_mesh(scene_of({sheet("neutral")}), "nuetral"); }).hint ==
          "did you mean 'neutral'?");
}

TEST_CASE("shuffled vertices are found by their UVs, whatever the triangles") {
    const Mesh wanted = sheet("pose", 0.1f, true);
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        Diagnostics diagnostics;
        const MorphTarget target = target_from(
            sheet("base"), shuffled(wanted, seed, 2 + 3 * static_cast<int>(seed)), diagnostics);
        CHECK(target.positions == wanted.positions);
        CHECK(target.normals == wanted.normals.values);
        CHECK(finding(diagnostics, "seams-repaired"));
        CHECK_FALSE(diagnostics.has_warnings());
    }
}

TEST_CASE("a pose that is only mapped differently keeps its order") {
    Mesh pose = sheet("pose", 0.1f);
    std::swap(pose.uv_sets[0].values[0], pose.uv_sets[0].values[12]);
    Diagnostics diagnostics;
    CHECK(target_from(sheet("base"), pose, diagnostics).positions == pose.positions);
    CHECK(diagnostics.all().empty());
}

TEST_CASE("without UVs, faces pair the vertices, and failing that there is a warning") {
    for (const bool other_diagonals : {false, true}) {
        Mesh wanted = sheet("pose", 0.1f, other_diagonals);
        wanted.uv_sets.clear();
        Diagnostics diagnostics;
        const MorphTarget target = target_from(sheet("base"), shuffled(wanted, 1, 60), diagnostics);
        CHECK((target.positions == wanted.positions) == !other_diagonals);
        CHECK((finding(diagnostics, "pose-order") != nullptr) == other_diagonals);
    }
}

TEST_CASE("normals that the base shares and the pose lacks turn with the surface") {
    Mesh base = sheet("base");
    base.normals = {{Vec3(0, 0, 1)}, std::vector<Index>(base.corners.size())};
    const Mesh wanted = sheet("pose", 0.2f);
    Mesh pose = wanted;
    pose.normals = {};
    Scene scene = scene_of({base, pose});
    Diagnostics diagnostics;
    morph::fold_siblings(scene, 0, diagnostics);
    const Mesh& mesh = scene.meshes.at(0);
    for (std::size_t corner = 0; corner < mesh.corners.size(); ++corner)
        CHECK(gap(mesh.targets.at(0).normals.at(mesh.normals.indices[corner]),
                  wanted.normals.values[mesh.corners[corner]]) < 1e-5);
}

TEST_CASE("a pose with its node's transform baked in is taken back to the base's space") {
    Scene scene = scene_of({sheet("base")});
    scene.nodes[0].rest = Srt{.scale = Vec3(10), .translation = {5, 0, 0}};
    const Mesh wanted = sheet("pose", 0.1f);
    Mesh baked = wanted;
    for (Vec3& position : baked.positions) position = position * 10.0f + Vec3(5, 0, 0);
    Diagnostics diagnostics;
    morph::add_pose(scene, no_index, scene_of({baked}), "baked", diagnostics);
    morph::add_pose(scene, no_index, scene_of({wanted}), "local", diagnostics);
    for (const MorphTarget& target : scene.meshes[0].targets)
        CHECK(gap(target.positions, wanted.positions) < 1e-5);
}

TEST_CASE("of several meshes, only those that a pose moves get its target") {
    Scene scene = scene_of({sheet("body"), sheet("head")});
    Diagnostics diagnostics;
    const Scene pose = scene_of({sheet("head", 0.1f), sheet("body")});
    CHECK(morph::add_pose(scene, no_index, pose, "grin", diagnostics) == "grin");
    CHECK(morph::add_pose(scene, no_index, pose, "grin", diagnostics) == "grin_2");
    CHECK(scene.meshes[0].targets.empty());
    CHECK(scene.meshes[1].targets.at(1).positions == pose.meshes[0].positions);
}

TEST_CASE("siblings go with the nodes and materials that served only them") {
    Scene scene = scene_of({sheet("smile", 0.1f), sheet("Neutral"), sheet("Cube.003", 0.2f)});
    scene.nodes = {{.name = "poses"},
                   {.name = "a", .parent = 0, .meshes = {0}},
                   {.name = "frown", .parent = 0, .meshes = {2}},
                   {.name = "marker"},
                   {.name = "head", .parent = 3, .meshes = {1}}};
    scene.textures = {{"old.png"}, {"skin.png"}};
    scene.materials = {{.name = "old", .maps = {{.texture = 0}}},
                       {.name = "spare"},
                       {.name = "skin", .maps = {{.texture = 1}}}};
    scene.meshes[0].face_materials.assign(32, 0);
    scene.meshes[1].face_materials.assign(32, 2);
    scene.cameras = {{.node = 3}};

    Diagnostics diagnostics;
    REQUIRE(morph::likely_base(scene) == 1);
    CHECK(morph::fold_siblings(scene, 1, diagnostics) ==
          std::vector<std::string>{"smile", "frown"});
    CHECK(scene.nodes ==
          std::vector<Node>{{.name = "marker"}, {.name = "head", .parent = 0, .meshes = {0}}});
    CHECK(scene.cameras[0].node == 0);
    CHECK(scene.materials.at(0).name == "spare");
    const Material& skin = scene.materials.at(scene.meshes.at(0).face_materials[0]);
    CHECK(scene.textures.at(skin.maps.at(0).texture).name == "skin.png");
    CHECK(scene.textures.size() == 1);
}

TEST_CASE("siblings that stand in a row are moved onto the base, but a smaller step is motion") {
    const auto target_moved_by = [](const Vec3& offset) {
        Mesh pose = sheet("pose");
        pose.positions[7].z = 1;
        for (Vec3& position : pose.positions) position += offset;
        Scene scene = scene_of({sheet("base"), pose});
        Diagnostics diagnostics;
        morph::fold_siblings(scene, 0, diagnostics);
        return scene.meshes.at(0).targets.at(0).positions[7];
    };
    CHECK(target_moved_by({-6, 1, 0}) == Vec3(2, 1, 1));
    CHECK(target_moved_by({2, 0, 0}) == Vec3(4, 1, 1));
    CHECK(target_moved_by({0, 0, 9}) == Vec3(2, 1, 10));
}

TEST_CASE("added channels are the sum at every moment") {
    Random random(4);
    const auto random_channel = [&] {
        Channel<MorphWeights> keys;
        for (Index i = 0; i < 6; ++i)
            keys.push_back(
                {10.0 * i + random.below(3), {{random.below(2), random.between(-1, 2)}}});
        return keys;
    };
    const Channel<MorphWeights> a = random_channel(), b = random_channel(), sum = added(a, b);
    for (int tick = 0; tick < 60; ++tick) {
        MorphWeights error = added(sample(a, tick), sample(b, tick));
        for (MorphWeight& morph : error) morph.weight = -morph.weight;
        for (const MorphWeight& morph : added(error, sample(sum, tick)))
            CHECK(std::abs(morph.weight) < 1e-5);
    }
}

TEST_CASE("the book's faces become one head whose seams stay shut" * needs_corpus()) {
    Scene scene = load(shared_path("book/face/faces.x"));
    Diagnostics diagnostics;
    CHECK(morph::fold_siblings(scene, morph::likely_base(scene), diagnostics).size() == 9);
    REQUIRE(scene.meshes.size() == 1);
    const Mesh& head = scene.meshes[0];
    const std::vector<Index> twins = first_equal_positions(head.positions);
    for (const MorphTarget& target : head.targets)
        CHECK(gap(target.positions, gather(target.positions, twins)) < 1e-4);
    CHECK_FALSE(diagnostics.has_warnings());
}

}  // namespace rigmill::test::morph_poses
