#include "lib/tree/grow.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numbers>

#include "lib/anim/deform.h"
#include "lib/core/random.h"
#include "lib/scene/measures.h"
#include "lib/scene/statistics.h"
#include "lib/scene/validate.h"
#include "lib/tree/branching.h"
#include "lib/tree/fields.h"
#include "lib/tree/presets.h"
#include "lib/tree/textures.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

Scene grown(const TreeProperties& tree) {
    Diagnostics diagnostics;
    return grow_tree(tree, diagnostics);
}

/// Straight up, four steps of 1, with no splits.
TreeProperties pole() {
    return {.max_iteration_count = 4,
            .length_falloff_scale = 0,
            .segment_deviation_chance = 0,
            .segment_growth_weight = 0,
            .two_split_chance = 0,
            .three_split_chance = 0,
            .four_split_chance = 0,
            .split_end_chance = 0,
            .bone_resolution = 1};
}

/// Every property anywhere in its range and often at an end of it, but for those that make a tree
/// large.
TreeProperties random_properties(Random& random) {
    TreeProperties tree;
    for (const TreeField& field : fields_of(tree)) {
        const auto draw = [&](double most) {
            const auto low = static_cast<float>(std::max(field.least, -most));
            const auto high = static_cast<float>(std::min(field.most, most));
            if (random.chance(0.1f)) return std::max(low, 0.0f);
            return random.chance(0.1f) ? high : random.between(low, high);
        };
        if (auto* const* flag = std::get_if<bool*>(&field.value)) **flag = random.chance(0.8f);
        if (auto* const* count = std::get_if<std::uint16_t*>(&field.value))
            **count = static_cast<std::uint16_t>(draw(5));
        if (auto* const* number = std::get_if<float*>(&field.value))
            **number = draw(field.most > 360 ? 3 : 360);
        if (auto* const* vector = std::get_if<Vec3*>(&field.value))
            for (int i = 0; i < 3; ++i) (**vector)[i] = draw(3);
    }
    tree.seed = random.below(1'000'000);
    tree.include_wind = true;
    if (random.chance(0.7f)) {  // Or most trees would never split.
        tree.min_split_iteration = 1;
        tree.min_split_size = 0;
        tree.max_split_size = 10;
    }
    return tree;
}

void check_fit_for_hardware(const Mesh& mesh) {
    CHECK(mesh.positions.size() <= 0xFFFF);
    std::vector<float> sums(mesh.positions.size());
    std::vector<int> counts(mesh.positions.size());
    for (const Bone& bone : mesh.bones)
        for (std::size_t i = 0; i < bone.vertices.size(); ++i) {
            sums[bone.vertices[i]] += bone.weights[i];
            ++counts[bone.vertices[i]];
        }
    CHECK(std::ranges::max(counts) <= 4);
    CHECK(std::ranges::all_of(sums, [](float sum) { return std::abs(sum - 1) < 1e-6f; }));
    CHECK(std::ranges::all_of(mesh.normals.values,
                              [](const Vec3& n) { return std::abs(length(n) - 1) < 1e-5f; }));
}

/// The share of the triangles for which `holds(normal_times_area, first_vertex)`.
template <class Condition>
double share_of_triangles(const Mesh& mesh, Condition holds) {
    double count = 0;
    for_each_face(mesh, [&](Index /*face*/, Index first, Index /*size*/) {
        const auto at = [&](Index i) { return mesh.positions[mesh.corners[first + i]]; };
        if (holds(cross(at(1) - at(0), at(2) - at(0)), mesh.corners[first])) ++count;
    });
    return count / static_cast<double>(mesh.face_sizes.size());
}

