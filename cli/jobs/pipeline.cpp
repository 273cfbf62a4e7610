#include "cli/jobs/pipeline.h"

#include <algorithm>

#include <fmt/core.h>

#include "cli/jobs/job_keys.h"
#include "formats/common/textures/index.h"
#include "formats/registry.h"
#include "lib/anim/assumed_rate.h"
#include "lib/core/checksum.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

/// Gives a complaint about flags its place in the manifest.
template <class Work>
void at_place(const json::Value& value, Work&& work) {
    try {
        work();
    } catch (const Error& error) {
        if (error.fault() != Fault::usage) throw;
        throw Error("bad-value", value.where(), error.what(), error.diagnostic().hint);
    }
}

/// What is read and written is the same for all steps, so those flags belong to the job.
void refuse_options_in(const json::Value& step, const std::vector<const Flag*>& own_flags) {
    for (const json::Value& member : step.members()) {
        const auto is_meant = [&](const Flag& flag) { return key_of(flag) == member.key(); };
        if (std::ranges::any_of(own_flags, [&](const Flag* own) { return is_meant(*own); }))
            continue;
        Flags flags;
        Settings settings;
        declare_job_options(flags, settings);
        if (std::ranges::any_of(flags.all(), is_meant))
            throw Error("unknown-key", member.where_key(),
                        fmt::format("a step has no key '{}'", member.key()),
                        "it belongs in the job's \"options\"");
    }
}

std::string resolved_path(const Flag& flag, const json::Value& value, const Task& task) {
    if (!flag.path_has_label) return path_to_utf8(task.resolve(value));
    const std::size_t start = value.string().find('=') + 1;
    return (start == 0 ? "=" : value.string().substr(0, start)) +
           path_to_utf8(task.resolve(value, start));
}

const CommandEntry& step_command_named(const json::Value& name) {
    static const std::vector<const CommandEntry*> commands = step_commands();
    std::vector<std::string> names;
    for (const CommandEntry* command : commands) {
        if (name.string() == command->name) return *command;
        names.emplace_back(command->name);
    }
    throw Error("unknown-step", name.where(), fmt::format("there is no step '{}'", name.string()),
                spelling_hint(name.string(), names, "the steps are " + join(names, ", ")));
}

}  // namespace

Pipeline::Pipeline(const Task& task, Settings& settings) : task_(task) {
    // What the command line ignores may decide whether the job passes.
    for (const std::string& rule : settings.ignored.names())
        description_ += fmt::format("ignore={}\n", rule);
    for (const json::Value* options : {task.shared_options, task.job->find("options")}) {
        if (!options) continue;
        Flags flags;
        declare_job_options(flags, settings);
        set_flags(*options, manifest_flags(flags, nullptr), nullptr);
    }
    const std::vector<const json::Value*> steps = one_or_many(task.job->find("steps"));
    for (const json::Value* step : steps) add_step(*step, settings);
    for (std::size_t i = 0; i < steps.size(); ++i)
        at_place(*steps[i], [&] { steps_[i]->prepare(settings); });
    for (const json::Value* output : one_or_many(task.job->find("outputs")))
        add_output(*output, settings);

    if (steps_.empty() && outputs_.empty()) task.job->at("outputs");
    if (steps_.empty() || !steps_.front()->must_come_first()) task.job->at("inputs");
    description_ += settings.strict ? "strict" : "";
}

std::uint64_t Pipeline::signature() const {
    return checksum_of(description_);
}

void Pipeline::run(Context& context) {
    if (!task_.tree.empty()) context.trusted_folders.add(task_.tree);
    // A job that also writes .X keeps to Direct3D's rate until it writes the other outputs.
    const auto in_seconds = [](const Output& output) { return counts_seconds(output.path); };
    context.settings.read.counts_seconds =
        !outputs_.empty() && std::ranges::all_of(outputs_, in_seconds);
    if (task_.has_wildcard) {
        std::vector<Path> output_folders;
        for (const Path& output : task_.outputs()) output_folders.push_back(output.parent_path());
        index_textures(context.settings.read, {task_.tree}, output_folders);
    }
    context.watch([&] { run_steps(context); });
}

