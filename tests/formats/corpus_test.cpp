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
            const bool is_companion = path.filename() == "man01.mdl" || path.filename() == "manT.mdl";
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

// What must survive a conversion. Neither depends on where a reader puts the axes.
struct Surface {
    double area;
    double volume;

    explicit Surface(const Triangles& triangles)
        : area(area_of(triangles)), volume(signed_volume_of(triangles)) {}
};

// How far the format's grid may move a vertex.
double grid_step(const std::string& extension, const Triangles& triangles) {
    if (extension == "md3") return 1.0 / 64;
    Box bounds;
    for (const Vec3& corner : corners_of(triangles)) bounds.add(corner);
    return bounds.diagonal() * (extension == "md2" ? 1.0 / 255 : 1e-5);
}

// To first order, moving a triangle's corners changes its area by its perimeter times that much.
// Such errors mostly cancel, and a small share of their sum is allowed.
double area_tolerance(const Triangles& triangles, double step) {
    double perimeters = 0;
    for (const auto& [a, b, c] : triangles) perimeters += gap(a, b) + gap(b, c) + gap(c, a);
    return 1e-3 * area_of(triangles) + perimeters * step / 20;
}

void check_same_surface(const Triangles& expected, const Triangles& actual, double step) {
    const Surface before(expected);
    const Surface after(actual);
    CHECK(std::abs(after.area - before.area) <= area_tolerance(expected, step));
    // Turning the faces over would negate the volume.
    CHECK(std::abs(after.volume - before.volume) <=
          0.02 * std::abs(before.volume) + before.area * step / 2);
}

// A format of vertex frames has no rest pose: it starts with the first clip's first frame.
Triangles expected_triangles(const Scene& scene, const std::string& extension) {
    if (scene.clips.empty() || (extension != "md2" && extension != "md3"))
        return triangles_of(scene);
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
        write_scene(scene, path, ignored);
        return true;
    } catch (const Error& error) {
        CAPTURE(error.diagnostic().message);
        CHECK(error.diagnostic().rule == "format-limit");
        return false;
    }
}

bool assimp_can_read(const Scene& written) {
    // It takes MS3D's unsigned 16-bit vertex indices as signed.
    if (written.source.format == "ms3d" && statistics_of(written).vertices > 32768) return false;
    return has_assimp && written.source.format != "iwf";
}

void check_conversion(const Scene& scene, const Path& path) {
    const std::string extension = extension_of(path);
    const Triangles expected = expected_triangles(scene, extension);
    const double step = grid_step(extension, expected);
    const Scene copy = load(path);
    {
        INFO("as we read it");
        check_same_surface(expected, triangles_of(copy), step);
    }
    if (expected.empty() || !assimp_can_read(copy)) return;
    INFO("as Assimp reads it");
    CHECK_NOTHROW(check_same_surface(expected, AssimpModel(path).triangles_at_rest(), step));
}

void check_corpus_as(const std::string& extension, const TempFolder& folder) {
    std::size_t converted = 0;
    for (const CorpusModel& model : corpus_models()) {
        INFO(model.label, " as ", extension);
        const Path path = folder.path() / std::to_string(converted) / ("model." + extension);
        if (!converts(model.scene, path)) continue;
        check_conversion(model.scene, path);
        ++converted;
    }
    CHECK(converted > corpus_models().size() / 2);
}

}  // namespace

TEST_CASE("every corpus model reads" * needs_corpus()) {
    CHECK(corpus_models().size() >= 80);
    for (const CorpusModel& model : corpus_models()) {
        CAPTURE(model.label);
        const Scene& scene = model.scene;
        CHECK((!scene.meshes.empty() || !scene.clips.empty() || scene.source.format == "iwf"));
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