void check_sound(const Scene& scene) {
    REQUIRE(broken_invariants(scene) == std::vector<std::string>{});
    REQUIRE(!scene.meshes.empty());
    const Clip& wind = scene.clips.at(0);
    CHECK(pose_at(scene, wind, 0).world == pose_at(scene, wind, last_tick(wind)).world);
    const float tolerance = 1e-5f * model_size(scene);
    for (const MeshInstance instance : mesh_instances(scene)) {
        const Mesh& mesh = scene.meshes[instance.mesh];
        check_fit_for_hardware(mesh);
        CHECK(share_of_triangles(mesh, [](const Vec3& n, Index) { return length(n) > 0; }) == 1);
        CHECK(gap(posed_positions(scene, instance, rest_pose(scene)), mesh.positions) < tolerance);
    }
}

/// FNV-1a of the bits of all that is computed.
std::uint64_t fingerprint(const Scene& scene) {
    std::uint64_t hash = 0xCBF29CE484222325;
    const auto add = [&](const auto& numbers) {
        for (int i = 0; i < numbers.length(); ++i)
            hash = (hash ^ std::bit_cast<std::uint32_t>(numbers[i])) * 0x100000001B3;
    };
    for (const Mesh& mesh : scene.meshes) {
        for (const Vec3& position : mesh.positions) add(position);
        for (const Vec3& normal : mesh.normals.values) add(normal);
        for (const Vec2& uv : mesh.uv_sets[0].values) add(uv);
        for (const Bone& bone : mesh.bones)
            for (const float weight : bone.weights) add(Vec2(weight));
    }
    for (const Track& track : scene.clips[0].tracks)
        for (const Key<Quat>& key : track.rotation)
            add(Vec4(key.value.x, key.value.y, key.value.z, key.value.w));
    return hash;
}

}  // namespace

TEST_CASE("trees of random properties are sound") {
    Random random(5);
    int branched = 0;
    for (int round = 0; round < 150; ++round) {
        CAPTURE(round);
        const TreeProperties tree = random_properties(random);
        const Scene scene = grown(tree);
        check_sound(scene);
        if (tree.extras.max_bones > 0) CHECK(scene.nodes.size() - 1 <= tree.extras.max_bones);
        if (grow_branching(tree, {}).branches.size() > tree.initial_branch_count) ++branched;
    }
    CHECK(branched > 30);
}

