// Neither Make nor Ninja can depend on a file's absence: a missing prerequisite is out of date for
// ever. So a target depends on the folder in which the file would turn up. That fails for a folder
// that the build itself writes to, which is always newer. There Make is asked to look for the file.
#include "cli/frame/depfile.h"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <set>

#include <fmt/core.h>

#include "lib/core/disk.h"
#include "lib/core/file_identity.h"
#include "lib/core/folders.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

constexpr std::string_view never_a_file = "rigmill_found_a_new_file";

// Ninja 1.11 ends a name at each of these, and has no escape for them.
constexpr std::string_view unknown_to_ninja = ";|&'\"*?<>^`";

bool has_any_of(std::string_view text, std::string_view characters) {
    return text.find_first_of(characters) != std::string_view::npos;
}

/// `disputed` are the characters to spell for Make, although Ninja needs them plain.
std::string escaped_for_make(const std::string& path, std::string_view disputed) {
    if (has_any_of(path, "\n\r\t"))
        throw Error("cannot-write", {.file = path},
                    "a depfile cannot name a path with a line break or a tab", "",
                    Fault::file_system);
    std::string text;
    std::size_t backslashes = 0;
    for (std::size_t i = 0; i < path.size(); ++i) {
        const char c = path[i];
        const bool is_drive = i == 1 && path.size() > 2 && (path[2] == '/' || path[2] == '\\');
        if (c == ' ') text.append(backslashes + 1, '\\');
        const bool is_disputed = has_any_of(disputed, {&c, 1});
        if (c == '#' || (c == ':' && !is_drive) || (c == '%' && is_disputed)) text += '\\';
        if (c == '$') text += '$';
        // No escape hides these from Make in every place, but it takes a wildcard for them.
        text += c == ';' || c == '|' || (c == '=' && is_disputed) ? '?' : c;
        backslashes = c == '\\' ? backslashes + 1 : 0;
    }
    return text;
}

/// What Make's wildcard function matches the search with.
std::string wildcard_for(const Search& search, const Path& watched) {
    std::string text;
    const auto add = [&](std::string_view part, bool in_any_case) {
        for (const char c : part) {
            if (is_letter(c) && in_any_case)
                text += {'[', to_lower(c), static_cast<char>(to_lower(c) - 'a' + 'A'), ']'};
            else if (is_letter(c) || is_digit(c) || !is_ascii(c) || has_any_of("/.-_*", {&c, 1}))
                text += c;
            else
                text += '?';
        }
    };
    const Path& start = search.kind == Search::Kind::deep_name ? watched : search.folder;
    const std::u8string folder = (start / "").generic_u8string();
    add(std::string(folder.begin(), folder.end()), false);
    add(search.wanted, search.kind != Search::Kind::exact_file);
    return text;
}

/// Whether no new file could change the result.
bool is_settled(const Search& search) {
    return !search.found.empty() &&
           (search.kind == Search::Kind::exact_file || search.kind == Search::Kind::any_case);
}

/// A pattern that leads into the same folders as the search.
std::string reach_of(const Search& search) {
    return search.kind == Search::Kind::deep_name ? "**" : search.wanted;
}

/// The folders whose times change when the search would find something else.
std::vector<Path> folders_to_watch(const Search& search) {
    Path folder = search.folder;
    while (folder.has_relative_path() && !is_folder(folder)) folder = folder.parent_path();
    const bool is_deep =
        search.kind == Search::Kind::deep_pattern || search.kind == Search::Kind::deep_name;
    if (is_deep && folder == search.folder) return folders_searched_for(folder, reach_of(search));
    return {folder};
}

class DepfileWriter {
public:
    DepfileWriter(const DepfileOptions& options, Diagnostics& diagnostics)
        : options_(options), diagnostics_(diagnostics) {}

    std::string write(std::span<const Dependencies> rules) {
        for (const Path& file : options_.other_outputs) written_.insert(real(file.parent_path()));
        for (const Dependencies& rule : rules) written_.insert(real_folder_of(rule.target));
        for (const Dependencies& rule : rules) write_rule(rule);
        // With a rule of its own, a side file that is gone makes Make rebuild rather than stop.
        for (const std::string& file : side_files_) text_ += file + ":\n";
        return std::move(text_);
    }

private:
    struct Watch {
        std::set<std::string> folders;
        std::vector<std::string> wildcards;
    };

    const Path& real(const Path& folder) {
        const auto [known, is_new] = real_folders_.try_emplace(folder);
        if (is_new) known->second = real_path(folder);
        return known->second;
    }
    const Path& real_folder_of(const std::string& file) {
        return real(path_from_utf8(file).parent_path());
    }

    /// Folders above both the model and its output change all the time for other reasons. Only the
    /// lowest is watched, and only for a file that is lacking.
    bool is_too_busy(const Path& folder, const Dependencies& rule) {
        const Path& output = real_folder_of(rule.target);
        const Path& model = rule.inputs.empty() ? output : real_folder_of(rule.inputs.front());
        Path common = model;
        while (common.has_relative_path() && !lies_within(output, common))
            common = common.parent_path();
        if (folder == common) return folder != model && folder != output && !rule.lacks_a_file;
        return lies_within(common, folder);
    }

