#include "cli/jobs/manifest.h"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>

#include "cli/jobs/job_keys.h"
#include "cli/jobs/job_paths.h"
#include "formats/syntax/json/reader.h"
#include "lib/core/encoding.h"
#include "lib/core/folders.h"

namespace rigmill::cli {
namespace {

using Kind = json::Value::Kind;

std::string with_slashes(const Path& path) {
    std::string text = path_to_utf8(path);
    std::ranges::replace(text, '\\', '/');
    return text;
}

/// Turns jobs into tasks. A pattern matches the files that exist and those that earlier jobs write.
class Planner {
public:
    Planner(const json::Value& root, const Path& folder) : root_(root), folder_(folder) {}

    std::vector<Task> plan(Diagnostics& diagnostics) {
        // The first pass only learns what each job writes, so that no pattern takes it for a
        // source.
        Diagnostics unheard;
        for (const Task& task : expand(unheard))
            for (const Path& output : task.outputs())
                writers_.try_emplace(identity_of(output), task.job);
        std::vector<Task> tasks = expand(diagnostics);
        assign_rounds(tasks);
        return tasks;
    }

private:
    std::vector<Task> expand(Diagnostics& diagnostics) {
        std::vector<Task> tasks;
        planned_.clear();
        for (const json::Value& job : root_.at("jobs").elements()) {
            const std::size_t first = tasks.size();
            const Task blank{root_.find("options"), &job, folder_};
            if (!job.find("inputs")) tasks.push_back(blank);
            std::set<Path> seen;
            for (const json::Value* pattern : one_or_many(job.find("inputs"))) {
                const std::vector<Task> matches = tasks_for(*pattern, blank);
                if (matches.empty())
                    diagnostics.warn("no-input", pattern->where(),
                                     fmt::format("no file matches '{}'", pattern->string()));
                for (const Task& task : matches)
                    if (seen.insert(task.input).second) tasks.push_back(task);
            }
            for (std::size_t i = first; i < tasks.size(); ++i)
                for (const Path& output : tasks[i].outputs()) planned_.insert(output);
        }
        return tasks;
    }

    std::vector<Task> tasks_for(const json::Value& value, Task task) {
        std::string pattern = value.string();
        std::ranges::replace(pattern, '\\', '/');
        const std::size_t wildcard = pattern.find_first_of("*?");
        const std::size_t base_size = pattern.rfind('/', wildcard) + 1;
        const Path base =
            (folder_ / path_from_utf8(pattern.substr(0, base_size)) / ".").lexically_normal();
        pattern.erase(0, base_size);
        task.tree = base;
        task.has_wildcard = wildcard != std::string::npos;
        if (!task.has_wildcard) {
            task.within_glob = path_from_utf8(pattern);
            task.input = (base / task.within_glob).lexically_normal();
            return {task};
        }
        std::vector<Task> tasks;
        for (const Path& file : candidates_below(base, pattern)) {
            task.input = file;
            task.within_glob = file.lexically_relative(base);
            if (task.within_glob.empty() || *task.within_glob.begin() == ".." ||
                is_named_like_a_companion(file) ||
                !matches_glob(pattern, with_slashes(task.within_glob)))
                continue;
            const auto writer = writers_.find(identity_of(file));
            if (writer == writers_.end() || (writer->second < task.job && planned_.contains(file)))
                tasks.push_back(task);
        }
        return tasks;
    }

    std::set<Path> candidates_below(const Path& base, const std::string& pattern) const {
        std::set<Path> files = planned_;
        for (const Path& file : files_matching(base, pattern)) files.insert(file);
        return files;
    }

    static void assign_rounds(std::vector<Task>& tasks) {
        std::map<std::string, const Task*> writers;
        for (Task& task : tasks) {
            for (const Path& path : paths_named_by(task))
                if (const auto writer = writers.find(identity_of(path)); writer != writers.end())
                    task.round = std::max(task.round, writer->second->round + 1);
            for (const Path& output : task.outputs()) {
                const std::string identity = identity_of(output);
                if (!task.input.empty() &&
                    (identity == identity_of(task.input) || are_one_file(output, task.input)))
                    throw Error(
                        "output-clash", task.job->where(),
                        fmt::format(
                            "{} is both input and output, so each build would change it again",
                            path_to_utf8(output)));
                if (const auto [writer, is_new] = writers.try_emplace(identity, &task); !is_new)
                    throw Error(
                        "output-clash", task.job->where(),
                        fmt::format("{} and {} would both write {}", writer->second->label(),
                                    task.label(), path_to_utf8(output)),
                        "{name} or {path} in an output gives each input its own");
            }
        }
    }

