#include <csignal>

#ifndef _WIN32
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#endif

#include "tests/formats/x/texts.h"
#include "tests/support/rigs.h"

namespace rigmill::test::safe_outputs {
namespace {

struct ModelInFolder {
    TempFolder folder;
    std::string original = x_texts::moving_triangle("9");
    std::string file = folder.write("model.x", original);

    RunResult convert_in_place() const {
        return run({"convert", file, "--encoding", "bin", "-o", file});
    }
    auto file_count() const {
        return std::distance(std::filesystem::directory_iterator(folder.path()), {});
    }
};

TEST_CASE_FIXTURE(ModelInFolder, "an output that is the input replaces it") {
    REQUIRE(convert_in_place().code == 0);
    CHECK(load(file).source.encoding == "bin");
    CHECK(positions_at(load(file), 0, 0.1) == positions_at(x_texts::decode(original), 0, 0.1));
    CHECK(file_count() == 1);
}

#ifndef _WIN32

/// Returns the status of a child process that calls `on_overflow` after 100 bytes of a file.
int status_with_small_disk(const std::function<int()>& work, void (*on_overflow)(int)) {
    const pid_t child = fork();
    REQUIRE(child >= 0);
    if (child == 0) {
        const rlimit small{100, 100};
        std::signal(SIGXFSZ, on_overflow);
        setrlimit(RLIMIT_FSIZE, &small);
        _exit(work());
    }
    int status = 0;
    waitpid(child, &status, 0);
    return status;
}

TEST_CASE_FIXTURE(ModelInFolder, "a full disk leaves the old file, and nothing else") {
    const int status = status_with_small_disk([&] { return convert_in_place().code; }, SIG_IGN);
    CHECK(WEXITSTATUS(status) == 2);
    CHECK(read_bytes(file) == original);
    CHECK(file_count() == 1);
}

TEST_CASE_FIXTURE(ModelInFolder, "a kill in mid-write leaves the old file") {
    const int status = status_with_small_disk([&] { return convert_in_place().code; },
                                              [](int) { std::raise(SIGKILL); });
    CHECK(WTERMSIG(status) == SIGKILL);
    CHECK(read_bytes(file) == original);
    CHECK(convert_in_place().code == 0);
}

#endif

}  // namespace
}  // namespace rigmill::test::safe_outputs
