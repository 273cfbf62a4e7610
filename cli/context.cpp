#include "cli/context.h"

#include <fmt/core.h>

#include "formats/io.h"
#include "formats/registry.h"
#include "formats/textures/references.h"
#include "lib/core/text.h"
#include "lib/scene/statistics.h"

namespace rigmill::cli {
namespace {

std::string size_text(std::size_t bytes) {
    const auto size = static_cast<double>(bytes);
    if (size < 1e3) return counted(bytes, "byte");
    return size < 1e6 ? fmt::format("{:.1f} kB", size / 1e3) : fmt::format("{:.1f} MB", size / 1e6);
}

std::string written_summary(const Scene& scene, std::span<const OutputFile> files) {
    const std::size_t triangles = statistics_of(scene).triangles;
    const std::string others =
        files.size() > 1 ? " and " + counted(files.size() - 1, "file") + " beside it" : "";
    return fmt::format("wrote {} ({}){} from {} and {}\n", printable(path_to_utf8(files[0].path)),
                       size_text(files[0].bytes.size()), others, counted(triangles, "triangle"),
                       counted(scene.clips.size(), "clip"));
}

}  // namespace

Scene Context::read_model(const Path& path) {
    Scene scene = read_scene(path, diagnostics, settings.read);
    depend_on_sources(scene);
    return scene;
}

FileContents Context::read_file(const Path& path) {
    inputs_.push_back(path_to_utf8(path));
    return diagnostics.about(inputs_.back(),
                             [&] { return FileContents(path, settings.read.limits); });
}

void Context::depend_on_sources(const Scene& scene) {
    inputs_.insert(inputs_.end(), scene.source.files.begin(), scene.source.files.end());
}

void Context::depend_on_textures(const Scene& scene) {
    for (std::string& file : texture_files(scene)) inputs_.push_back(std::move(file));
}

void Context::write_model(Scene scene, const Path& path) {
    adjust(scene, settings.adjustments);
    settings.write.limits = settings.read.limits;
    std::vector<OutputFile> files = encode_scene(scene, path, diagnostics, settings.write);
    if (reads_texture_files(format_to_write(path), settings.write)) depend_on_textures(scene);
    report(written_summary(scene, files));
    for (OutputFile& file : files) write_file(std::move(file));
}

void Context::report(std::string_view text) {
    if (!settings.quiet) print(text);
}

void Context::finish() {
    print_diagnostics();
    if (settings.strict && diagnostics.has_warnings())
        throw Error("strict", {},
                    outputs_.empty() ? "--strict makes these warnings errors"
                                     : "nothing was written: --strict makes these warnings errors");
    write_files(outputs_);
    console.out.write(text_);
}

void Context::print_diagnostics() {
    for (; diagnostics_printed_ < diagnostics.all().size(); ++diagnostics_printed_) {
        Diagnostic diagnostic = diagnostics.all()[diagnostics_printed_];
        if (settings.strict && diagnostic.level == Level::warning) diagnostic.level = Level::error;
        if (!settings.quiet || diagnostic.level == Level::error)
            console.err.write(render(diagnostic, console.err.colour));
    }
}

}  // namespace rigmill::cli
