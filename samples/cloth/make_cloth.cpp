// Writes the samples for cloth and soft bodies: flag.x, cape.x, sheet.x and jelly.x.
// Usage: make_cloth FOLDER
#include <cmath>
#include <cstdio>
#include <functional>

#include <fmt/core.h>
#include <glm/common.hpp>
#include <glm/ext/vector_double3.hpp>

#include "formats/io.h"
#include "lib/core/files.h"
#include "lib/core/portable_math.h"
#include "lib/mesh/normals.h"
#include "lib/mesh/weld.h"

namespace rigmill {
namespace {

using portable::cosine;
using portable::sine;

/// Takes u and v from 0 to 1. From the front, u runs to the right and v down.
using Surface = std::function<glm::dvec3(double u, double v)>;

/// Four decimals keep the files short.
Vec3 tidy(const glm::dvec3& v) {
    return round(v * 1e4) / 1e4;
}

Mesh grid(const char* name, Index columns, Index rows, const Surface& surface) {
    Mesh mesh{.name = name};
    for (Index row = 0; row <= rows; ++row)
        for (Index column = 0; column <= columns; ++column)
            mesh.positions.push_back(tidy(surface(1.0 * column / columns, 1.0 * row / rows)));
    for (Index cell = 0; cell < columns * rows; ++cell) {
        const Index top = cell + cell / columns;
        const Index below = top + columns + 1;
        // Diagonals that alternate let the cloth fold either way.
        if ((cell / columns + cell % columns) % 2 == 0)
            mesh.corners.insert(mesh.corners.end(), {top, below, below + 1, top + 1});
        else
            mesh.corners.insert(mesh.corners.end(), {below, below + 1, top + 1, top});
        mesh.face_sizes.push_back(4);
    }
    return mesh;
}

/// In rows of so many faces, which take the colours in turn.
void add_striped(Scene& scene, Mesh mesh, Index stripe, const std::vector<Vec3>& colours) {
    for (Index face = 0; face < count_of(mesh.face_sizes); ++face)
        mesh.face_materials.push_back(count_of(scene.materials) +
                                      face / stripe % count_of(colours));
    for (const Vec3& colour : colours)
        scene.materials.push_back(
            {fmt::format("{}Paint{}", mesh.name, scene.materials.size()), Vec4(colour, 1)});
    weld_vertices(mesh);
    for (const Vec3& normal : smooth_normals(mesh, mesh.positions))
        mesh.normals.values.push_back(tidy(normal));
    const std::string node = mesh.name + "Frame";
    scene.nodes.push_back({.name = node, .meshes = {append(scene.meshes, std::move(mesh))}});
}

/// A point at that distance from the y axis, a fraction `u` of the way round it.
glm::dvec3 around(double u, double radius, double y) {
    const double degrees = u < 1 ? 360 * u : 0;
    return {radius * sine(degrees), y, radius * cosine(degrees)};
}

constexpr Vec3 red(0.8f, 0.15f, 0.12f);
constexpr Vec3 cream(0.96f, 0.92f, 0.8f);
constexpr Vec3 blue(0.15f, 0.35f, 0.7f);
constexpr Vec3 grey(0.55f, 0.55f, 0.58f);

OutputFile as_file(const Scene& scene, const Path& path) {
    Diagnostics diagnostics;
    return encode_scene(scene, path, diagnostics).front();
}

/// By way of the reader, which keeps the objects that were added as text.
OutputFile compressed(const OutputFile& text) {
    Diagnostics diagnostics;
    const Scene scene = decode_scene(text.bytes, text.path, diagnostics);
    return encode_scene(scene, text.path, diagnostics, {.encoding = XEncoding::bzip}).front();
}

/// On its pole, to which a ClothMasses object pins it.
OutputFile flag(const Path& folder) {
    Scene scene;
    add_striped(scene,
                grid("Flag", 18, 12,
                     [](double u, double v) { return glm::dvec3(1.2 * u, 2 - 0.8 * v, 0); }),
                18 * 4, {red, cream, blue});
    add_striped(
        scene,
        grid("Pole", 8, 1, [](double u, double v) { return around(u, 0.02, 2.05 * (1 - v)); }), 1,
        {grey});
    OutputFile file = as_file(scene, folder / "flag.x");
    const std::vector<Vec3>& positions = scene.meshes[0].positions;
    file.bytes += fmt::format(
        "\ntemplate ClothMasses {{\n <F5AD0F93-9BF2-4BCF-B7CF-D68CD6B54156>\n DWORD NumPoints;\n"
        " array FLOAT Mass[NumPoints];\n}}\n\nClothMasses {{\n {};",
        positions.size());
    for (const Vec3& position : positions) file.bytes += position.x == 0 ? "\n 0.0," : " 1.0,";
    file.bytes.back() = ';';
    file.bytes += "\n}\n";
    return file;
}

/// For the sample robot, with its origin at the joint Spine.
Scene cape() {
    Scene scene;
    const auto surface = [](double u, double v) {
        const double side = 1 - 2 * u;
        const double flare = std::sqrt(v);
        return glm::dvec3(side * (0.19 + 0.17 * v), 0.41 - 1.05 * v,
                          -0.135 - 0.17 * flare + (0.03 + 0.04 * flare) * side * side);
    };
    add_striped(scene, grid("Cape", 10, 18, surface), 10 * 17, {red, cream});
    return scene;
}

/// Above a ball, which a CollisionSphere object makes solid.
OutputFile sheet(const Path& folder) {
    Scene scene;
    add_striped(scene,
                grid("Sheet", 20, 20,
                     [](double u, double v) { return glm::dvec3(2 * u - 1, 1.3, 2 * v - 1); }),
                20 * 4, {blue, cream});
    const auto ball = [](double u, double v) {
        return around(u, 0.5 * sine(180 * v), 0.5 + 0.5 * cosine(180 * v));
    };
    add_striped(scene, grid("Ball", 16, 8, ball), 1, {grey});
    OutputFile file = as_file(scene, folder / "sheet.x");
    file.bytes +=
        "\ntemplate CollisionSphere {\n <06CAA882-D5F1-480A-9653-21935B5D371B>\n Vector Centre;\n"
        " FLOAT Radius;\n}\n\nCollisionSphere {\n 0.0; 0.5; 0.0;;\n 0.5;\n}\n";
    return file;
}

/// Closed, and pushed to and fro by a clip.
Scene jelly() {
    Scene scene;
    const auto surface = [](double u, double v) {
        if (v == 1) return glm::dvec3(0);
        const double down = v * 12 / 11;
        const double radius = 0.5 * std::sqrt(std::max(0.0, sine(90 * down * down)));
        return around(u, radius * (1 + 0.06 * cosine(6 * 360 * u)), 0.9 * (1 - down * down));
    };
    add_striped(scene, grid("Jelly", 24, 12, surface), 24 * 4,
                {red, cream, Vec3(0.3f, 0.7f, 0.2f)});
    Track track{scene.nodes[0].name, 0};
    for (const auto& [tick, x] :
         {std::pair(0, 0.0f), {6, 0.0f}, {12, 0.6f}, {36, 0.6f}, {42, 0.0f}, {60, 0.0f}})
        track.translation.push_back({1.0 * tick, {x, 0, 0}});
    scene.clips.push_back({.name = "slide", .tracks = {track}});
    return scene;
}

}  // namespace
}  // namespace rigmill

int main(int argc, char** argv) try {
    using namespace rigmill;
    if (argc != 2) throw usage_error("usage: make_cloth FOLDER");
    const Path folder = path_from_utf8(argv[1]);
    write_files(
        std::vector{compressed(flag(folder)), compressed(as_file(cape(), folder / "cape.x")),
                    compressed(sheet(folder)), compressed(as_file(jelly(), folder / "jelly.x"))});
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
