#include "cli/frame/depfile.h"

#include <set>

#include "lib/core/diagnostic.h"

namespace rigmill::cli {
namespace {

std::string escaped_for_make(const std::string& path) {
    if (path.find_first_of("\n\r\t") != std::string::npos)
        throw Error("cannot-write", {.file = path},
                    "a depfile cannot name a path with a line break or a tab", "",
                    Fault::file_system);
    std::string text;
    std::size_t backslashes = 0;
    for (std::size_t i = 0; i < path.size(); ++i) {
        const char c = path[i];
        const bool is_drive = i == 1 && path.size() > 2 && (path[2] == '/' || path[2] == '\\');
        if (c == ' ') text.append(backslashes + 1, '\\');
        if (c == '#' || (c == ':' && !is_drive)) text += '\\';
        if (c == '$') text += '$';
        text += c;
        backslashes = c == '\\' ? backslashes + 1 : 0;
    }
    return text;
}

}  // namespace

std::string depfile_text(std::span<const Dependencies> rules) {
    std::string text;
    std::set<std::string> side_files;
    for (const Dependencies& rule : rules) {
        text += escaped_for_make(rule.target) + ':';
        std::set<std::string> listed{rule.target};
        for (const std::string& input : rule.inputs) {
            if (!listed.insert(input).second) continue;
            text += " \\\n  " + escaped_for_make(input);
            if (&input != rule.inputs.data()) side_files.insert(input);
        }
        text += '\n';
    }
    // With a rule of its own, a side file that is gone makes Make rebuild rather than stop.
    for (const std::string& file : side_files) text += escaped_for_make(file) + ":\n";
    return text;
}

}  // namespace rigmill::cli
