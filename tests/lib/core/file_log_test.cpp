#include "lib/core/file_log.h"

#include <algorithm>

#include "lib/core/files.h"
#include "lib/core/folders.h"
#include "lib/core/parallel.h"
#include "tests/support/test.h"

namespace rigmill::test::file_log {
namespace {

TEST_CASE("a log has what was read, found and missed, from every thread of its work") {
    const TempFolder folder;
    const std::vector<std::string> names{folder.write("a", "1"), folder.write("b", "2")};
    folder.write("Art/Skin.png", "3");
    FileLog log;
    {
        const FileLog::Scope scope(&log);
        CHECK(find_ignoring_case(folder.path(), "art\\SKIN.png"));
        CHECK(!find_ignoring_case(folder.path(), "eye.png"));
        parallel_for(
            2, [&](std::size_t i) { const FileContents file(path_from_utf8(names[i])); }, 2);
        const FileLog::Scope no_input(nullptr);
        CHECK(!find_file(folder.path() / "unlogged"));
    }
    REQUIRE(log.files().size() == 3);
    CHECK(log.files()[0].path.filename() == "Skin.png");
    CHECK(std::ranges::count(log.files(), true, &FileLog::File::was_read) == 2);
    CHECK(std::ranges::count(log.searches(), "eye.png", &Search::wanted) == 1);
    CHECK(std::ranges::count(log.searches(), "unlogged", &Search::wanted) == 0);
    CHECK(FileLog::current() == nullptr);
}

TEST_CASE("a search answered from a shared listing is still logged for whoever asked") {
    const TempFolder folder;
    FolderListings shared;
    for (int job = 0; job < 2; ++job) {
        FileLog log;
        const FileLog::Scope scope(&log);
        CHECK(!shared.file(folder.path(), "skin.png"));
        CHECK(log.searches().size() == 1);
    }
}

}  // namespace
}  // namespace rigmill::test::file_log
