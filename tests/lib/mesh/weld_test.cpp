#include "lib/mesh/weld.h"

#include <cmath>

#include "lib/mesh/normals.h"
#include "lib/mesh/vertices.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test::welding {
namespace {

/// Two triangles at a right angle, each with its own copy of the edge along x.
Mesh folded_sheet() {
    return {.positions = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 0, 0}, {-0.0f, 0, 0}, {0, 0, 1}},
            .corners = {0, 1, 2, 3, 4, 5},
            .face_sizes = {3, 3}};
}

}  // namespace

TEST_CASE("new normals are smooth up to the angle, across copies and in morph targets") {
    Mesh mesh = folded_sheet();
    mesh.targets = {{.positions = mesh.positions}};
    mesh.targets[0].positions[5] = {0, -1, 0};
    recompute_normals(mesh, 89);
    CHECK(gap(mesh.value_at(mesh.normals, 0), {0, 0, 1}) < 1e-6f);
    CHECK(gap(mesh.value_at(mesh.normals, 4), {0, 1, 0}) < 1e-6f);
    recompute_normals(mesh, 90);
    CHECK(gap(mesh.value_at(mesh.normals, 0), Vec3(0, 1, 1) / std::sqrt(2.0f)) < 1e-6f);
    CHECK(mesh.normals.values.size() == 4);
    CHECK(gap(mesh.targets[0].normals[mesh.normals.indices[4]], {0, 0, 1}) < 1e-6f);
}

TEST_CASE("welding keeps apart what a morph target or a bone parts") {
    const auto welded_count = [](Mesh mesh) {
        weld_vertices(mesh);
        return mesh.positions.size();
    };
    Mesh mesh = folded_sheet();
    CHECK(welded_count(mesh) == 4);
    mesh.targets = {{.positions = mesh.positions}};
    mesh.targets[0].positions[3].y = 1;
    CHECK(welded_count(mesh) == 5);
    mesh.bones = {{.vertices = {0, 4}, .weights = {1, 0.5f}}};
    CHECK(welded_count(mesh) == 6);
}

TEST_CASE("welding undoes the splitting of vertices, and every corner stays as it was") {
    for (std::uint64_t seed = 1; seed <= 4; ++seed) {
        Scene scene = random_rig(seed);
        Mesh& mesh = scene.meshes[0];
        const std::size_t count = mesh.positions.size();
        recompute_normals(mesh, 0);
        unify_vertices(mesh);
        REQUIRE(mesh.positions.size() > count);
        const Mesh split = mesh;
        const std::vector<Vec3> before = positions_at(scene, 0, 0.3);
        weld_vertices(mesh);
        const std::vector<Vec3> after = positions_at(scene, 0, 0.3);
        CHECK(mesh.positions.size() == count);
        for (std::size_t c = 0; c < mesh.corners.size(); ++c) {
            CHECK(after[mesh.corners[c]] == before[split.corners[c]]);
            CHECK(mesh.value_at(mesh.normals, c) == split.value_at(split.normals, c));
            CHECK(mesh.value_at(mesh.uv_sets[0], c) == split.value_at(split.uv_sets[0], c));
        }
    }
}

TEST_CASE("--normals and --weld reach the output, and new normals follow a flipped winding") {
    const TempFolder folder;
    const std::string input = folder.write(
        "in.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 0 0\nv 0 0 0\nv 0 0 1\nf 1 2 3\nf 4 5 6\n");
    REQUIRE(run({"convert", input, "--weld", "--normals", "30", "--flip-winding", "-o",
                 folder / "out.obj"})
                .code == 0);
    const Mesh mesh = load(folder.path() / "out.obj").meshes.at(0);
    CHECK(mesh.positions.size() == 4);
    CHECK(gap(mesh.value_at(mesh.normals, 0), {0, 0, -1}) < 1e-6f);
    CHECK(run({"convert", input, "--normals", "181", "-o", folder / "out.obj"}).code == 2);
}

}  // namespace rigmill::test::welding
