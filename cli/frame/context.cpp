#include "cli/frame/context.h"

#include <algorithm>

#include <fmt/core.h>

#include "cli/frame/standard_streams.h"
#include "formats/common/memory_estimate.h"
#include "formats/io.h"
#include "formats/registry.h"
#include "lib/core/disk.h"
#include "lib/core/file_writing.h"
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

void warn_of_unused_skin(const Scene& scene, const ReadOptions& options, Diagnostics& diagnostics) {
    const Format* format = own_format_named(scene.source.format);
    if (options.skin.empty() || (format && format->files.has_skins)) return;
    diagnostics.warn("unused-option", {.file = scene.source.files.front()},
                     "--skin is ignored, since this format has no skins to choose from",
                     "--texture FILE gives a model another texture");
}

}  // namespace

void Context::watch(const std::function<void()>& work) {
    if (const Path& folder = settings.confining_folder; !folder.empty()) {
        if (!is_folder(folder))
            throw usage_error(
                fmt::format("--confine needs a folder, not '{}'", path_to_utf8(folder)));
        log_.confine_to(folder);
    }
    const FileLog::Scope scope(&log_);
    work();
}

Scene Context::read_model(const Path& path) {
    if (is_standard_stream(path)) {
        const OutputFile input = read_standard_input();
        trusted_folders.add(".");
        Scene scene = decode_scene(input.bytes, input.path, diagnostics, settings.read);
        warn_of_unused_skin(scene, settings.read, diagnostics);
        return scene;
    }
    const bool is_first = files_of_first_model_.empty();
    name_model(path);
    Scene scene = read_scene(path, diagnostics, settings.read);
    if (!is_first) return scene;
    files_of_first_model_ = scene.source.files;
    warn_of_unused_skin(scene, settings.read, diagnostics);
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
    FileLog::mark_as_named(path);
    return diagnostics.about(path_to_utf8(path), [&] {
        FileContents file(path, settings.read.limits);
        check_typed_text(file.bytes(), settings.read.limits);
        return file;
    });
}

FileContents Context::read_model_file(const Path& path) {
    name_model(path);
    return diagnostics.about(path_to_utf8(path),
                             [&] { return FileContents(path, settings.read.limits); });
}

void Context::name_model(const Path& path) {
    FileLog::mark_as_named(path);
    trusted_folders.add(path.parent_path());
    if (files_of_first_model_.empty()) files_of_first_model_ = {path_to_utf8(path)};
}

void Context::check_output(const Path& path) const {
    if (!is_standard_stream(path)) format_to_write(path);
}

void Context::expect_output(const Path& path) {
    check_output(path);
    const std::string& piped = settings.stdout_format;
    settings.read.counts_seconds =
        is_standard_stream(path)
            ? !piped.empty() && counts_seconds(path_from_utf8("stdout." + piped))
            : counts_seconds(path);
}

void Context::restyle(Scene& scene, const Path& output_folder) {
    const std::vector<std::string>& files = scene.source.files;
    diagnostics.about(files.empty() ? "" : files.front(), [&] {
        rigmill::restyle(scene, settings.restyling, diagnostics, settings.read.limits,
                         output_folder);
    });
}

void Context::write_model(Scene scene, const Path& path) {
    restyle(scene, path.parent_path());
    adjust(scene, settings.adjustments);
    if (on_model) on_model(scene);
    settings.write.limits = settings.read.limits;
    if (is_standard_stream(path)) return write_to_standard_output(scene);
    std::vector<OutputFile> files = encode_scene(scene, path, diagnostics, settings.write);
    add_range_list(files);
    report(written_summary(scene, files));
    // A model that is written over itself takes its own side files with it.
    if (!files_of_first_model_.empty() &&
        are_one_file(path, path_from_utf8(files_of_first_model_[0])))
        for (const std::string& file : files_of_first_model_) rewritable.add(path_from_utf8(file));
    for (OutputFile& file : files) write_file(std::move(file));
}