TEST_CASE("each preset is sound and within a game's budget, whatever the seed") {
    for (const TreePreset& preset : tree_presets()) {
        CAPTURE(preset.name);
        TreeProperties tree = preset.properties;
        for (tree.seed = 0; tree.seed < 3; ++tree.seed) {
            Diagnostics diagnostics;
            const Scene scene = grow_tree(tree, diagnostics);
            CHECK(diagnostics.all().empty());
            check_sound(scene);
            CHECK(scene.meshes.size() == 2);
            CHECK(statistics_of(scene).bones <= 60);
            CHECK(statistics_of(scene).triangles < 15'000);
            for (const Mesh& mesh : scene.meshes)
                CHECK(share_of_triangles(mesh, [&](const Vec3& face, Index vertex) {
                          return dot(face, mesh.normals.values[vertex]) > 0;
                      }) > 0.97);
        }
    }
}

TEST_CASE("a seed gives the same tree on every platform, and in every release") {
    CHECK(fingerprint(grown({.seed = 1})) == 8663104834116002298u);
    CHECK(fingerprint(grown(find_tree_preset("willow")->properties)) == 2686240821311957790u);
}

TEST_CASE("the portable sine agrees with the C library's") {
    for (float degrees = -800; degrees < 800; degrees += 7.25f) {
        CHECK(std::abs(sine_of(degrees) - std::sin(degrees * std::numbers::pi / 180)) < 1e-7);
        CHECK(std::abs(cosine_of(degrees) - std::cos(degrees * std::numbers::pi / 180)) < 1e-7);
    }
}

TEST_CASE("every numeric property changes the tree" * takes_long()) {
    TreeProperties base{.initial_branch_count = 4,
                        .max_iteration_count = 6,
                        .segment_parent_weight = 1,
                        .min_split_iteration = 1,
                        .max_split_iteration = 4,
                        .min_split_size = 0.15f,
                        .max_split_size = 0.45f,
                        .four_split_chance = 30,
                        .split_end_chance = 60,
                        .min_frond_create_iteration = 3,
                        .frond_create_chance = 50,
                        .texture_scale_u = 4};
    base.extras = {0.7f, 0.9f, 1, 2, 10, 0.5f, 6, 2, 2, 0.2f, 4, 20};
    const Scene before = grown(base);
    for (std::size_t i = 0; i < fields_of(base).size(); ++i) {
        TreeProperties changed = base;
        const TreeField field = fields_of(changed)[i];
        CAPTURE(std::string(field.name));
        if (auto* const* count = std::get_if<std::uint16_t*>(&field.value))
            **count = **count == 1 ? 3 : **count / 2;
        else if (auto* const* number = std::get_if<float*>(&field.value))
            **number *= 0.4f;
        else if (auto* const* vector = std::get_if<Vec3*>(&field.value))
            (**vector).z += 0.5f;
        else
            continue;
        CHECK(!same_contents(grown(changed), before));
    }
}

TEST_CASE("segments shorten and taper linearly") {
    TreeProperties tree = pole();
    tree.length_falloff_scale = 0.8f;
    tree.initial_direction = {0, 0, 2};
    const std::vector<Knot> knots = grow_branching(tree, {}).knots;
    REQUIRE(knots.size() == 5);
    const float reach[] = {0, 1, 1.8f, 2.4f, 2.8f};
    for (int i = 0; i < 5; ++i) {
        CHECK(gap(knots[i].position, Vec3(0, 0, reach[i])) < 1e-6f);
        CHECK(knots[i].thickness == doctest::Approx(1 - i / 4.0));
    }
}

TEST_CASE("segments bend within their cone, and in one plane if they may not turn") {
    TreeProperties tree = pole();
    tree.max_iteration_count = 30;
    tree.segment_deviation_chance = 100;
    tree.segment_deviation_min_cone = 10;
    tree.segment_deviation_max_cone = 12;
    tree.segment_deviation_rotate = 0;
    std::vector<Knot> knots = grow_branching(tree, {}).knots;
    const auto bend_at = [&](std::size_t i) {
        return degrees_between(knots[i - 1].heading.forward, knots[i].heading.forward);
    };
    for (std::size_t i = 2; i < knots.size(); ++i) {
        CHECK(std::abs(bend_at(i) - 11) <= 1.001f);
        CHECK(std::abs(knots[i].position.z) < 1e-4f);
    }

    tree.segment_parent_weight = 1;
    knots = grow_branching(tree, {}).knots;
    CHECK(std::abs(bend_at(2) - 5.5f) <= 0.501f);

    tree.segment_growth_weight = 100;
    tree.growth_direction = {0, 0, -3};
    knots = grow_branching(tree, {}).knots;
    CHECK(degrees_between(knots.back().heading.forward, {0, 0, -1}) < 1);
}

TEST_CASE("a split makes as many ways as its chance says, at its cone") {
    TreeProperties tree = pole();
    tree.min_split_iteration = tree.max_split_iteration = 2;
    tree.split_deviation_min_cone = tree.split_deviation_max_cone = 40;
    const auto ways = [&] { return grow_branching(tree, {}).branches.size(); };
    tree.two_split_chance = 100;
    CHECK(ways() == 2);
    tree.three_split_chance = 100;
    CHECK(ways() == 3);
    tree.four_split_chance = 100;
    CHECK(ways() == 4);

    Branching shape = grow_branching(tree, {});
    CHECK(degrees_between(shape.knots[3].heading.forward, skyward) < 0.01f);
    const Knot side = shape.knots[shape.branches[1].first];
    CHECK(side.position == Vec3(0, 2, 0));
    CHECK(degrees_between(side.heading.forward, skyward) == doctest::Approx(40));

    SUBCASE("no way goes straight on if the parent ends") {
        tree.split_end_chance = 100;
        shape = grow_branching(tree, {});
        CHECK(shape.branches.size() == 4);
        CHECK(degrees_between(shape.knots[3].heading.forward, skyward) == doctest::Approx(40));
    }
    SUBCASE("the size limits compare with the width, which is 0.25 there") {
        tree.min_split_size = 0.26f;
        CHECK(ways() == 1);
        tree.min_split_size = 0.24f;
        CHECK(ways() == 4);
        tree.max_split_size = 0.245f;
        CHECK(ways() == 1);
    }
    SUBCASE("fronds take the place of branches") {
        tree.frond_create_chance = 100;
        tree.min_frond_create_iteration = 2;
        CHECK(ways() == 1);
        CHECK(grow_branching(tree, {}).fronds.size() == 3);
        tree.include_fronds = false;
        CHECK(ways() == 4);
        CHECK(grown(tree).materials.size() == 1);
    }
}

TEST_CASE("bark closes around a branch, a whole number of tiles later") {
    TreeProperties tree = pole();
    tree.initial_dimensions = {2, 1, 1};
    tree.branch_resolution = 12;
    tree.texture_scale_u = 2.8f;
    const Mesh bark = grown(tree).meshes.at(0);
    CHECK(bark.face_sizes.size() == 12 * 7);
    CHECK(gap(bark.positions[0], {1, 0, 0}) < 1e-6f);
    CHECK(gap(bark.positions[3], {0, 0, -0.5f}) < 1e-6f);
    CHECK(gap(bark.normals.values[0], normalize(Vec3(4, 1, 0))) < 1e-6f);
    for (Index first = 0; first < 4 * 13; first += 13) {
        CHECK(bark.positions[first] == bark.positions[first + 12]);
        CHECK(bark.normals.values[first] == bark.normals.values[first + 12]);
        CHECK(bark.uv_sets[0].values[first + 12] - bark.uv_sets[0].values[first] == Vec2(3, 0));
    }
}

TEST_CASE("bones follow the resolution, and share the rings between them") {
    TreeProperties tree = pole();
    tree.bone_resolution = 2;
    const Scene scene = grown(tree);
    REQUIRE(scene.nodes.size() == 4);
    CHECK(scene.nodes[3].name == "Branch0_1");
    CHECK(Vec3(rest_pose(scene).world[3][3]) == Vec3(0, 2, 0));

    const Mesh& bark = scene.meshes[0];
    std::map<float, float> weight_at_height;
    for (std::size_t i = 0; i < bark.bones[2].vertices.size(); ++i)
        weight_at_height[bark.positions[bark.bones[2].vertices[i]].y] = bark.bones[2].weights[i];
    CHECK(weight_at_height == std::map<float, float>{{2, 0.5f}, {3, 1}, {4, 1}});
}

TEST_CASE("wind bends a tree downwind, more towards the tips, and leaves its foot alone") {
    for (const TreePreset& preset : tree_presets()) {
        CAPTURE(preset.name);
        TreeProperties tree = preset.properties;
        tree.wind_direction = {0, 0, -5};
        const Scene scene = grown(tree);
        const std::vector<Vec3>& rest = scene.meshes[0].positions;
        const float height = bounds_of(scene, rest_pose(scene)).high.y;
        for (const double tick : {0.0, 6400.0, 12800.0}) {
            const auto posed = posed_positions(scene, {0, 0}, pose_at(scene, scene.clips[0], tick));
            CHECK(posed[0] == rest[0]);
            Vec2 low(0);  // The sum of the moves downwind, and their number.
            Vec2 high(0);
            for (std::size_t i = 0; i < rest.size(); ++i)
                (rest[i].y < height / 2 ? low : high) += Vec2(rest[i].z - posed[i].z, 1);
            CHECK(low.x > 0);
            CHECK(high.x / high.y > low.x / low.y);

            const auto fronds =
                posed_positions(scene, {0, 1}, pose_at(scene, scene.clips[0], tick));
            CHECK(share_of_triangles(scene.meshes[1], [&](const Vec3& /*face*/, Index vertex) {
                      return fronds[vertex].z < scene.meshes[1].positions[vertex].z;
                  }) > 0.9);
        }
    }
}

TEST_CASE("the wind is no rougher where it loops than elsewhere") {
    const Scene scene = grown(pole());
    CHECK(scene.clips[0].playback == Playback::loop);
    CHECK(seconds_of(scene.clips[0]) == 4);
    const Channel<Quat>& keys = scene.clips[0].tracks.back().rotation;
    const auto kink = [&](std::size_t before, std::size_t at) {
        return length(keys[before].value + keys[at + 1].value - keys[at].value * 2.0f);
    };
    float roughest = 0;
    for (std::size_t i = 1; i + 1 < keys.size(); ++i) roughest = std::max(roughest, kink(i - 1, i));
    CHECK(roughest > 0);
    CHECK(kink(keys.size() - 2, 0) < 1.1f * roughest);
}

TEST_CASE("a large tree comes in meshes that 16-bit indices can address") {
    TreeProperties tree = pole();
    tree.max_iteration_count = 70;
    tree.branch_resolution = 1000;
    const Scene scene = grown(tree);
    CHECK(scene.meshes.size() > 1);
    CHECK(statistics_of(scene).triangles == 1000 * 139);
    for (const Mesh& mesh : scene.meshes) check_fit_for_hardware(mesh);
}

TEST_CASE("properties that would explode are refused") {
    const TreeProperties bushy{
        .max_iteration_count = 60, .max_split_iteration = 60, .four_split_chance = 100};
    CHECK(contains(error_of([&] { grown(bushy); }).message, "limit of 1000000 vertices"));

    TreeProperties bony = pole();
    bony.max_iteration_count = 10'000;
    CHECK(contains(error_of([&] { grown(bony); }).message, "10001 bones"));

    Diagnostics diagnostics;
    CHECK(error_of([&] { grow_tree({}, diagnostics, {.max_elements = 50}); }).rule == "limit");
}

TEST_CASE("properties out of range are repaired with a warning") {
    TreeProperties tree{.initial_direction{0, 0, 0}, .branch_resolution = 0, .bone_resolution = 0};
    tree.wind_strength = std::nanf("");
    tree.frond_min_size.y = -INFINITY;
    Diagnostics diagnostics;
    check_sound(grow_tree(tree, diagnostics));
    REQUIRE(diagnostics.all().size() == 4);
    CHECK(diagnostics.all()[1].message ==
          "a tree's branch_resolution is 0, outside 3 to 65535; using 3");
}

TEST_CASE("generated bark tiles, and fronds are cut out inside their image" * takes_long()) {
    CHECK(!generated_texture("oak.png"));
    for (const TreePreset& preset : tree_presets()) {
        CAPTURE(preset.name);
        const Image bark = generated_texture(bark_texture_name(preset.name)).value();
        const auto step = [&](int from, int to) {
            int sum = 0;
            for (int i = 0; i < bark.width; ++i)
                sum += std::abs(bark.at(from, i)[0] - bark.at(to, i)[0]) +
                       std::abs(bark.at(i, from)[0] - bark.at(i, to)[0]);
            return sum;
        };
        int largest_step = 0;
        for (int i = 1; i < bark.width; ++i) largest_step = std::max(largest_step, step(i - 1, i));
        CHECK(step(bark.width - 1, 0) < largest_step);

        const Image frond = generated_texture(frond_texture_name(preset.name)).value();
        const auto solid = std::ranges::count_if(frond.pixels, [](Rgba p) { return p[3] > 127; });
        CHECK(solid > std::ssize(frond.pixels) / 5);
        CHECK(frond.at(frond.width / 2, frond.height - 1)[3] == 255);
        int on_edges = 0;
        for (int y = 0; y < frond.height; ++y)
            on_edges += frond.at(0, y)[3] / 128 + frond.at(frond.width - 1, y)[3] / 128;
        CHECK(on_edges == 0);
    }
}

}  // namespace rigmill::test
