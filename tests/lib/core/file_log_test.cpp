#include "lib/core/file_log.h"

#include <algorithm>

#include "lib/core/files.h"
#include "lib/core/folders.h"
#include "lib/core/parallel.h"
#include "lib/core/shared_while_held.h"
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

TEST_CASE("while listings are shared, a folder is read once by any path, and told of new files") {
    const TempFolder folder;
    for (const char* name : {"Knight2.bmp", "knight3.pcx", "knave.pcx", "sub/knight4.pcx"})
        folder.write(name, "");
    const auto skins = [](const Path& in) {
        return FolderListings().names_matching(in, "KNIGHT?.*");
    };
    const std::vector<std::string> at_first{"Knight2.bmp", "knight3.pcx"};
    {
        const auto shared = SharedWhileHeld<SharedListings>::hold();
        CHECK(skins(folder.path()) == at_first);
        folder.write("knight5.pcx", "");
        CHECK(skins(folder.path() / "sub" / "..") == at_first);
        CHECK(skins(folder.path() / "sub") == std::vector<std::string>{"knight4.pcx"});

        shared->add_written_file(path_from_utf8(folder.write("New/knight6.pcx", "")));
        for (int time = 0; time < 2; ++time)
            shared->add_written_file(path_from_utf8(folder.write("sub/knight7.pcx", "")));
        CHECK(FolderListings().entry(folder.path(), "new") == folder.path() / "New");
        CHECK(skins(folder.path() / "sub") ==
              std::vector<std::string>{"knight4.pcx", "knight7.pcx"});
    }
    CHECK(skins(folder.path()).size() == 3);
}

}  // namespace
}  // namespace rigmill::test::file_log
