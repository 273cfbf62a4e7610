#include <string>
#include <vector>

#include "cli/run.h"

int main(int argc, char** argv) {
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    return rigmill::cli::run(arguments, rigmill::cli::standard_console());
}
