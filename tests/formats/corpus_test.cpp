#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include "formats/io.h"
#include "formats/registry.h"
#include "lib/anim/deform.h"
#include "lib/mesh/partition.h"
#include "lib/scene/statistics.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/gltf_validator.h"
#include "tests/support/test.h"

// Every real model, into every format that we write.
namespace rigmill::test {
namespace {

struct CorpusModel {
    std::string label;
    Scene scene;
};

std::vector<CorpusModel> read_corpus() {
    std::vector<CorpusModel> models;
    for (const Format& format : own_formats()) {
        for (const Path& path : corpus_files({format.extensions.front()})) {
            const bool is_companion =
                path.filename() == "man01.mdl" || path.filename() == "manT.mdl";
            if (is_companion) continue;
            models.push_back({path_to_utf8(path.lexically_relative(corpus_path(""))), load(path)});
        }
    }
    return models;
}

const std::vector<CorpusModel>& corpus_models() {
    static const std::vector<CorpusModel> models = read_corpus();
    return models;
}

/// What can be said of a surface wherever a reader puts the axes.
struct Surface {
    double area = 0;
    double volume = 0;  ///< Turning the faces over would negate it.
    double perimeters = 0;
    double size = 0;
    std::size_t triangles = 0;
};

Surface surface_of(const Triangles& triangles) {
    Surface surface{area_of(triangles), signed_volume_of(triangles)};
    Box bounds;
    for (const auto& [a, b, c] : triangles) {
        surface.perimeters += gap(a, b) + gap(b, c) + gap(c, a);
        for (const Vec3& corner : {a, b, c}) bounds.add(corner);
    }
    surface.size = bounds.diagonal();
    surface.triangles = triangles.size();
    return surface;
}

// How far the format's grid may move a vertex.
double grid_step(const std::string& extension, double size) {
    if (extension == "md3") return 1.0 / 64;
    return size * (extension == "md2" ? 1.0 / 255 : 1e-5);
}

// To first order, moving a triangle's corners changes its area by its perimeter times that much.
// The more triangles, the more of such errors cancel.
double area_tolerance(const Surface& surface, double step) {
    const double uncancelled = std::max(0.05, 1.5 / std::sqrt(surface.triangles + 1));
    constexpr double for_other_diagonals = 2e-3;  // Readers cut warped quads differently.
    return for_other_diagonals * surface.area + surface.perimeters * step * uncancelled;
}

void check_same_surface(const Surface& expected, const Surface& actual, double step) {
    CHECK(std::abs(actual.area - expected.area) <= area_tolerance(expected, step));
    CHECK(std::abs(actual.volume - expected.volume) <=
          0.02 * std::abs(expected.volume) + expected.area * step / 2);
}

Triangles triangles_at_start(const Scene& scene) {
    if (scene.clips.empty()) return triangles_of(scene);
    const Pose first = pose_at(scene, scene.clips[0], 0);
    Scene still{.nodes = {{}}};
    for (const MeshInstance instance : mesh_instances(scene))
        still.nodes[0].meshes.push_back(append(still.meshes, posed_mesh(scene, instance, first)));
    return triangles_of(still);
}

/// Each model is measured once for all formats.
const Surface& expected_surface(const CorpusModel& model, bool at_start) {
    static std::map<std::pair<std::string, bool>, Surface> measured;
    const auto [entry, is_new] =
        measured.try_emplace({model.label, at_start && !model.scene.clips.empty()});
    if (is_new)
        entry->second =
            surface_of(at_start ? triangles_at_start(model.scene) : triangles_of(model.scene));
    return entry->second;
}

/// The models that are beyond a format's limits. Every other one must convert.
std::set<std::string> known_refusals(const std::string& extension) {
    std::set<std::string> names{"AnimLandscape.iwf", "References.iwf", "SkyBox.iwf", "scene.x",
                                "wark.x"};  // No triangles.
    if (extension == "md2")
        names.insert({"Colony5.iwf", "bat.x", "wall_with_pillars.x"});  // Too many vertices.
    else if (extension == "md3")
        names.insert({"Colony5.iwf", "dolphin.md2", "regr01.obj", "tiny_4anim.x"});  // Too large.
    else
        names.clear();
    return names;
}

/// Most writers leave out the vertices that no face uses.
Scene without_unused_vertices(Scene scene) {
    for (Mesh& mesh : scene.meshes)
        mesh = mesh.face_sizes.empty() ? Mesh()
                                       : std::move(extract_meshes(mesh, all_faces(mesh)).front());
    return scene;
}

/// How far the model reaches along six axes, which any limb out of place is likely to change.
std::array<Box, 2> outline_at(const Scene& scene, const Clip& clip, double tick) {
    Pose pose = pose_at(scene, clip, tick);
    const Box upright = bounds_of(scene, pose);
    for (Mat4& world : pose.world)
        world = to_matrix(Srt{.rotation = unit(Quat(4, 1, 2, 1))}) * world;
    return {upright, bounds_of(scene, pose)};
}

/// The first clip at its start and near its middle, and the last at its end. These moments can be
/// found on a single timeline too, and fall on frames at any even frame rate.
void check_same_poses(const Scene& scene, const Scene& copy, const std::string& extension) {
    // A clip without length may have become the rest pose.
    const Clip rest;
    const Clip& first_copy = copy.clips.empty() ? rest : copy.clips.front();
    const Clip& last_copy = copy.clips.empty() ? rest : copy.clips.back();
    const auto check_moment = [&](const Clip& clip, double tick, const Clip& copied,
                                  double copied_tick) {
        INFO(clip.name, " at tick ", tick);
        const std::array<Box, 2> a = outline_at(scene, clip, tick);
        const std::array<Box, 2> b = outline_at(copy, copied, copied_tick);
        const double slack = 1e-3 * a[0].diagonal() + 2 * grid_step(extension, a[0].diagonal());
        for (std::size_t i = 0; i < a.size(); ++i)
            CHECK(std::max(gap(a[i].low, b[i].low), gap(a[i].high, b[i].high)) <= slack);
    };
    const Clip& first = scene.clips.front();
    for (const double seconds : std::set{0.0, std::floor(seconds_of(first)) / 2})
        check_moment(first, seconds * first.ticks_per_second, first_copy,
                     seconds * first_copy.ticks_per_second);
    check_moment(scene.clips.back(), last_tick(scene.clips.back()), last_copy,
                 last_tick(last_copy));
}

bool assimp_can_read(const Scene& written) {
    // It takes MS3D's unsigned 16-bit indices as signed.
    const Statistics counts = statistics_of(written);
    if (written.source.format == "ms3d" && std::max(counts.vertices, counts.triangles) > 32768)
        return false;
    return has_assimp && written.source.format != "iwf";
}

// Its own format keeps this model's pivots without axes, which Assimp follows, tearing it apart.
bool is_torn_by_assimp(const Scene& scene, const std::string& extension) {
    return extension == "3ds" && scene.source.files.front().ends_with("p47d.3ds");
}

/// Whether the writer has owned up to motion that the format cannot hold.
bool loses_motion(const Diagnostics& diagnostics) {
    return std::ranges::any_of(diagnostics.all(), [](const Diagnostic& finding) {
        const auto says = [&](const char* words) { return contains(finding.message, words); };
        return finding.level == Level::warning &&
               (says("strays") || says("node animation") || says("vertex animation") ||
                says("bones and weights"));
    });
}

void check_conversion(const CorpusModel& model, const Path& path) {
    const Scene& scene = model.scene;
    const std::string extension = extension_of(path);
    // Baking every vertex frame would take most of the time. 3DS stores no rate, and means 30.
    const bool bakes = extension == "md2" || extension == "md3";
    const double fps = bakes ? 2 : extension == "3ds" && scene.source.format != "3ds" ? 30 : 0;
    Diagnostics diagnostics;
    write_scene(scene, path, diagnostics, {.fps = fps});

    // Vertex frames have no rest pose, and MS3D rests in the bind pose.
    const bool loses_rest = bakes || extension == "ms3d";
    const Surface& expected = expected_surface(model, loses_rest);
    if (expected.triangles == 0) return;
    Scene copy = load(path, {.ticks_per_second = fps, .whole_timeline = true});
    if (!scene.clips.empty() && key_count(scene.clips[0]) > 0 && !loses_motion(diagnostics))
        check_same_poses(without_unused_vertices(scene), without_unused_vertices(copy), extension);

    // In 3DS a skin stays at rest, while the parts that one bone carries move to frame 0.
    if (extension == "3ds" && statistics_of(scene).bones > 0) {
        Scene still = scene;
        still.clips.clear();
        write_scene(still, path, diagnostics);
        copy = load(path);
    }
    const Surface at_rest = surface_of(triangles_of(copy));
    check_same_surface(
        expected,
        loses_rest && !copy.clips.empty() ? surface_of(triangles_at_start(copy)) : at_rest,
        grid_step(extension, expected.size));
    if (!assimp_can_read(copy) || is_torn_by_assimp(scene, extension)) return;

    INFO("as Assimp reads it");
    const AssimpModel theirs(path);
    const Triangles triangles =
        extension == "x" ? theirs.triangles_at_rest_as_wound() : theirs.triangles_at_rest();
    check_same_surface(at_rest, {area_of(triangles), signed_volume_of(triangles)},
                       1e-5 * model_size(copy));
}

void check_corpus_as(const std::string& extension, const TempFolder& folder) {
    const std::set<std::string> refusals = known_refusals(extension);
    std::size_t number = 0;
    for (const CorpusModel& model : corpus_models()) {
        INFO(model.label, " as ", extension);
        const Path path = folder.path() / std::to_string(number++) / ("model." + extension);
        if (refusals.contains(std::string(base_name(model.label))))
            CHECK(error_of([&] { check_conversion(model, path); }).rule == "format-limit");
        else
            CHECK_NOTHROW(check_conversion(model, path));
    }
}

}  // namespace

TEST_CASE("every corpus model reads" * needs_corpus()) {
    CHECK(corpus_models().size() >= 80);
    for (const CorpusModel& model : corpus_models()) {
        CAPTURE(model.label);
        CHECK(model.scene.nodes.size() + model.scene.clips.size() > 0);
    }
}

TEST_CASE("every corpus model converts with its area, facing and poses, or meets a known limit" *
          needs_corpus() * takes_long()) {
    for (const Format& format : own_formats()) {
        if (!format.write) continue;
        SUBCASE(format.name.c_str()) {
            check_corpus_as(format.name == "gltf" ? "glb" : format.extensions.front(),
                            TempFolder());
        }
    }
}

TEST_CASE("the Khronos validator accepts every corpus model as .glb" *
          doctest::skip(!has_corpus() || !has_validator())) {
    const TempFolder folder;
    Diagnostics ignored;
    for (const CorpusModel& model : corpus_models())
        write_scene(model.scene, folder / (model.label + ".glb"), ignored);
    check_with_validator(folder.path(), corpus_models().size());
}

}  // namespace rigmill::test
