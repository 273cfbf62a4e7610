#include "cli/commands/parts/callback_flags.h"

#include <algorithm>

#include <fmt/core.h>

#include "cli/commands/parts/action_files.h"
#include "cli/lint/inputs.h"
#include "formats/registry.h"
#include "lib/action/actions.h"
#include "lib/core/file_identity.h"

namespace rigmill::cli {
namespace {

/// A writer may rename a clip or change its tick rate, and callbacks must fit the file.
std::vector<StoredClip> clips_stored_in(const Path& model, const Scene& scene,
                                        const Context& context) {
    if (const Format format = model.has_extension() ? format_to_write(model) : Format();
        format.stored_clips) {
        Diagnostics said_when_written;
        std::vector<OutputFile> no_files;
        return format.stored_clips(
            {scene, model, context.settings.write, said_when_written, no_files});
    }
    std::vector<StoredClip> clips;
    for (std::string& name : action::set_names(scene)) {
        const Clip& clip = scene.clips[clips.size()];
        clips.push_back({std::move(name), clip.ticks_per_second, last_tick(clip)});
    }
    return clips;
}

}  // namespace

void CallbackFlags::declare(Flags& flags) {
    flags.path("--cbd", "FILE", file_, "Move the callbacks of this .CBD file to match");
    flags.path("--cbd-out", "FILE", new_file_, "Where to write them (default: OUT with .cbd)")
        .role = Flag::Role::own_output;
}

void CallbackFlags::lend_to(Scene& scene, const Path& input, const Path& output, Context& context) {
    if (file_.empty() && !new_file_.empty()) throw usage_error("--cbd-out needs --cbd");
    if (file_.empty()) return;
    if (lint::kind_of(file_) != lint::FileKind::callbacks)
        throw usage_error("--cbd needs a .cbd file");
    model_ = output;
    choose_new_file(input, output);

    const ini::Document& document = document_.emplace(read_action_file(file_, nullptr, context));
    const ini::Profile profile(document);
    const std::vector<StoredClip> stored = clips_stored_in(model_, scene, context);
    sections_ = action::set_names(scene);
    for (std::size_t i = 0; i < sections_.size(); ++i) {
        // The file may have been written for the name that the output is going to have.
        if (profile.section(sections_[i]).lines().empty()) sections_[i] = stored[i].name;
        act::lend_callbacks(document, profile.section(sections_[i]), scene.clips[i]);
    }
}

void CallbackFlags::choose_new_file(const Path& input, const Path& output) {
    if (!new_file_.empty()) return;
    if (!output.has_extension()) throw usage_error("--cbd needs --cbd-out here");

    new_file_ = Path(output).replace_extension(".cbd");
    if (are_one_file(new_file_, file_) && !are_one_file(input, output))
        throw usage_error(
            fmt::format("the moved callbacks would replace '{}', which the input still needs",
                        path_to_utf8(file_)),
            "--cbd-out names another file");
}

std::vector<act::MovedClip> CallbackFlags::take_back(Scene& scene, const Context& context) const {
    std::vector<act::MovedClip> moved;
    for (const StoredClip& stored : clips_stored_in(model_, scene, context)) {
        Clip& clip = scene.clips[moved.size()];
        const double end = last_tick(clip);
        moved.push_back({stored.name, sections_[moved.size()], act::take_back_callbacks(clip)});
        for (act::MovedCallback& callback : moved.back().callbacks) {
            const double tick = callback.tick * (stored.ticks_per_second / clip.ticks_per_second);
            callback.tick = callback.tick <= end ? std::min(tick, stored.last_tick) : tick;
        }
    }
    return moved;
}

void CallbackFlags::follow_split(Scene& scene, const SplitResult& split, bool keep_source,
                                 Context& context) {
    if (!document_) return;
    // The pieces lie in a row, in place of the source or after it.
    const std::ptrdiff_t first = split.cuts.front().clip;
    const std::ptrdiff_t end = first + std::ssize(split.cuts);
    const std::string source = sections_[split.cuts.front().clip - (keep_source ? 1 : 0)];
    sections_.insert(sections_.begin() + first, split.cuts.size() - (keep_source ? 0 : 1), source);

    std::vector<act::MovedClip> others = take_back(scene, context);
    const std::vector<act::MovedClip> pieces(others.begin() + first, others.begin() + end);
    others.erase(others.begin() + first, others.begin() + end);
    context.diagnostics.about(path_to_utf8(file_), [&] {
        const ini::Document with_pieces(
            act::split_callbacks(*document_, source, pieces, keep_source, context.diagnostics),
            context.settings.read.codepage);
        context.write_and_report({new_file_, act::retime_callbacks(with_pieces, others)},
                                 "callbacks");
    });
}

void CallbackFlags::follow_retime(Scene& scene, Context& context) {
    if (!document_) return;
    context.write_and_report(
        {new_file_, act::retime_callbacks(*document_, take_back(scene, context))}, "callbacks");
}

}  // namespace rigmill::cli
