#include "cli/commands/parts/action_files.h"

#include <algorithm>

#include <fmt/core.h>

#include "cli/lint/lint.h"
#include "formats/side/act/json.h"
#include "formats/side/act/read.h"
#include "formats/side/act/write.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

using lint::FileKind;

void pass_on_findings(std::string_view bytes, const Path& path, const lint::KnownSets* sets,
                      Context& context) {
    for (lint::Finding& finding :
         lint::lint_ini(bytes, path, sets, {.read = context.settings.read}).findings) {
        Diagnostic& found = finding.diagnostic;
        if (found.rule == "wrong-content")
            throw Error(found.rule, found.where, found.message, found.hint);
        found.level = Level::warning;
        context.diagnostics.add(std::move(found));
    }
}

std::string ini_to_json(const Path& input, Context& context) {
    const ini::Document document = read_action_file(input, nullptr, context);
    const auto comments =
        std::ranges::count(document.lines(), ini::Line::Kind::comment, &ini::Line::kind);
    if (comments > 0)
        context.diagnostics.warn(
            "dropped", {},
            fmt::format("dropped {}: JSON has none", counted(comments, "comment line")));
    return lint::kind_of(input) == FileKind::actions
               ? act::actions_to_json(act::read_actions(document))
               : act::callbacks_to_json(act::read_callbacks(document));
}

std::string json_to_ini(const Path& input, const Path& output, Context& context) {
    const FileContents file = context.read_file(input);
    const int codepage = context.settings.read.codepage;
    std::string bytes = act::for_windows(
        lint::kind_of(output) == FileKind::actions
            ? act::write_actions(act::actions_from_json(file.bytes(), codepage))
            : act::write_callbacks(act::callbacks_from_json(file.bytes(), codepage)),
        codepage);
    pass_on_findings(bytes, output, nullptr, context);
    return bytes;
}

}  // namespace

ini::Document read_action_file(const Path& path, const lint::KnownSets* sets, Context& context) {
    const FileContents file = context.read_file(path);
    context.rewritable.add(path);
    pass_on_findings(file.bytes(), path, sets, context);
    return ini::Document(file.bytes(), context.settings.read.codepage);
}

bool involves_action_files(const Path& input, const Path& output) {
    return lint::kind_of(input) != FileKind::model || lint::kind_of(output) != FileKind::model;
}

void convert_action_file(const Path& input, const Path& output, Context& context) {
    std::string bytes = context.diagnostics.about(path_to_utf8(input), [&] {
        if (lint::kind_of(input) == lint::kind_of(output))
            return read_action_file(input, nullptr, context).write();
        if (lint::is_named_like_json(output)) return ini_to_json(input, context);
        if (lint::is_named_like_json(input)) return json_to_ini(input, output, context);
        throw usage_error(".ACT and .CBD files convert only to and from .json",
                          "'rigmill act init' makes an .ACT file for a model");
    });
    const std::string size = counted(bytes.size(), "byte");
    context.write_and_report({output, std::move(bytes)}, size);
}

}  // namespace rigmill::cli
