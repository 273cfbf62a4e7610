#include <string>
#include <vector>

#include "cli/frame/heap.h"
#include "cli/frame/run.h"
#include "lib/core/paths.h"

#ifdef _WIN32

// Windows shells leave wildcards to the program. This asks the C runtime to expand them.
extern "C" {
int _dowildcard = -1;
}

// Only the wide arguments can hold every file name.
int wmain(int argc, wchar_t** argv) {
    std::vector<std::string> arguments;
    for (int i = 1; i < argc; ++i) arguments.push_back(rigmill::path_to_utf8(argv[i]));
    return rigmill::cli::run(arguments, rigmill::cli::standard_console());
}

#else

int main(int argc, char** argv) {
    rigmill::cli::tune_heap();
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    return rigmill::cli::run(arguments, rigmill::cli::standard_console());
}

#endif
