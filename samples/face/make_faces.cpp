// Writes faces.x: one cartoon head in Preston Blair's mouth shapes, a blink and a smile, each a
// mesh of its own. Usage: make_faces FOLDER
#include <cmath>
#include <cstdio>
#include <numbers>

#include <glm/geometric.hpp>

#include "formats/io.h"
#include "lib/mesh/normals.h"

namespace rigmill {
namespace {

constexpr Index segments = 16;

enum Paint : Index { skin, lips, dark, white };

/// Lengths are in radii of the head.
struct Expression {
    const char* name;
    float half_width = 0.26f;
    float upper_lip = 0;  ///< How far it is raised.
    float jaw = 0;        ///< How far it has dropped.
    float pout = 0;
    float thickness = 0.055f;  ///< Of each lip.
    float corners = 0.02f;     ///< How far they are raised.
    float eyes = 1;            ///< How open they are.
};

constexpr Expression expressions[] = {
    {"rest"},
    {"AI", 0.27f, 0.09f, 0.27f},
    {"E", 0.34f, 0.07f, 0.11f},
    {"O", 0.17f, 0.1f, 0.21f, 0.06f, 0.06f, 0},
    {"U", 0.11f, 0.05f, 0.1f, 0.12f, 0.065f, 0},
    {"WQ", 0.07f, 0.03f, 0.04f, 0.15f, 0.07f, 0},
    {"MBP", 0.28f, 0, 0, 0, 0.025f, 0},
    {"FV", 0.27f, 0.07f, -0.015f, 0, 0.04f},
    {"L", 0.25f, 0.06f, 0.17f},
    {"etc", 0.29f, 0.06f, 0.04f},
    {.name = "blink", .eyes = 0.05f},
    {.name = "smile", .half_width = 0.36f, .corners = 0.13f, .eyes = 0.85f}};

/// The head is a ball that looks along +z. `place` leads from the mouth along its surface.
Vec3 on_head(Vec2 place, float height = 0) {
    const Vec3 mouth = glm::normalize(Vec3(0, -0.36f, 1));
    const Vec3 up(0, mouth.z, -mouth.y);
    const float angle = glm::length(place);
    const Vec3 across = (Vec3(place.x, 0, 0) + up * place.y) / std::max(angle, 1e-6f);
    return (mouth * std::cos(angle) + across * std::sin(angle)) * (1 + height) * Vec3(1, 1.12f, 1);
}

Vec2 around(Index segment) {
    const float angle = 2 * std::numbers::pi_v<float> * static_cast<float>(segment) / segments;
    return {std::cos(angle), std::sin(angle)};
}

void add_face(Mesh& mesh, std::initializer_list<Index> corners, Paint paint) {
    mesh.corners.insert(mesh.corners.end(), corners);
    mesh.face_sizes.push_back(count_of(corners));
    mesh.face_materials.push_back(paint);
}

/// A ring of vertices with a fan to a point within it.
template <class Outline>
void add_fan(Mesh& mesh, const Vec3& centre, Paint paint, Outline outline) {
    const Index hub = append(mesh.positions, centre);
    for (Index i = 0; i < segments; ++i) {
        mesh.positions.push_back(outline(around(i)));
        add_face(mesh, {hub, hub + 1 + i, hub + 1 + (i + 1) % segments}, paint);
    }
}

/// A further ring around the last.
template <class Outline>
void add_band(Mesh& mesh, Paint paint, Outline outline) {
    const Index outer = count_of(mesh.positions);
    const Index inner = outer - segments;
    for (Index i = 0; i < segments; ++i) {
        const Index next = (i + 1) % segments;
        mesh.positions.push_back(outline(around(i)));
        add_face(mesh, {inner + i, outer + i, outer + next, inner + next}, paint);
    }
}

void add_skin(Mesh& mesh, const Expression& face) {
    const auto opening = [&](Vec2 way) {
        return Vec2(face.half_width * way.x,
                    (way.y > 0 ? face.upper_lip : face.jaw) * way.y + face.corners * way.x * way.x);
    };
    add_fan(mesh, on_head({0, 0}, -0.4f), dark,
            [&](Vec2 way) { return on_head(opening(way) + way * 0.12f, -0.14f); });
    add_band(mesh, dark, [&](Vec2 way) { return on_head(opening(way), face.pout + 0.02f); });
    add_band(mesh, lips, [&](Vec2 way) {
        return on_head(opening(way) + way * face.thickness, face.pout * 0.7f + 0.015f);
    });
    for (const float radius : {0.5f, 0.8f, 1.15f, 1.55f, 2.0f, 2.5f, 2.9f, 3.1415f}) {
        const float chin = std::max(0.0f, 1.3f - radius) * face.jaw;
        add_band(mesh, skin, [&](Vec2 way) {
            return on_head(way * radius) + Vec3(0, std::min(way.y, 0.0f) * chin, 0);
        });
    }
}

void add_spot(Mesh& mesh, Paint paint, Vec2 centre, Vec2 radii, float rim, float peak) {
    add_fan(mesh, on_head(centre, peak), paint,
            [&](Vec2 way) { return on_head(centre + way * radii, rim); });
}

Mesh head(const Expression& face) {
    Mesh mesh{.name = face.name};
    add_skin(mesh, face);
    add_spot(mesh, white, {0, 0.05f}, {0.22f, 0.06f}, -0.06f, -0.05f);  // The upper teeth.
    add_spot(mesh, skin, {0, 0.34f}, {0.11f, 0.12f}, -0.03f, 0.13f);    // The nose.
    for (const float side : {-1.0f, 1.0f}) {
        const Vec2 eye(0.34f * side, 0.52f + 0.08f * face.eyes);
        add_spot(mesh, white, eye, {0.15f, 0.16f * face.eyes}, 0.005f, 0.02f);
        add_spot(mesh, dark, eye, {0.15f - 0.08f * face.eyes, 0.012f + 0.07f * face.eyes}, 0.025f,
                 0.03f);
    }
    mesh.normals.values = smooth_normals(mesh, mesh.positions);
    return mesh;
}

void write_faces(const Path& folder) {
    constexpr Index per_row = 6;
    Scene scene;
    scene.materials = {{.name = "Skin", .diffuse = {0.96f, 0.74f, 0.5f, 1}},
                       {.name = "Lips", .diffuse = {0.8f, 0.3f, 0.28f, 1}},
                       {.name = "Dark", .diffuse = {0.16f, 0.05f, 0.07f, 1}},
                       {.name = "White", .diffuse = {1, 1, 1, 1}}};
    for (const Expression& face : expressions) {
        const Index mesh = append(scene.meshes, head(face));
        const Vec2 cell(glm::uvec2(mesh % per_row, mesh / per_row));
        scene.nodes.push_back({.name = std::string("Head_") + face.name,
                               .rest = Srt{.translation = Vec3(cell * Vec2(2.2f, -2.6f), 0)},
                               .meshes = {mesh}});
    }
    Diagnostics diagnostics;
    write_scene(scene, folder / "faces.x", diagnostics, {XEncoding::bzip});
}

}  // namespace
}  // namespace rigmill

int main(int argc, char** argv) try {
    if (argc != 2) throw rigmill::usage_error("usage: make_faces FOLDER");
    rigmill::write_faces(argv[1]);
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
