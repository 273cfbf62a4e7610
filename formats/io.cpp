#include "formats/io.h"

#include "formats/common/codepage.h"
#include "formats/common/look/fit_materials.h"
#include "formats/common/quake/cube_look.h"
#include "formats/common/textures/locate.h"
#include "formats/common/textures/references.h"
#include "formats/registry.h"
#include "lib/anim/assumed_rate.h"
#include "lib/scene/steps.h"
#include "lib/scene/validate.h"

namespace rigmill {
namespace {

void require_valid(const Scene& scene, const char* rule_for_overflow = "invalid-scene") {
    const std::vector<BrokenInvariant> problems = find_broken_invariants(scene);
    if (problems.empty()) return;
    const BrokenInvariant& first = problems.front();
    if (first.kind != BrokenInvariant::Kind::not_finite)
        throw Error("invalid-scene", {}, first.sentence);
    throw Error(rule_for_overflow, {}, first.sentence,
                "a number may have been too large to compute with");
}

}  // namespace

Scene read_scene(const Path& path, Diagnostics& diagnostics, const ReadOptions& options) {
    const FileContents file =
        diagnostics.about(path_to_utf8(path), [&] { return FileContents(path, options.limits); });
    return decode_scene(file.bytes(), path, diagnostics, options);
}

Scene decode_scene(std::string_view bytes, const Path& path, Diagnostics& diagnostics,
                   const ReadOptions& options) {
    return diagnostics.about(path_to_utf8(path), [&] {
        const Format format = format_to_read(bytes, path);
        std::vector<std::string> files_read{path_to_utf8(path)};
        const ReadJob job{path, bytes, options, diagnostics, files_read};

        Scene scene = format.read(job);
        scene.source.format = format.name;
        scene.source.codepage = codepage_of(scene, options, diagnostics);
        if (options.ticks_per_second > 0) {
            for (Clip& clip : scene.clips) {
                if (options.keeps_stated_rate && !clip.rate_is_assumed) continue;
                set_tick_rate(clip, options.ticks_per_second);
                clip.rate_is_assumed = false;
            }
        }
        if (options.counts_seconds) assume_usable_rate(scene.clips);
        // Readers repair what a file stores, but arithmetic on finite numbers can still overflow.
        require_valid(scene, "not-finite");
        locate_textures(scene, job);
        scene.source.files = std::move(files_read);
        return scene;
    });
}

void write_scene(const Scene& scene, const Path& path, Diagnostics& diagnostics,
                 const WriteOptions& options) {
    write_files(encode_scene(scene, path, diagnostics, options));
}

std::vector<OutputFile> encode_scene(const Scene& scene, const Path& path, Diagnostics& diagnostics,
                                     const WriteOptions& options) {
    return diagnostics.about(path_to_utf8(path), [&] {
        const Format format = format_to_write(path);
        require_valid(scene);

        std::vector<OutputFile> files;
        const std::optional<Scene> plain = quake::without_cube_look(scene, format, diagnostics);
        const Scene& given = plain ? *plain : scene;
        const std::optional<Scene> fitted =
            with_fitted_materials(format, {given, path, options, diagnostics, files});
        WriteJob job{fitted ? *fitted : given, path, options, diagnostics, files};
        job.is_source_format = scene.source.format == format.name;
        report_dropped_features(format, job);
        if (!format.materials.places_images)
            job.texture_names = plan_texture_references(format, job);
        std::string bytes = format.write(job);
        files.insert(files.begin(), {path, std::move(bytes)});
        return files;
    });
}

}  // namespace rigmill
