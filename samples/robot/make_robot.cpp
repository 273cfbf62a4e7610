// Writes the sample character: robot.x with one long matrix-keyed timeline, robot.png and
// ranges.txt. Usage: make_robot FOLDER
#include <cmath>
#include <cstdio>
#include <numbers>

#include <fmt/core.h>
#include <glm/gtc/quaternion.hpp>

#include "formats/io.h"
#include "formats/syntax/images/images.h"
#include "lib/mesh/normals.h"
#include "lib/mesh/partition.h"

namespace rigmill {
namespace {

constexpr float pi = std::numbers::pi_v<float>;

// It stands 1.8 units tall and looks along +z. Its right limbs are its left ones, `limb_count`
// later.
enum Joint : Index { hips, spine, head, upper_arm, forearm, hand, thigh, shin, foot };
constexpr Index limb_count = 6;
constexpr Index joint_count = 3 + 2 * limb_count;

struct JointPlan {
    const char* name;
    Index parent;
    Vec3 place;
};

const JointPlan joint_plans[] = {
    {"Hips", no_index, {0, 0.92f, 0}},        {"Spine", hips, {0, 1.05f, 0}},
    {"Head", spine, {0, 1.46f, 0}},           {"UpperArm", spine, {0.29f, 1.37f, 0}},
    {"Forearm", upper_arm, {0.29f, 1.1f, 0}}, {"Hand", forearm, {0.29f, 0.86f, 0}},
    {"Thigh", hips, {0.11f, 0.88f, 0}},       {"Shin", thigh, {0.11f, 0.49f, 0}},
    {"Foot", shin, {0.11f, 0.11f, 0}},
};

Index on_side(Index joint, bool right) {
    return right && joint >= upper_arm && joint != no_index ? joint + limb_count : joint;
}

/// Five decimals keep the file short, and the same whatever the C library's sine.
float tidy(float value) {
    return std::round(value * 1e5f) / 1e5f;
}

void add_skeleton(Scene& scene, Mesh& mesh) {
    for (Index joint = 0; joint < joint_count; ++joint) {
        const bool right = joint > foot;
        const JointPlan& plan = joint_plans[right ? joint - limb_count : joint];
        const Vec3 side(right ? -1 : 1, 1, 1);
        const Vec3 offset =
            plan.place - (plan.parent == no_index ? Vec3(0) : joint_plans[plan.parent].place);
        const std::string name = std::string(joint < upper_arm ? ""
                                             : right           ? "Right"
                                                               : "Left") +
                                 plan.name;
        scene.nodes.push_back({name, on_side(plan.parent, right),
                               Srt{.translation = Vec3(tidy(offset.x), tidy(offset.y), 0) * side}});
        mesh.bones.push_back({name, joint, to_matrix(Srt{.translation = -plan.place * side})});
    }
}

/// A cross-section of a body part: a rounded rectangle that follows one joint, or two equally.
struct Ring {
    float y;
    float half_width;
    float half_depth;
    Index joint;
    Index second_joint = no_index;
    float z = 0;
};

// The texture has a band for each of these, from the top.
enum class Band { head, trunk, arm, leg };
constexpr int band_count = 4;

/// Joins rings, given from the top down, into a closed tube. u runs round it from the back.
void add_tube(Mesh& mesh, Band band, float x, std::vector<Ring> rings) {
    constexpr Index sides = 12;
    for (Ring cap : {rings.front(), rings.back()}) {
        cap.half_width = cap.half_depth = 0;
        rings.insert(cap.y == rings.front().y ? rings.begin() : rings.end(), cap);
    }
    const Index first = count_of(mesh.positions);
    for (const Ring& ring : rings) {
        const float down = (rings.front().y - ring.y) / (rings.front().y - rings.back().y);
        for (Index i = 0; i <= sides; ++i) {
            const float angle = 2 * pi * static_cast<float>(i % sides) / sides;
            const auto squared = [](float t) {
                return std::copysign(std::pow(std::abs(tidy(t)), 0.65f), t);
            };
            const Index vertex = append(
                mesh.positions, {tidy(x - ring.half_width * squared(std::sin(angle))), ring.y,
                                 tidy(ring.z - ring.half_depth * squared(std::cos(angle)))});
            mesh.uv_sets[0].values.emplace_back(
                tidy(static_cast<float>(i) / sides),
                tidy((static_cast<float>(band) + 0.04f + 0.92f * down) / band_count));
            for (const Index joint : {ring.joint, ring.second_joint}) {
                if (joint == no_index) continue;
                mesh.bones[on_side(joint, x < 0)].vertices.push_back(vertex);
                mesh.bones[on_side(joint, x < 0)].weights.push_back(
                    ring.second_joint == no_index ? 1 : 0.5f);
            }
        }
    }
    for (Index row = 0; row + 1 < count_of(rings); ++row) {
        for (Index i = 0; i < sides; ++i) {
            const Index above = first + row * (sides + 1) + i;
            const Index below = above + sides + 1;
            if (row > 0) mesh.corners.insert(mesh.corners.end(), {above, below, above + 1});
            if (row + 2 < rings.size())
                mesh.corners.insert(mesh.corners.end(), {above + 1, below, below + 1});
        }
    }
}

void add_body(Mesh& mesh) {
    mesh.uv_sets.emplace_back();
    add_tube(mesh, Band::head, 0,
             {{1.8f, 0.12f, 0.1f, head},
              {1.76f, 0.17f, 0.14f, head},
              {1.55f, 0.17f, 0.14f, head},
              {1.5f, 0.12f, 0.1f, head},
              {1.49f, 0.05f, 0.05f, head},
              {1.43f, 0.05f, 0.05f, spine}});
    add_tube(mesh, Band::trunk, 0,
             {{1.45f, 0.17f, 0.1f, spine},
              {1.39f, 0.23f, 0.14f, spine},
              {1.18f, 0.2f, 0.14f, spine},
              {1.07f, 0.13f, 0.1f, spine, hips},
              {0.99f, 0.17f, 0.12f, hips},
              {0.88f, 0.18f, 0.12f, hips},
              {0.83f, 0.08f, 0.07f, hips}});
    for (const float side : {1.0f, -1.0f}) {
        add_tube(mesh, Band::arm, 0.29f * side,
                 {{1.45f, 0.04f, 0.04f, upper_arm},
                  {1.39f, 0.075f, 0.08f, upper_arm},
                  {1.28f, 0.05f, 0.055f, upper_arm},
                  {1.1f, 0.04f, 0.04f, upper_arm, forearm},
                  {1.04f, 0.06f, 0.06f, forearm},
                  {0.89f, 0.05f, 0.05f, forearm},
                  {0.86f, 0.03f, 0.03f, forearm, hand},
                  {0.82f, 0.04f, 0.06f, hand},
                  {0.72f, 0.025f, 0.05f, hand}});
        add_tube(mesh, Band::leg, 0.11f * side,
                 {{0.9f, 0.06f, 0.07f, thigh},
                  {0.78f, 0.08f, 0.09f, thigh},
                  {0.56f, 0.06f, 0.065f, thigh},
                  {0.49f, 0.05f, 0.05f, thigh, shin},
                  {0.42f, 0.07f, 0.075f, shin},
                  {0.16f, 0.065f, 0.07f, shin},
                  {0.11f, 0.045f, 0.05f, shin, foot},
                  {0.07f, 0.07f, 0.13f, foot, no_index, 0.04f},
                  {0, 0.075f, 0.15f, foot, no_index, 0.05f}});
    }
    mesh.face_sizes.assign(mesh.corners.size() / 3, 3);
    mesh.face_materials.assign(mesh.face_sizes.size(), 0);

    // Both sides of a seam get the mean of their normals.
    const std::vector<Index> welded = first_equal_positions(mesh.positions);
    Mesh seamless = mesh;
    for (Index& corner : seamless.corners) corner = welded[corner];
    const std::vector<Vec3> normals = smooth_normals(seamless, mesh.positions);
    for (const Index vertex : welded)
        mesh.normals.values.emplace_back(tidy(normals[vertex].x), tidy(normals[vertex].y),
                                         tidy(normals[vertex].z));
}

/// `across` is 0 at the front and 0.5 at the back; `down` runs from 0 to 1.
Rgba paint(Band band, float across, float down) {
    constexpr Rgba shell{226, 229, 234, 255};
    constexpr Rgba orange{236, 124, 38, 255};
    constexpr Rgba dark{44, 50, 62, 255};
    constexpr Rgba glow{84, 226, 244, 255};
    const auto within = [&](float top, float bottom) { return down >= top && down < bottom; };
    switch (band) {
        case Band::head:
            if (std::hypot((across - 0.045f) * 4, down - 0.37f) < 0.08f) return glow;
            return (across < 0.12f && within(0.2f, 0.56f)) || down > 0.82f ? dark
                   : within(0.66f, 0.72f)                                  ? orange
                                                                           : shell;
        case Band::trunk:
            if (std::hypot(across * 2, down - 0.26f) < 0.06f) return glow;
            return within(0.52f, 0.7f) ? dark : down < 0.52f && across < 0.4f ? orange : shell;
        case Band::arm:
            return down < 0.2f ? orange : within(0.42f, 0.53f) || down > 0.78f ? dark : shell;
        case Band::leg: break;
    }
    return down > 0.9f                                           ? orange
           : within(0.4f, 0.51f) || down > 0.83f || down < 0.08f ? dark
                                                                 : shell;
}

Image texture() {
    constexpr int size = 256;
    constexpr int band_height = size / band_count;
    Image image(size, size);
    for (int y = 0; y < size; ++y)
        for (int x = 0; x < size; ++x)
            image.at(x, y) = paint(static_cast<Band>(y / band_height),
                                   std::abs((static_cast<float>(x) + 0.5f) / size - 0.5f),
                                   static_cast<float>(y % band_height) / band_height);
    return image;
}

/// Angles about x, y and z for each joint. A positive x angle swings a limb backwards.
struct Stance {
    Vec3 angles[joint_count]{};
    float lift = 0;

