#include <algorithm>
#include <cmath>

#include "formats/io.h"
#include "formats/registry.h"
#include "lib/anim/deform.h"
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

// How far the format's grid may move a vertex.
double grid_step(const std::string& extension, const Triangles& triangles) {
    if (extension == "md3") return 1.0 / 64;
    Box bounds;
    for (const Vec3& corner : corners_of(triangles)) bounds.add(corner);
    return bounds.diagonal() * (extension == "md2" ? 1.0 / 255 : 1e-5);
}

// To first order, moving a triangle's corners changes its area by its perimeter times that much.
// The more triangles, the more of such errors cancel.
double area_tolerance(const Triangles& triangles, double step) {
    double perimeters = 0;
    for (const auto& [a, b, c] : triangles) perimeters += gap(a, b) + gap(b, c) + gap(c, a);
    const double uncancelled = std::max(0.05, 1.5 / std::sqrt(triangles.size() + 1));
    constexpr double for_other_diagonals = 2e-3;  // Readers cut warped quads differently.
    return for_other_diagonals * area_of(triangles) + perimeters * step * uncancelled;
}

// Neither area nor volume depends on where a reader puts the axes. Turning the faces over would
// negate the volume.
void check_same_surface(const Triangles& expected, const Triangles& actual, double step,
                        double volume_share = 0.02) {
    const double area = area_of(expected);
    const double volume = signed_volume_of(expected);
    CHECK(std::abs(area_of(actual) - area) <= area_tolerance(expected, step));
    CHECK(std::abs(signed_volume_of(actual) - volume) <=
          volume_share * std::abs(volume) + area * step / 2);
}

Triangles triangles_at_start(const Scene& scene) {
    if (scene.clips.empty()) return triangles_of(scene);
    const Pose first = pose_at(scene, scene.clips[0], 0);
    Scene still{.nodes = {{}}};
    for (const MeshInstance instance : mesh_instances(scene))
        still.nodes[0].meshes.push_back(append(still.meshes, posed_mesh(scene, instance, first)));
    return triangles_of(still);
}

// Returns false if the model is refused for a limit of the format.
bool converts(const Scene& scene, const Path& path) {
    try {
        Diagnostics ignored;
        // Only the first frame is compared, and baking all the others would take most of the time.
        const bool bakes = extension_of(path) == "md2" || extension_of(path) == "md3";
        write_scene(scene, path, ignored, {.fps = bakes ? 2.0 : 0.0});
        return true;
    } catch (const Error& error) {
        CAPTURE(error.diagnostic().message);
        CHECK(error.diagnostic().rule == "format-limit");
        return false;
    }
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

void check_conversion(const Scene& scene, const Path& path) {
    // Vertex frames have no rest pose, and MS3D rests in the bind pose.
    const std::string extension = extension_of(path);
    const bool loses_rest = extension == "md2" || extension == "md3" || extension == "ms3d";
    const auto comparable = loses_rest ? triangles_at_start : triangles_of;
    const Triangles expected = comparable(scene);
    if (expected.empty()) return;

    // In 3DS a skin stays at rest, while the parts that one bone carries move to frame 0.
    const bool parts_shift = extension == "3ds" && statistics_of(scene).bones > 0;
    const double step = grid_step(extension, expected);
    const Scene copy = load(path);
    check_same_surface(expected, comparable(copy), step, parts_shift ? 0.25 : 0.02);
    if (!assimp_can_read(copy) || is_torn_by_assimp(scene, extension)) return;

    INFO("as Assimp reads it");
    const AssimpModel model(path);
    check_same_surface(
        triangles_of(copy),
        extension == "x" ? model.triangles_at_rest_as_wound() : model.triangles_at_rest(),
        1e-5 * model_size(copy));
}

void check_corpus_as(const std::string& extension, const TempFolder& folder) {
    std::size_t converted = 0;
    for (const CorpusModel& model : corpus_models()) {
        INFO(model.label, " as ", extension);
        const Path path = folder.path() / std::to_string(converted) / ("model." + extension);
        if (!converts(model.scene, path)) continue;
        CHECK_NOTHROW(check_conversion(model.scene, path));
        ++converted;
    }
    CHECK(converted > corpus_models().size() / 2);
}

}  // namespace

TEST_CASE("every corpus model reads" * needs_corpus()) {
    CHECK(corpus_models().size() >= 80);
    for (const CorpusModel& model : corpus_models()) {
        CAPTURE(model.label);
        CHECK(model.scene.nodes.size() + model.scene.clips.size() > 0);
    }
}

TEST_CASE("every corpus model converts with its area and facing, or meets a named limit" *
          needs_corpus()) {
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
