#include "tests/support/test.h"

#include <algorithm>
#include <cstdio>
#include <limits>

#include <glm/geometric.hpp>

#include "cli/frame/run.h"
#include "formats/io.h"

namespace rigmill::test {
namespace {

/// Unlike std::max, this lets no NaN pass for small.
float worse(float a, float b) {
    return std::isnan(b) ? std::numeric_limits<float>::infinity() : std::max(a, b);
}

std::string shell_word(const std::string& word) {
    std::string quoted = "'";
    for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
    return quoted + "' ";
}

}  // namespace

float gap(const Vec3& a, const Vec3& b) {
    return worse(0, glm::distance(a, b));
}

float gap(const Mat4& a, const Mat4& b) {
    float largest = 0;
    for (int i = 0; i < 16; ++i)
        largest = worse(largest, std::abs(a[i / 4][i % 4] - b[i / 4][i % 4]));
    return largest;
}

float gap(const std::vector<Vec3>& a, const std::vector<Vec3>& b) {
    if (a.size() != b.size()) return std::numeric_limits<float>::infinity();
    float largest = 0;
    for (std::size_t i = 0; i < a.size(); ++i) largest = worse(largest, gap(a[i], b[i]));
    return largest;
}

bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

std::string repeated(std::string_view text, std::size_t count) {
    std::string all;
    for (std::size_t i = 0; i < count; ++i) all += text;
    return all;
}

std::string replaced_all(std::string_view text, std::string_view part, std::string_view with) {
    std::string result;
    for (std::size_t at = 0; (at = text.find(part)) != text.npos;
         text.remove_prefix(at + part.size()))
        result.append(text.substr(0, at)).append(with);
    return result.append(text);
}

Diagnostic error_of(const std::function<void()>& work) {
    try {
        work();
    } catch (const Error& error) {
        return error.diagnostic();
    }
    FAIL("no Error was thrown");
    return {};
}

const Diagnostic* finding(const Diagnostics& diagnostics, std::string_view rule) {
    const auto found = std::ranges::find(diagnostics.all(), rule, &Diagnostic::rule);
    return found == diagnostics.all().end() ? nullptr : &*found;
}

Scene load(const Path& path, const ReadOptions& options) {
    Diagnostics ignored;
    return read_scene(path, ignored, options);
}

Scene round_trip(const Scene& scene, std::string_view file_name, const WriteOptions& options) {
    const TempFolder folder;
    const Path path = folder.path() / path_from_utf8(file_name);
    Diagnostics ignored;
    write_scene(scene, path, ignored, options);
    return load(path);
}

RunResult run(const std::vector<std::string>& arguments, const std::string& standard_input) {
    RunResult result;
    const cli::Console console{{[&](std::string_view text) { result.out += text; }},
                               {[&](std::string_view text) { result.err += text; }},
                               [&](const Limits&) { return standard_input; }};
    result.code = cli::run(arguments, console);
    return result;
}

bool has_shell() {
#ifdef _WIN32
    return false;
#else
    return true;
#endif
}

RunResult run_program(const std::vector<std::string>& arguments) {
    std::string command;
    for (const std::string& argument : arguments) command += shell_word(argument);
    std::FILE* pipe = popen((command + "2>&1").c_str(), "r");
    REQUIRE(pipe != nullptr);

    RunResult result;
    char block[4096];
    while (const std::size_t size = std::fread(block, 1, sizeof(block), pipe))
        result.out.append(block, size);
    const int status = pclose(pipe);
    result.code = status > 0xFF ? status >> 8 : status;
    return result;
}

}  // namespace rigmill::test
