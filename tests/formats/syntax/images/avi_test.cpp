#include "formats/syntax/images/avi.h"

#include "tests/support/films.h"
#include "tests/support/test.h"

namespace rigmill::test {

TEST_CASE("an AVI is refused if it is compressed, empty, cut short or vast") {
    const Diagnostic packed =
        error_of([] { decode_avi(avi_file({.codec = "cvid", .frames = {"x"}})); });
    CHECK(contains(packed.message, "'cvid'"));
    CHECK(contains(packed.hint, "images"));
    CHECK(packed.where.offset);
    CHECK(error_of([] { decode_avi(avi_file({})); }).rule == "bad-film");
    CHECK(error_of([] { decode_avi(avi_file({.bits = 4, .frames = {"x"}})); }).rule == "bad-film");
    CHECK(error_of([] { decode_avi(avi_file({.frames = {"abc"}})); }).rule == "truncated");
    CHECK(error_of([] {
              decode_avi(avi_file({1 << 30, 1 << 30, 24, "DIB ", "", {"x"}}));
          }).rule == "limit");

    const std::string whole = avi_file({.frames = {"abc.def."}});
    for (std::size_t size = 0; size < whole.size(); ++size)
        CHECK_THROWS_AS(decode_avi(whole.substr(0, size)), Error);
}

TEST_CASE("an AVI's frames are blue first, bottom up and padded, and an empty one repeats") {
    const Film film = decode_avi(avi_file({.frames = {"abc.def.", "", "ghijkl"}}));
    CHECK(film.fps == 25);
    REQUIRE(film.frames.size() == 3);
    CHECK(film.frames[0].pixels == std::vector<Rgba>{{'f', 'e', 'd', 255}, {'c', 'b', 'a', 255}});
    CHECK(film.frames[1] == film.frames[0]);
    CHECK(film.frames[2].at(0, 0) == Rgba{'l', 'k', 'j', 255});
}

TEST_CASE("an AVI may have a palette, 16 bits, alpha, or its top row first") {
    const auto top_left = [](std::uint16_t bits, const std::string& frame) {
        return decode_avi(avi_file({1, -2, bits, "DIB ", "abc.def.", {frame}})).frames[0].at(0, 0);
    };
    CHECK(top_left(8, "\1.......") == Rgba{'f', 'e', 'd', 255});
    CHECK(top_left(16, "\x1F\x7C......") == Rgba{255, 0, 255, 255});
    CHECK(top_left(32, "abcdefgh") == Rgba{'c', 'b', 'a', 'd'});
    CHECK(top_left(32, std::string("abc\0efg\0", 8)) == Rgba{'c', 'b', 'a', 255});
}

}  // namespace rigmill::test
