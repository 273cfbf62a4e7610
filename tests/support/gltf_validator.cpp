#include "tests/support/gltf_validator.h"

#include "tests/support/test.h"

namespace rigmill::test {
namespace {

Path validator_package() {
    return project_path("build/node/node_modules/gltf-validator");
}

}  // namespace

bool has_validator() {
    return has_shell() && std::filesystem::exists(validator_package());
}

void check_with_validator(const Path& folder, std::size_t file_count) {
    const RunResult result =
        run_program({"node", path_to_utf8(project_path("tests/programs/validate_gltf.js")),
                     path_to_utf8(validator_package()), path_to_utf8(folder)});
    CHECK(result.out == std::to_string(file_count) + " files, 0 errors\n");
    CHECK(result.code == 0);
}

}  // namespace rigmill::test