    Watch watch_for(const Dependencies& rule) {
        Watch watch;
        const bool may_ask_make = options_.is_run_by_make || rule.lacks_a_file;
        for (const Search& search : rule.searches) {
            if (is_settled(search)) continue;
            const auto [known, is_new] = watched_.try_emplace({search.folder, reach_of(search)});
            if (is_new) known->second = folders_to_watch(search);
            for (const Path& folder : known->second) {
                if (is_too_busy(real(folder), rule)) continue;
                if (!written_.contains(real(folder)))
                    watch.folders.insert(shortest_name_of(folder));
                else if (may_ask_make && search.found.empty())
                    watch.wildcards.push_back(wildcard_for(search, folder));
            }
        }
        return watch;
    }

    std::string shortest_name_of(const Path& folder) {
        Path plain = (folder / ".").lexically_normal();
        if (!plain.has_filename()) plain = plain.parent_path();
        return path_to_utf8(real(plain) == real(folder) ? plain : real(folder));
    }

    void write_rule(const Dependencies& rule) {
        const Watch watch = watch_for(rule);
        std::vector<std::string> names = rule.inputs;
        names.insert(names.end(), watch.folders.begin(), watch.folders.end());

        text_ += spelt(rule.target, "%=") + ':';
        std::set<std::string> listed{rule.target};
        for (const std::string& name : names) {
            if (!listed.insert(name).second) continue;
            // Make takes a first name with an equals sign for a variable.
            const bool is_first = listed.size() == 2;
            text_ += " \\\n  " + spelt(name, is_first ? "=" : "");
            if (is_first) continue;
            if (options_.is_run_by_make || !has_any_of(name, "%="))
                side_files_.insert(escaped_for_make(name, "%="));
        }
        if (!watch.wildcards.empty()) {
            // Ninja takes each word for a missing file, and runs the command every time. It must
            // see the last name as a word of its own, or it would refuse that name's empty rule.
            text_ += fmt::format(" \\\n  $(if $(wildcard {}), {} )", join(watch.wildcards, " "),
                                 never_a_file);
            side_files_.emplace(never_a_file);
        }
        text_ += '\n';
    }

    /// `disputed` are the characters that Make cannot take plain here, and Ninja only plain.
    std::string spelt(const std::string& name, std::string_view disputed) {
        const bool for_make = options_.is_run_by_make;
        const std::size_t odd = name.find_first_of(unknown_to_ninja);
        if (const std::size_t at = std::min(odd, name.find_first_of(disputed));
            at != std::string::npos && reported_.insert(name[at]).second) {
            const bool make_can = for_make || at == odd;
            diagnostics_.add(
                {"depfile-name",
                 at == odd && !for_make ? Level::warning : Level::note,
                 {.file = name},
                 fmt::format("{} cannot read a name with {} in this depfile",
                             make_can ? "Ninja" : "Make", name[at]),
                 make_can ? "Make can; Ninja would run the command every time"
                          : "Ninja can; when Make runs rigmill, the name is spelt for Make"});
        }
        return escaped_for_make(name, for_make ? disputed : "");
    }

    const DepfileOptions& options_;
    Diagnostics& diagnostics_;
    std::map<Path, Path> real_folders_;
    std::map<std::pair<Path, std::string>, std::vector<Path>> watched_;
    std::set<Path> written_;
    std::set<std::string> side_files_;
    std::set<char> reported_;
    std::string text_;
};

}  // namespace

Dependencies dependencies_of(const Path& target, const FileLog& log,
                             const Diagnostics& diagnostics) {
    Dependencies rule{.target = path_to_utf8(target), .searches = log.searches()};
    for (const FileLog::File& file : log.files()) rule.inputs.push_back(path_to_utf8(file.path));
    rule.lacks_a_file = std::ranges::any_of(diagnostics.all(), [](const Diagnostic& finding) {
        return finding.rule == "missing-texture" || finding.rule == "missing-file";
    });
    return rule;
}

std::string depfile_text(std::span<const Dependencies> rules, const DepfileOptions& options,
                         Diagnostics& diagnostics) {
    return DepfileWriter(options, diagnostics).write(rules);
}

OutputFile Depfile::encode(const Path& path, std::span<const OutputFile> outputs,
                           Diagnostics& diagnostics) const {
    DepfileOptions options{written_, std::getenv("MAKELEVEL") != nullptr};
    for (const OutputFile& output : outputs) options.other_outputs.push_back(output.path);
    for (const Dependencies& rule : rules_)
        options.other_outputs.push_back(path_from_utf8(rule.target));
    const Path real = real_path(path);
    for (const Path& output : options.other_outputs)
        if (real_path(output) == real)
            throw Error("output-clash", {.file = path_to_utf8(output)},
                        "the depfile would replace this output", "", Fault::usage);
    options.other_outputs.push_back(path);
    return {path, depfile_text(rules_, options, diagnostics)};
}

}  // namespace rigmill::cli