    /// The input, and every text in the steps that could be a path.
    static std::vector<Path> paths_named_by(const Task& task) {
        std::vector<Path> paths;
        if (!task.input.empty()) paths.push_back(task.input);
        for (const json::Value* step : one_or_many(task.job->find("steps"))) {
            if (step->kind() != Kind::object) continue;
            for (const json::Value& member : step->members())
                for (const json::Value* value : one_or_many(&member))
                    if (value->kind() == Kind::string &&
                        value->string().find('.') != std::string::npos)
                        paths.push_back(task.resolve(*value));
        }
        return paths;
    }

    const json::Value& root_;
    const Path& folder_;
    std::map<std::string, const json::Value*> writers_;
    std::set<Path> planned_;
};

}  // namespace

std::vector<const json::Value*> one_or_many(const json::Value* value) {
    if (!value) return {};
    if (value->kind() != Kind::array) return {value};
    std::vector<const json::Value*> values;
    for (const json::Value& element : value->elements()) values.push_back(&element);
    return values;
}

Path Task::resolve(const json::Value& path, std::size_t characters_to_skip) const {
    std::string text;
    std::string_view rest = std::string_view(path.string()).substr(characters_to_skip);
    for (std::size_t open = 0; (open = rest.find('{')) != std::string_view::npos;) {
        const std::string_view field = rest.substr(open, rest.substr(open).find('}') + 1);
        const Path directory =
            input.parent_path().lexically_relative(folder.empty() ? "." : folder);
        if (input.empty() || (field != "{name}" && field != "{path}" && field != "{dir}"))
            throw path.mismatch("a path", input.empty()
                                              ? "a job without inputs has no placeholders"
                                              : "the placeholders are {name}, {dir} and {path}");
        text += rest.substr(0, open);
        text += path_to_utf8(field == "{name}"   ? input.stem()
                             : field == "{path}" ? Path(within_glob).replace_extension()
                             : directory.empty() ? input.parent_path() / "."
                                                 : directory);
        rest.remove_prefix(open + field.size());
    }
    text += rest;
    if (text.empty()) throw path.mismatch("a path");
    std::ranges::replace(text, '\\', '/');
    return (folder / path_from_utf8(text)).lexically_normal();
}

std::vector<Path> Task::outputs() const {
    std::vector<Path> paths;
    for (const json::Value* output : one_or_many(job->find("outputs")))
        paths.push_back(resolve(output->kind() == Kind::object ? output->at("path") : *output));
    for (const json::Value* step : one_or_many(job->find("steps"))) {
        const json::Value* name = step->kind() == Kind::object ? step->find("step") : nullptr;
        if (!name) continue;
        for (const json::Value& member : step->members())
            if (names_an_output(name->string(), member.key())) paths.push_back(resolve(member));
    }
    return paths;
}

std::string Task::label() const {
    const json::Value* name = job->find("name");
    const std::string job_name =
        name ? name->string() : fmt::format("the job on line {}", job->where().line);
    if (input.empty()) return printable(job_name);
    return printable(name ? fmt::format("{} ({})", job_name, path_to_utf8(input))
                          : path_to_utf8(input));
}

Manifest::Manifest(std::string_view bytes, const Path& path)
    : root_(json::parse(bytes)), folder_(path.parent_path().lexically_normal()) {
    const json::Value* version = root_.find("version");
    if (version && version->number() != manifest_version)
        throw version->mismatch(std::to_string(manifest_version), "a newer rigmill may be needed");
    root_.refuse_unknown_keys(std::vector<std::string>{"$schema", "version", "options", "jobs"});
    root_.at("version");
    const std::vector<std::string> job_keys{"name", "inputs", "options", "steps", "outputs"};
    for (const json::Value& job : root_.at("jobs").elements()) job.refuse_unknown_keys(job_keys);
}

RuleSet Manifest::ignored_rules() const {
    RuleSet rules;
    Flags flags;
    declare_ignore_flag(flags, rules);
    const Flag& flag = flags.all().front();
    const json::Value* options = root_.find("options");
    // A job reports a mistake here, with its place.
    failure_of([&] {
        for (const json::Value* names :
             one_or_many(options ? options->find(key_of(flag)) : nullptr))
            flag.set(names->string());
    });
    return rules;
}

std::vector<Task> Manifest::tasks(Diagnostics& diagnostics) const {
    return Planner(root_, folder_).plan(diagnostics);
}

}  // namespace rigmill::cli