    Vec3& at(Index joint, bool right) { return angles[on_side(joint, right)]; }
};

Stance idle(float phase) {
    const float breath = std::sin(2 * pi * phase);
    Stance stance{.lift = 0.004f * breath};
    stance.angles[spine].x = 0.025f * breath;
    stance.angles[head].y = 0.4f * breath;
    for (const bool right : {false, true}) {
        stance.at(upper_arm, right).z = (right ? -1.0f : 1.0f) * (0.08f + 0.02f * breath);
        stance.at(forearm, right).x = -0.2f;
    }
    return stance;
}

Stance gait(float phase, float vigour) {
    Stance stance{.lift = 0.025f * vigour * (std::cos(4 * pi * phase) - 1)};
    stance.angles[spine] = {0.1f * vigour * vigour, -0.15f * std::sin(2 * pi * phase), 0};
    stance.angles[head] = -0.7f * stance.angles[spine];
    for (const bool right : {false, true}) {
        const float angle = 2 * pi * phase + (right ? pi : 0);
        stance.at(thigh, right).x = -vigour * (0.45f * std::sin(angle) + 0.12f);
        stance.at(shin, right).x = vigour * (0.12f + 0.8f * std::max(0.0f, std::cos(angle + 0.4f)));
        stance.at(upper_arm, right) = {0.5f * vigour * std::sin(angle), 0, right ? -0.08f : 0.08f};
        stance.at(forearm, right).x = -0.45f * vigour * vigour;
    }
    return stance;
}

/// Rises from 0 to 1 and falls again, each within `edge`.
float envelope(float phase, float edge) {
    return glm::smoothstep(0.0f, edge, std::min(phase, 1 - phase));
}

Stance wave(float phase) {
    const float raised = envelope(phase, 0.22f);
    Stance stance = idle(0);
    stance.at(upper_arm, true).z -= 1.7f * raised;
    stance.at(forearm, true).z = -raised * (1.1f + 0.45f * std::sin(8 * pi * phase));
    stance.angles[head].z = -0.15f * raised;
    return stance;
}

Stance jump(float phase) {
    const float flight = glm::clamp((phase - 0.3f) / 0.4f, 0.0f, 1.0f);
    const float crouch = envelope(std::min(phase, 1 - phase) / 0.32f, 0.5f);
    const float height = 4 * flight * (1 - flight);
    Stance stance = idle(0);
    stance.lift = 0.45f * height - 0.77f * (1 - std::cos(0.8f * crouch));
    stance.angles[spine].x = 0.4f * crouch;
    for (const bool right : {false, true}) {
        stance.at(thigh, right).x = stance.at(foot, right).x = -0.8f * crouch;
        stance.at(shin, right).x = 1.6f * crouch + 0.5f * height;
        stance.at(upper_arm, right).x = 0.7f * crouch - 2.4f * height;
    }
    return stance;
}

struct Motion {
    const char* name;
    int frames;  ///< Steps from its first pose to its last, which is the same.
    Stance (*stance)(float phase);
};

const Motion motions[] = {{"idle", 30, idle},
                          {"walk", 16, [](float phase) { return gait(phase, 1); }},
                          {"run", 10, [](float phase) { return gait(phase, 1.7f); }},
                          {"wave", 30, wave},
                          {"jump", 20, jump}};

/// Returns the range list.
std::string add_timeline(Scene& scene) {
    constexpr double ticks_per_frame = 320;
    Clip clip{.name = "Timeline", .ticks_per_second = 15 * ticks_per_frame};
    for (Index joint = 0; joint < joint_count; ++joint)
        clip.tracks.push_back({scene.nodes[joint].name, joint});

    std::string list;
    int frame = 0;
    for (const Motion& motion : motions) {
        list += fmt::format("{}-{}\t{}\n", frame, frame + motion.frames, motion.name);
        for (int step = 0; step <= motion.frames; ++step, ++frame) {
            const Stance stance = motion.stance(static_cast<float>(step % motion.frames) /
                                                static_cast<float>(motion.frames));
            for (Track& track : clip.tracks) {
                Srt key = std::get<Srt>(scene.nodes[track.node].rest);
                key.rotation = Quat(stance.angles[track.node]);
                key.translation.y += track.node == hips ? stance.lift : 0;
                Mat4 matrix = to_matrix(key);
                for (int i = 0; i < 16; ++i) matrix[i / 4][i % 4] = tidy(matrix[i / 4][i % 4]);
                track.matrix.push_back({frame * ticks_per_frame, matrix});
            }
        }
    }
    scene.clips.push_back(std::move(clip));
    return list;
}

void write_robot(const Path& folder) {
    Scene scene;
    Mesh mesh{.name = "RobotMesh"};
    add_skeleton(scene, mesh);
    add_body(mesh);
    // Irrlicht gives the weights of a vertex that no face uses to the first one.
    mesh = extract_meshes(mesh, all_faces(mesh)).front();
    scene.nodes.push_back({.name = "Robot", .meshes = {append(scene.meshes, std::move(mesh))}});
    scene.textures.push_back({"robot.png", path_to_utf8(folder / "robot.png")});
    scene.materials.push_back({.name = "Paint", .maps = {{.texture = 0}}});

    write_file(folder / "ranges.txt", add_timeline(scene));
    write_file(folder / "robot.png", encode_png(texture()));
    Diagnostics diagnostics;
    write_scene(scene, folder / "robot.x", diagnostics);
}

}  // namespace
}  // namespace rigmill

int main(int argc, char** argv) try {
    if (argc != 2) throw rigmill::usage_error("usage: make_robot FOLDER");
    rigmill::write_robot(argv[1]);
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