void Pipeline::run_steps(Context& context) {
    Scene scene = steps_.empty() ? context.read_model(task_.input)
                                 : steps_.front()->read(task_.input, context);
    context.diagnostics.about(path_to_utf8(task_.input), [&] {
        for (Step* step : steps_) step->apply(scene, context);
    });
    context.put_heading(task_.label());
    if (outputs_.empty() && context.on_model) context.on_model(scene);
    for (const Output& output : outputs_) {
        context.settings = output.settings;
        Scene written = &output == &outputs_.back() ? std::exchange(scene, {}) : scene;
        if (counts_seconds(output.path)) assume_usable_rate(written.clips);
        context.write_model(std::move(written), output.path);
    }
}

void Pipeline::set_flags(const json::Value& object, const std::vector<const Flag*>& flags,
                         const char* own_key) {
    std::vector<std::string> keys;
    if (own_key) keys.emplace_back(own_key);
    for (const Flag* flag : flags) keys.push_back(key_of(*flag));
    object.refuse_unknown_keys(keys);

    // In the flags' order, so that the order of keys makes no difference to the signature.
    for (const Flag* flag : flags) {
        const std::string key = key_of(*flag);
        const json::Value* given = flag->required ? &object.at(key) : object.find(key);
        for (const json::Value* value :
             flag->repeats || !given ? one_or_many(given) : std::vector{given}) {
            if (flag->kind == Flag::Kind::toggle && !value->boolean()) continue;
            const bool is_number =
                flag->kind == Flag::Kind::number ||
                (flag->kind == Flag::Kind::text && value->kind() == json::Value::Kind::number);
            const std::string text = flag->kind == Flag::Kind::toggle ? ""
                                     : is_number ? fmt::format("{}", value->number())
                                                 : value->string();
            at_place(*value, [&] {
                flag->set(flag->kind == Flag::Kind::path ? resolved_path(*flag, *value, task_)
                                                         : text);
            });
            description_ += fmt::format("{}={}\n", key, text);
        }
    }
}

void Pipeline::add_step(const json::Value& step, Settings& settings) {
    const bool is_bare = step.kind() == json::Value::Kind::string;
    const CommandEntry& entry = step_command_named(is_bare ? step : step.at("step"));
    Command& command = *commands_.emplace_back(entry.make());
    steps_.push_back(dynamic_cast<Step*>(&command));
    if (steps_.size() > 1 && steps_.back()->must_come_first())
        throw Error("bad-value", step.where(),
                    fmt::format("'{}' makes the scene, so it must be the first step", entry.name));

    description_ += fmt::format("[{}]\n", entry.name);
    Flags flags;
    command.declare(flags, settings);
    const std::vector<const Flag*> usable = manifest_flags(flags, &entry);
    if (!is_bare) {
        refuse_options_in(step, usable);
        return set_flags(step, usable, "step");
    }
    if (const auto needed = std::ranges::find(usable, true, &Flag::required);
        needed != usable.end())
        throw step.mismatch(fmt::format("an object with \"step\" and \"{}\"", key_of(**needed)));
}

void Pipeline::add_output(const json::Value& output, Settings settings) {
    const bool has_options = output.kind() == json::Value::Kind::object;
    const json::Value& path = has_options ? output.at("path") : output;
    description_ += fmt::format("[output {}]\n", path.string());
    if (has_options) {
        Flags flags;
        declare_writing_flags(flags, settings);
        set_flags(output, manifest_flags(flags, nullptr), "path");
    }
    outputs_.push_back({task_.resolve(path), std::move(settings)});
    at_place(path, [&] { format_to_write(outputs_.back().path); });
}

}  // namespace rigmill::cli
