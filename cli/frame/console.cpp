#include "cli/frame/console.h"

#ifdef _WIN32
#include <windows.h>

#include <fcntl.h>
#include <io.h>
#else
#include <unistd.h>
#endif

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include <fmt/core.h>

#include "lib/core/encoding.h"

namespace rigmill::cli {
namespace {

bool colour_is_wanted() {
    const char* no_colour = std::getenv("NO_COLOR");
    return no_colour == nullptr || *no_colour == '\0';
}

Stream byte_stream(std::FILE* file, bool is_terminal) {
    const auto write = [file](std::string_view text) {
        const bool written = std::fwrite(text.data(), 1, text.size(), file) == text.size();
        if ((!written || std::fflush(file) != 0) && file == stdout)
            throw Error("cannot-write", {}, "cannot write to standard output", "",
                        Fault::file_system);
    };
    return {write, is_terminal, is_terminal && colour_is_wanted()};
}

#ifdef _WIN32

// A console takes UTF-16, whatever its code page. Files and pipes get the same bytes as elsewhere.
Stream stream_for(std::FILE* file) {
    HANDLE console = GetStdHandle(file == stdout ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
    DWORD mode = 0;
    if (GetConsoleMode(console, &mode) == 0) {
        _setmode(_fileno(file), _O_BINARY);
        return byte_stream(file, false);
    }
    const auto write = [console](std::string_view text) {
        for (std::size_t end = 0; !text.empty(); text.remove_prefix(end)) {
            end = std::min(text.find('\n'), text.size() - 1) + 1;  // Old consoles take 64 kB.
            const std::u16string line = utf8_to_utf16(text.substr(0, end));
            DWORD written = 0;
            WriteConsoleW(console, line.data(), static_cast<DWORD>(line.size()), &written, nullptr);
        }
    };
    // Consoles before Windows 10 refuse this mode, and would print the escape codes.
    return {write, true,
            colour_is_wanted() &&
                SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0};
}

#else

Stream stream_for(std::FILE* file) {
    return byte_stream(file, isatty(fileno(file)) != 0);
}

#endif

std::string read_standard_input(const Limits& limits) {
#ifdef _WIN32
    _setmode(_fileno(stdin), _O_BINARY);
#endif
    std::string bytes;
    std::string block(1 << 16, '\0');
    while (const std::size_t size = std::fread(block.data(), 1, block.size(), stdin)) {
        bytes.append(block, 0, size);
        limits.check_bytes(bytes.size(), "standard input");
    }
    if (std::ferror(stdin) != 0)
        throw Error("cannot-read", {}, "cannot read standard input", "", Fault::file_system);
    return bytes;
}

std::string level_label(Level level, bool colour) {
    if (!colour) return to_string(level);
    const int code = level == Level::error ? 31 : level == Level::warning ? 35 : 36;
    return fmt::format("\x1b[1;{}m{}\x1b[0m", code, to_string(level));
}

}  // namespace

Console standard_console() {
    return {stream_for(stdout), stream_for(stderr), read_standard_input};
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