void Context::write_and_report(OutputFile file, std::string_view contents) {
    report(fmt::format("wrote {}{}\n", printable(path_to_utf8(file.path)),
                       contents.empty() ? "" : fmt::format(" ({})", contents)));
    write_file(std::move(file));
}

void Context::write_to_standard_output(const Scene& scene) {
    const std::string own = own_extension_of(scene);
    const std::string& extension = settings.stdout_format.empty() ? own : settings.stdout_format;
    if (extension.empty()) throw usage_error("-o - needs --stdout-format here");
    std::vector<OutputFile> files =
        encode_scene(scene, path_from_utf8("stdout." + extension), diagnostics, settings.write);
    add_range_list(files);
    for (const OutputFile& file : std::span(files).subspan(1))
        diagnostics.warn("dropped", {},
                         fmt::format("dropped {}: standard output holds one file",
                                     path_to_utf8(file.path.filename())));
    piped_model_ = std::move(files[0].bytes);
}

void Context::add_range_list(std::vector<OutputFile>& model_files) const {
    if (range_list.empty()) return;
    const Path path = Path(model_files[0].path).replace_extension(".ranges.txt");
    // A format's own list would know only the one timeline.
    std::erase_if(model_files, [&](const OutputFile& file) { return file.path == path; });
    model_files.push_back({path, range_list});
}

void Context::report(std::string_view text) {
    if (!settings.quiet) print(text);
}

bool Context::has_warnings() const {
    return std::ranges::any_of(diagnostics.all(), [&](const Diagnostic& finding) {
        return finding.level != Level::note && !settings.ignored.contains(finding.rule);
    });
}

void Context::finish() {
    inputs.add(log_);
    inputs.refuse_as_outputs(outputs_, rewritable);
    note_files();
    if (!settings.depfile.empty()) {
        inputs.refuse_as_output(settings.depfile);
        if (!outputs_.empty())
            depfile.add_rule(dependencies_of(outputs_.front().path, log_, diagnostics));
        write_file(depfile.encode(settings.depfile, outputs_, diagnostics));
    }
    print_diagnostics();
    if (settings.strict && has_warnings())
        throw Error("strict", {},
                    outputs_.empty() ? "--strict makes these warnings errors"
                                     : "nothing was written: --strict makes these warnings errors");

    const bool rewrites_an_input = std::ranges::any_of(
        outputs_, [&](const OutputFile& file) { return rewritable.allows(file.path); });
    if (is_one_of_many && !rewrites_an_input)
        write_files_without_flushing(outputs_);
    else
        write_files(outputs_);
    if (piped_model_) console.out.write(*piped_model_);
    (piped_model_ ? console.err : console.out).write(text_);
}

Outcome Context::fail(const Error& error) {
    print_diagnostics();
    console.err.write(render(error.diagnostic(), console.err.colour));
    return outcome_of(error);
}

void Context::note_files() {
    if (std::exchange(has_noted_files_, true)) return;
    if (!outputs_.empty() || piped_model_)
        trusted_folders.note_files_outside(log_, settings.read.texture_paths, diagnostics);
    note_withheld_files(log_, diagnostics);
}

std::vector<Diagnostic> Context::findings() {
    note_files();
    std::vector<Diagnostic> heard;
    for (Diagnostic finding : diagnostics.all()) {
        if (settings.ignored.contains(finding.rule)) continue;
        if (settings.strict && finding.level == Level::warning) finding.level = Level::error;
        heard.push_back(std::move(finding));
    }
    return heard;
}

void Context::print_diagnostics() {
    if (holds_findings) return;
    const std::vector<Diagnostic> heard = findings();
    for (; diagnostics_printed_ < heard.size(); ++diagnostics_printed_) {
        const Diagnostic& finding = heard[diagnostics_printed_];
        if (!settings.quiet || finding.level == Level::error)
            console.err.write(render(finding, console.err.colour));
    }
}

}  // namespace rigmill::cli
