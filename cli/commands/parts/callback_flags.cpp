#include "cli/commands/parts/callback_flags.h"

#include <fmt/core.h>

#include "cli/commands/parts/action_files.h"
#include "formats/io.h"
#include "lib/action/actions.h"

namespace rigmill::cli {
namespace {

bool is_same_file(const Path& a, const Path& b) {
    std::error_code ignored;
    return std::filesystem::equivalent(a, b, ignored);
}

}  // namespace

void CallbackFlags::declare(Flags& flags) {
    flags.path("--cbd", "FILE", file_, "Move the callbacks of this .CBD file to match");
    flags.path("--cbd-out", "FILE", new_file_, "Where to write them (default: OUT with .cbd)");
}

void CallbackFlags::remember(const Scene& scene, const Path& input, const Path& output) {
    if (file_.empty() && !new_file_.empty()) throw usage_error("--cbd-out needs --cbd");
    if (file_.empty()) return;
    if (extension_of(file_) != "cbd") throw usage_error("--cbd needs a .cbd file");
    model_ = output;
    for (const Clip& clip : scene.clips)
        old_timings_.push_back({clip.ticks_per_second, last_tick(clip)});
    if (!new_file_.empty()) return;
    if (!output.has_extension()) throw usage_error("--cbd needs --cbd-out here");

    new_file_ = Path(output).replace_extension(".cbd");
    if (is_same_file(new_file_, file_) && !is_same_file(input, output))
        throw usage_error(
            fmt::format("the moved callbacks would replace '{}', which the input still needs",
                        path_to_utf8(file_)),
            "--cbd-out names another file");
}

// A writer may rename a clip or change its tick rate, and callbacks must fit the file, not the
// scene.
std::vector<act::MovedClip> CallbackFlags::as_written(const Scene& scene,
                                                      const Context& context) const {
    const std::string extension = extension_of(model_);
    Scene reread;
    if (extension == "x" || extension == "glb") {
        Diagnostics said_elsewhere;
        const auto files = encode_scene(scene, model_, said_elsewhere, context.settings.write);
        reread = decode_scene(
            files.front().bytes, model_, said_elsewhere,
            {.codepage = scene.source.codepage, .limits = context.settings.read.limits});
    }
    const Scene& written = reread.clips.size() == scene.clips.size() ? reread : scene;

    std::vector<act::MovedClip> clips;
    for (std::string& name : action::set_names(written)) {
        const Clip& before = scene.clips[clips.size()];
        const Clip& after = written.clips[clips.size()];
        clips.push_back({std::move(name), 0, last_tick(before),
                         after.ticks_per_second / before.ticks_per_second, last_tick(after)});
    }
    return clips;
}

void CallbackFlags::follow_split(const Scene& scene, const SplitResult& split, bool keep_source,
                                 Context& context) const {
    if (file_.empty()) return;
    const std::vector<act::MovedClip> written = as_written(scene, context);
    std::vector<act::MovedClip> pieces;
    for (const Cut& cut : split.cuts) {
        act::MovedClip& piece = pieces.emplace_back(written[cut.clip]);
        piece.first = cut.first_tick;
        piece.last = cut.last_tick;
        piece.reversed = cut.reversed;
    }
    const ini::Document document = read_action_file(file_, nullptr, context);
    context.diagnostics.about(path_to_utf8(file_), [&] {
        const std::string source = to_utf8(split.source_name, scene.source.codepage);
        write_action_file(
            new_file_,
            act::split_callbacks(document, source, pieces, keep_source, context.diagnostics),
            "callbacks", context);
    });
}

void CallbackFlags::follow_retime(const Scene& scene, Index only_clip, double speed,
                                  Context& context) const {
    if (file_.empty()) return;
    std::vector<act::MovedClip> clips = as_written(scene, context);
    for (std::size_t i = 0; i < clips.size(); ++i) {
        clips[i].last = old_timings_[i].last_tick;
        clips[i].scale *= scene.clips[i].ticks_per_second / old_timings_[i].ticks_per_second;
        if (only_clip == no_index || i == only_clip) clips[i].scale /= speed;
    }
    write_action_file(new_file_,
                      act::retime_callbacks(read_action_file(file_, nullptr, context), clips),
                      "callbacks", context);
}

}  // namespace rigmill::cli
