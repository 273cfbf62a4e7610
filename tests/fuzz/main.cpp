// One libFuzzer program for all parsers; scripts/fuzz drives it. RIGMILL_FUZZ_TARGET names the
// target, and RIGMILL_FUZZ_FOLDER a folder for it to write in.
// `rigmill_fuzz --seeds SAMPLES CORPUS OUTPUT` writes the starting inputs.

#include <cstdlib>

#include <fmt/core.h>

#include "lib/core/diagnostic.h"
#include "tests/fuzz/fuzz.h"

namespace {

std::function<void(std::string_view)> run_target;

}  // namespace

// NOLINTBEGIN(readability-identifier-naming,readability-non-const-parameter): libFuzzer's own.
extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
    const std::vector<std::string> arguments(*argv + 1, *argv + *argc);
    if (arguments.size() == 4 && arguments[0] == "--seeds") {
        rigmill::fuzz::write_seeds(arguments[1], arguments[2], arguments[3]);
        std::exit(0);
    }
    const char* name = std::getenv("RIGMILL_FUZZ_TARGET");
    const char* folder = std::getenv("RIGMILL_FUZZ_FOLDER");
    if (name && folder) {
        for (const auto& target : rigmill::fuzz::all_targets(folder))
            if (target.name == name) run_target = target.run;
    }
    if (run_target) return 0;
    fmt::print(stderr,
               "RIGMILL_FUZZ_TARGET must name a target, and RIGMILL_FUZZ_FOLDER a folder\n");
    std::exit(2);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        run_target({reinterpret_cast<const char*>(data), size});
    } catch (const rigmill::Error&) {
        // A refusal is a right answer.
    }
    return 0;
}
// NOLINTEND(readability-identifier-naming,readability-non-const-parameter)
