#include "cli/frame/context.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/common/memory_estimate.h"
#include "formats/io.h"
#include "formats/registry.h"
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

/// Of the formats without a signature, OBJ is the one that people pipe.
Path name_for_standard_input(std::string_view bytes, const Settings& settings) {
    if (!settings.stdin_format.empty()) return path_from_utf8("stdin." + settings.stdin_format);
    const bool is_known = std::ranges::any_of(own_formats(), [&](const Format& format) {
        return format.recognises && format.recognises(bytes);
    });
    if (is_known) return "stdin";
    if (to_lower(bytes.substr(0, 4096)).find("[general]") != std::string::npos) return "stdin.act";
    return trim(bytes).starts_with('{') ? "stdin.gltf" : "stdin.obj";
}

}  // namespace

std::optional<Error> failure_of(const std::function<void()>& work) {
    try {
        work();
        return std::nullopt;
    } catch (const Error& error) {
        return error;
    } catch (const std::bad_alloc&) {
        return Error("out-of-memory", {}, "there is not enough memory");
    } catch (const std::exception& error) {
        return Error("internal-error", {}, error.what(), "", Fault::file_system);
    }
}

bool is_standard_stream(const Path& path) {
    return path == "-";
}

Scene Context::read_model(const Path& path) {
    if (is_standard_stream(path)) {
        const OutputFile input = read_standard_input();
        return decode_scene(input.bytes, input.path, diagnostics, settings.read);
    }
    Scene scene = read_scene(path, diagnostics, settings.read);
    depend_on(scene);
    return scene;
}

Scene Context::read_model_keeping_rate(const Path& path) {
    settings.read.keeps_stated_rate = true;
    Scene scene = read_model(path);
    settings.read.keeps_stated_rate = false;
    return scene;
}

OutputFile Context::read_standard_input() const {
    std::string bytes = console.in(settings.read.limits);
    return {name_for_standard_input(bytes, settings), std::move(bytes)};
}

FileContents Context::read_file(const Path& path) {
    depend_on(path);
    return diagnostics.about(inputs_.back(), [&] {
        FileContents file(path, settings.read.limits);
        if (extension_of(path) != "iwf") check_typed_text(file.bytes(), settings.read.limits);
        return file;
    });
}

void Context::depend_on(const Scene& scene) {
    const std::vector<std::string>& files = scene.source.files;
    inputs_.insert(inputs_.end(), files.begin(), files.end());
    for (const Texture& texture : scene.textures) {
        if (!texture.file.empty())
            inputs_.push_back(texture.file);
        else if (texture.embedded.empty() && !files.empty())
            missing_textures_.emplace_back(files.front(), texture.name);
    }
}

void Context::check_output(const Path& path) const {
    if (!is_standard_stream(path)) format_to_write(path);
}

void Context::restyle(Scene& scene) {
    const std::vector<std::string>& files = scene.source.files;
    diagnostics.about(files.empty() ? "" : files.front(), [&] {
        rigmill::restyle(scene, settings.restyling, diagnostics, settings.read.limits);
    });
}

void Context::write_model(Scene scene, const Path& path) {
    restyle(scene);
    adjust(scene, settings.adjustments);
    settings.write.limits = settings.read.limits;
    if (is_standard_stream(path)) return write_to_standard_output(scene);
    std::vector<OutputFile> files = encode_scene(scene, path, diagnostics, settings.write);
    report(written_summary(scene, files));
    for (OutputFile& file : files) write_file(std::move(file));
}

void Context::write_to_standard_output(const Scene& scene) {
    const std::string own = scene.source.format == "gltf" ? "glb" : scene.source.format;
    const std::string& extension = settings.stdout_format.empty() ? own : settings.stdout_format;
    if (extension.empty()) throw usage_error("-o - needs --stdout-format here");
    std::vector<OutputFile> files =
        encode_scene(scene, path_from_utf8("stdout." + extension), diagnostics, settings.write);
    for (const OutputFile& file : std::span(files).subspan(1))
        diagnostics.warn("dropped", {},
                         fmt::format("dropped {}: standard output holds one file",
                                     path_to_utf8(file.path.filename())));
    piped_model_ = std::move(files[0].bytes);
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
    if (!settings.depfile.empty()) {
        if (!outputs_.empty()) add_rule({path_to_utf8(outputs_.front().path), inputs_});
        write_file({settings.depfile, depfile_text(rules_)});
    }
    write_files(outputs_);
    if (piped_model_) console.out.write(*piped_model_);
    (piped_model_ ? console.err : console.out).write(text_);
}

Outcome Context::fail(const Error& error) {
    print_diagnostics();
    console.err.write(render(error.diagnostic(), console.err.colour));
    return error.fault() == Fault::bad_input ? Outcome::findings : Outcome::cannot_run;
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
