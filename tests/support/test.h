#pragma once

#include <functional>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include <doctest/doctest.h>

#include "formats/options.h"
#include "lib/core/diagnostic.h"
#include "lib/scene/scene.h"
#include "tests/support/folders.h"

// What nearly every test needs.
namespace rigmill::test {

/// TEST_CASE("..." * needs_corpus()) is reported as skipped where there is no corpus.
inline doctest::skip needs_corpus() {
    return doctest::skip(!has_corpus());
}

/// CI runs such a test with scripts/test, but not again under Wine and the sanitizers.
inline doctest::test_suite takes_long() {
    return {"long"};
}

/// The distance between vectors, and the largest difference between the elements of matrices.
float gap(const Vec3& a, const Vec3& b);
float gap(const Mat4& a, const Mat4& b);

/// The largest gap between corresponding points; infinite if their numbers differ.
float gap(const std::vector<Vec3>& a, const std::vector<Vec3>& b);

bool contains(std::string_view text, std::string_view part);
std::string repeated(std::string_view text, std::size_t count);
std::string replaced_all(std::string_view text, std::string_view part, std::string_view with);

/// What `work` throws. The test fails if it throws no Error.
Diagnostic error_of(const std::function<void()>& work);

/// The first finding of that rule, or null.
const Diagnostic* finding(const Diagnostics& diagnostics, std::string_view rule);

/// Reads a model and ignores the warnings.
Scene load(const Path& path, const ReadOptions& options = {});

/// Writes the scene in the format of `file_name` and reads it again, with its side files.
Scene round_trip(const Scene& scene, std::string_view file_name, const WriteOptions& options = {});

struct RunResult {
    int code = 0;
    std::string out;
    std::string err;
};

/// Runs a rigmill command line in this process.
RunResult run(const std::vector<std::string>& arguments, const std::string& standard_input = {});

/// Whether there is a POSIX shell, which run_program needs.
bool has_shell();

/// Runs another program through the shell. Its standard error joins `out`.
RunResult run_program(const std::vector<std::string>& arguments);

}  // namespace rigmill::test
