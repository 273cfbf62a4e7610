#include "cli/console.h"

#include <cstdio>
#include <cstdlib>

#include <fmt/core.h>
#include <unistd.h>

#include "lib/core/encoding.h"

namespace rigmill::cli {
namespace {

Stream stream_for(std::FILE* file) {
    const char* no_colour = std::getenv("NO_COLOR");
    const bool is_terminal = isatty(fileno(file)) != 0;
    const auto write = [file](std::string_view text) {
        const bool written = std::fwrite(text.data(), 1, text.size(), file) == text.size();
        if ((!written || std::fflush(file) != 0) && file == stdout)
            throw Error("cannot-write", {}, "cannot write to standard output", "",
                        Fault::file_system);
    };
    return {write, is_terminal, is_terminal && (no_colour == nullptr || *no_colour == '\0')};
}

std::string level_label(Level level, bool colour) {
    if (!colour) return to_string(level);
    const int code = level == Level::error ? 31 : level == Level::warning ? 35 : 36;
    return fmt::format("\x1b[1;{}m{}\x1b[0m", code, to_string(level));
}

}  // namespace

Console standard_console() {
    return {stream_for(stdout), stream_for(stderr)};
}

std::string render(const Diagnostic& diagnostic, bool colour) {
    const std::string where =
        diagnostic.where.file.empty() ? "rigmill" : printable(to_string(diagnostic.where));
    const std::string repeats =
        diagnostic.count > 1 ? fmt::format(" ({} times)", diagnostic.count) : "";
    std::string text =
        fmt::format("{}: {}: {}{} [{}]\n", where, level_label(diagnostic.level, colour),
                    printable(diagnostic.message), repeats, diagnostic.rule);
    if (!diagnostic.hint.empty())
        text +=
            fmt::format("{}: {}\n", level_label(Level::note, colour), printable(diagnostic.hint));
    return text;
}

}  // namespace rigmill::cli
