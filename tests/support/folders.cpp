#include "tests/support/folders.h"

#include <algorithm>
#include <cstdlib>
#include <random>

#include "lib/core/files.h"

namespace rigmill::test {

namespace fs = std::filesystem;

Path project_path(std::string_view relative) {
    return fs::absolute(path_from_utf8(RIGMILL_SOURCE_DIR)) / path_from_utf8(relative);
}

Path shared_path(std::string_view relative) {
    const char* chosen = std::getenv("RIGMILL_SHARED");
    const Path folder = chosen != nullptr ? fs::absolute(chosen) : project_path("../shared");
    return (folder / path_from_utf8(relative)).lexically_normal();
}

Path corpus_path(std::string_view relative) {
    return shared_path("corpus") / path_from_utf8(relative);
}

bool has_corpus() {
    return fs::is_directory(shared_path("corpus"));
}

std::vector<Path> corpus_files(std::initializer_list<std::string_view> extensions) {
    std::vector<Path> files;
    for (const auto& entry : fs::recursive_directory_iterator(shared_path("corpus")))
        if (entry.is_regular_file() && std::ranges::count(extensions, extension_of(entry)) > 0)
            files.push_back(entry.path());
    std::ranges::sort(files);
    return files;
}

std::string read_bytes(const Path& path) {
    return std::string(FileContents(path).bytes());
}

TempFolder::TempFolder() {
    std::random_device random;
    do {
        path_ = fs::temp_directory_path() / ("rigmill-test-" + std::to_string(random()));
    } while (!fs::create_directory(path_));
}

TempFolder::~TempFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

std::string TempFolder::operator/(std::string_view name) const {
    return path_to_utf8(path_ / path_from_utf8(name));
}

std::string TempFolder::write(std::string_view name, std::string_view bytes) const {
    write_file(path_ / path_from_utf8(name), std::string(bytes));
    return *this / name;
}

}  // namespace rigmill::test
