// Writes the sample levels with their heightmap and images: a clearing in the hills, and the same
// hills as a splat terrain under a sky.
// Lengths are in metres.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <functional>

#include <glm/ext/matrix_transform.hpp>

#include "formats/io.h"
#include "formats/iwf/entities.h"
#include "formats/syntax/images/images.h"
#include "lib/core/random.h"
#include "lib/level/skybox.h"
#include "lib/tree/presets.h"

namespace rigmill {
namespace {

constexpr int samples_a_side = 65;
constexpr float half_side = 24;
constexpr float highest_hill = 7;

// From 0 to 1, with features about one unit apart.
float noise(Vec2 at) {
    const Vec2 cell = glm::floor(at);
    const Vec2 t = glm::smoothstep(0.0f, 1.0f, at - cell);
    const auto corner = [&](int dx, int dy) {
        return Random((std::int64_t(cell.x) + dx) * 7919 + std::int64_t(cell.y) + dy).unit();
    };
    return glm::mix(glm::mix(corner(0, 0), corner(1, 0), t.x),
                    glm::mix(corner(0, 1), corner(1, 1), t.x), t.y);
}

// Flat in the middle. `at` is the scene's (x, z).
float ground_height(Vec2 at) {
    const float hills = 0.75f * noise(at / 13.0f) + 0.25f * noise(at / 5.0f);
    return highest_hill * hills * glm::smoothstep(6.0f, half_side, glm::length(at));
}

// A terrain's rows run along Direct3D's z, against the scene's.
Vec2 ground_point(int column, int row, int side) {
    return (Vec2(column, row) / float(side - 1) * 2.0f - 1.0f) * Vec2(half_side, -half_side);
}

std::string heightmap() {
    std::string samples;
    for (int row = 0; row < samples_a_side; ++row) {
        for (int column = 0; column < samples_a_side; ++column) {
            const float height = ground_height(ground_point(column, row, samples_a_side));
            samples += static_cast<char>(std::lround(height / highest_hill * 255));
        }
    }
    return samples;
}

std::string square_png(int side, const std::function<Vec3(int x, int y)>& colour_at) {
    Image image(side, side);
    for (int i = 0; i < side * side; ++i) {
        const Vec3 colour = colour_at(i % side, i / side);
        image.pixels[i] = {std::uint8_t(colour.r), std::uint8_t(colour.g), std::uint8_t(colour.b),
                           255};
    }
    return encode_png(image);
}

std::string ground_texture() {
    constexpr int side = 128;
    return square_png(side, [](int x, int y) {
        const Vec2 at = ground_point(x, y, side);
        const Vec3 grass = glm::mix(Vec3(78, 116, 52), Vec3(132, 152, 72), noise(at / 3.0f));
        const float worn = glm::smoothstep(3.5f, 6.0f, glm::length(at) + 2 * noise(at));
        return glm::mix(Vec3(150, 126, 90), grass, worn);
    });
}

Mat4 on_the_ground(Vec2 at, float sunk = 0) {
    return glm::translate(Mat4(1), Vec3(at.x, ground_height(at) - sunk, at.y));
}

// A dais with a broken pillar at each corner.
Scene ruin() {
    Scene scene;
    scene.materials = {{.name = "Stone", .diffuse{0.66f, 0.64f, 0.6f, 1}}};
    Mesh block{.corners = {0, 4, 6, 2, 1, 3, 7, 5, 0, 1, 5, 4, 2, 6, 7, 3, 0, 2, 3, 1, 4, 5, 7, 6},
               .face_sizes = std::vector<Index>(6, 4),
               .face_materials = std::vector<Index>(6, 0),
               .smoothing_groups = std::vector<Index>(6, 0)};
    for (int i = 0; i < 8; ++i)
        block.positions.emplace_back(i & 1 ? 0.5f : -0.5f, i >> 1 & 1, i & 4 ? 0.5f : -0.5f);
    scene.meshes = {block};

    const auto add = [&](const char* name, Vec3 size, Vec3 foot) {
        scene.nodes.push_back({name, 0, Srt{.scale = size, .translation = foot}, {0}});
    };
    scene.nodes = {{.name = "Ruin"}};
    add("Dais", {5, 0.3f, 5}, {0, 0, 0});
    add("Pillar", {0.5f, 3.2f, 0.5f}, {-2, 0.3f, -2});
    add("Pillar", {0.5f, 2.4f, 0.5f}, {2, 0.3f, -2});
    add("Pillar", {0.5f, 1.1f, 0.5f}, {-2, 0.3f, 2});
    add("Pillar", {0.5f, 0.6f, 0.5f}, {2, 0.3f, 2});
    return scene;
}

std::vector<iwf::Entity> entities() {
    using namespace iwf;
    constexpr float spacing = 2 * half_side / (samples_a_side - 1);
    std::vector<Entity> all{
        {"Hills", glm::translate(Mat4(1), Vec3(-half_side, 0, half_side)),
         TerrainEntity{.heightmap = "hills.raw",
                       .base_texture = "ground.png",
                       .scale{spacing, highest_hill / 255, spacing}}},
        {"Haze", Mat4(1),
         FogEntity{.flags = 0x2,
                   .colour = 0xFFB8C8D8,
                   .pixel_mode = FogEntity::Mode::linear,
                   .vertex_mode = FogEntity::Mode::linear,
                   .start = 25,
                   .end = 90}},
        {"Sun", glm::inverse(glm::lookAt(Vec3(12, 24, 16), Vec3(0), Vec3(0, 1, 0))),
         LightEntity{.kind = LightEntity::Kind::directional, .diffuse{1, 0.96f, 0.88f, 1}}},
        {"Robot", on_the_ground({0, 0}, -0.3f), ReferenceEntity{.file = "..\\robot\\robot.x"}}};

    const auto plant = [&](const char* kind, Vec2 at) {
        TreeProperties tree = find_tree_preset(kind)->properties;
        tree.seed = count_of(all);
        tree.extras.max_bones = 24;  // Wine reads at most 200 tracks in one .X animation set.
        all.push_back({kind + std::to_string(tree.seed), on_the_ground(at, 0.15f), tree});
    };
    plant("oak", {-11, -8});
    plant("willow", {13, -5});
    plant("pine", {-2, -18});
    plant("pine", {7, -17});
    plant("birch", {-16, 7});
    plant("shrub", {-6, 5});
    plant("shrub", {7, 6});
    return all;
}

void write_level(const Path& folder) {
    Diagnostics diagnostics;
    const Path path = folder / "clearing.iwf";
    iwf::Document level =
        iwf::read_document(encode_scene(ruin(), path, diagnostics)[0].bytes, diagnostics);
    for (const iwf::Entity& entity : entities()) iwf::add_entity(level, entity);
    write_file(path, iwf::write_document(level));
    write_file(folder / "hills.raw", heightmap());
    write_file(folder / "ground.png", ground_texture());
}

// Blue above, haze at the horizon, and clouds on a ceiling, so that they run across the seams.
Vec3 sky_colour(const Vec3& direction) {
    const float up = std::max(glm::normalize(direction).y, 0.0f);
    const Vec3 clear = glm::mix(Vec3(184, 200, 216), Vec3(70, 120, 200), std::sqrt(up));
    if (up == 0) return clear;
    const float cloud = noise(Vec2(direction.x, direction.z) / direction.y * 1.5f + 50.0f);
    return glm::mix(clear, Vec3(250),
                    glm::smoothstep(0.55f, 0.9f, cloud) * glm::smoothstep(0.05f, 0.3f, up));
}

void write_sky(const Path& folder, const iwf::SkyboxEntity& skybox) {
    constexpr int side = 64;
    const Mesh box = skybox_scene(skybox.images).meshes[0];
    for (std::size_t i = 0; i < skybox.images.size(); ++i) {
        const Vec3* corners = &box.positions[4 * i];  // From the top left, downwards first.
        write_file(folder / skybox.images[i], square_png(side, [&](int x, int y) {
                       const Vec2 uv = Vec2(x, y) / float(side - 1);
                       return sky_colour(corners[0] + (corners[3] - corners[0]) * uv.x +
                                         (corners[1] - corners[0]) * uv.y);
                   }));
    }
}

// The images that valley.ini names.
void write_splat_layers(const Path& folder) {
    const auto speckle = [&](const char* name, Vec3 dark, Vec3 light) {
        write_file(folder / name, square_png(16, [&](int x, int y) {
                       return glm::mix(dark, light, noise(Vec2(x, y)));
                   }));
    };
    speckle("grass.png", {70, 110, 48}, {112, 144, 66});
    speckle("rock.png", {104, 100, 98}, {160, 156, 150});
    speckle("sand.png", {176, 150, 104}, {204, 182, 134});

    constexpr int side = 64;
    write_file(
        folder / "heights.png", square_png(side, [](int x, int y) {
            return Vec3(255 * glm::smoothstep(3.0f, 4.5f, ground_height(ground_point(x, y, side))));
        }));
    write_file(
        folder / "track.png", square_png(side, [](int x, int y) {
            const Vec2 at = ground_point(x, y, side);
            return Vec3(255 *
                        (1 - glm::smoothstep(1.0f, 2.5f, std::abs(at.x - 4 * std::sin(at.y / 5)))));
        }));
}

void write_valley(const Path& folder) {
    using namespace iwf;
    const SkyboxEntity skybox{
        .images = {"front.png", "back.png", "left.png", "right.png", "top.png", "bottom.png"},
        .folder = "valley\\"};
    const std::vector<Entity> clearing = entities();
    Document level;
    add_entity(level, {"Hills", clearing[0].world, TerrainEntity{.kind = 1}});
    add_entity(level, clearing[1]);
    add_entity(level, {"Sky", Mat4(1), skybox});
    write_file(folder / "valley.iwf", write_document(level));
    write_sky(folder / "valley", skybox);
    write_splat_layers(folder / "valley");
}

}  // namespace
}  // namespace rigmill

int main(int count, char** arguments) try {
    if (count != 2) throw rigmill::usage_error("usage: make_sample_level FOLDER");
    rigmill::write_level(arguments[1]);
    rigmill::write_valley(arguments[1]);
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
