// Hostile inputs and unlucky runs, and the traps of other tools that no format's own tests cover.
#include <algorithm>
#include <csignal>

#ifndef _WIN32
#include <sys/resource.h>
#endif

#include "formats/images/images.h"
#include "formats/x/syntax/mszip.h"
#include "lib/anim/pose.h"
#include "tests/formats/x/texts.h"
#include "tests/support/rigs.h"

namespace rigmill::test::robustness {
namespace {

using x_texts::header;

std::string repeated(std::string_view text, std::size_t count) {
    std::string all;
    for (std::size_t i = 0; i < count; ++i) all += text;
    return all;
}

/// A triangle that moves from tick 0 to `last_tick`, at 30 ticks a second.
std::string moving_triangle(const std::string& last_tick) {
    return header + "AnimTicksPerSecond { 30; } Frame F { " + x_texts::triangle + "} }" +
           "AnimationSet S { Animation A { {F} AnimationKey { 2; 2; 0;3;0,0,0;;, " + last_tick +
           ";3;9,0,0;;; } } }";
}

Diagnostic refusal_of(std::string_view file, const Limits& limits) {
    Diagnostics ignored;
    return error_of([&] { decode_scene(file, "test.x", ignored, {.limits = limits}); });
}

TEST_CASE("matrix keys with a negative scale stay mirrored, between keys and as components") {
    const TempFolder folder;
    const std::string input =
        folder.write("in.x", header + "Frame F { " + x_texts::triangle +
                                 "} } AnimationSet S { Animation { {F} AnimationKey { 4; 2;"
                                 "0;16;-1,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,0,1;;,"
                                 "4800;16;-3,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,0,1;;; } } }");
    REQUIRE(run({"convert", input, "-o", folder / "out.glb"}).code == 0);
    for (const std::string& file : {input, folder / "out.glb"}) {
        const std::vector<Vec3> halfway = positions_at(load(file), 0, 0.5);
        CHECK(gap(std::ranges::min(halfway, {}, [](const Vec3& v) { return v.x; }), {-2, 0, -1}) <
              1e-5f);
    }
}

TEST_CASE("a range without a key gets its poses, and one that yields nothing is refused") {
    const TempFolder folder;
    const std::string input = folder.write("in.x", moving_triangle("9"));
    const auto split = [&](const char* range) {
        return run({"split", input, "--fps", "30", "--range", range, "-o", folder / "out.x"});
    };
    const RunResult beyond = split("Late=20-30");
    CHECK(beyond.code == 1);
    CHECK(contains(beyond.err, "'Late'"));
    CHECK_FALSE(std::filesystem::exists(folder / "out.x"));

    REQUIRE(split("Between=3-5").code == 0);
    const Scene cut = load(folder / "out.x");
    CHECK(pose_at(cut, cut.clips.at(0), 0).world[0][3].x == doctest::Approx(3));
}

TEST_CASE("a decompression bomb is refused unopened") {
    const std::string bomb = x::compress("xof 0303tzip0032" + repeated("a{}", 100'000));
    CHECK(contains(refusal_of(bomb, {.max_bytes = 1'000'000}).message, "hundredfold"));
}

TEST_CASE("a JPEG whose Huffman table would overrun stb's is refused") {
    const std::string table = std::string("\xFF\xC4\0\x13\0", 5) + std::string(16, '\xFF');
    CHECK(contains(error_of([&] { decode_image("\xFF\xD8" + table); }).message, "256 codes"));
}

TEST_CASE("what a small file multiplies counts against the limits") {
    CHECK(contains(refusal_of(header + repeated("a{}", 1000), {.max_bytes = 10'000}).message,
                   "the tree of objects"));
    CHECK(contains(refusal_of(moving_triangle("9") + repeated("AnimationSet { {A} }", 100),
                              {.max_elements = 1000})
                       .message,
                   "references repeat"));

    const Scene endless = x_texts::decode(moving_triangle("15000000"));
    Diagnostics ignored;
    for (const char* output : {"out.md2", "out.md3"})
        CHECK(error_of([&] { encode_scene(endless, output, ignored); }).rule == "limit");

    const Scene crowd =
        x_texts::decode(header + x_texts::triangle + "}" + repeated("Frame { {Tri} }", 1000));
    const WriteOptions tight{.limits = {.max_elements = 1000}};
    for (const char* output : {"out.iwf", "out.obj", "out.3ds", "out.md3"})
        CHECK(error_of([&] { encode_scene(crowd, output, ignored, tight); }).rule == "limit");
}

TEST_CASE("an output that is the input is replaced whole or not at all") {
    const TempFolder folder;
    const std::string original = moving_triangle("9");
    const std::string file = folder.write("model.x", original);
#ifndef _WIN32
    // A limit on the size of files fails a write half-way, as a full disk does.
    rlimit usual{};
    getrlimit(RLIMIT_FSIZE, &usual);
    const rlimit small{100, usual.rlim_max};
    const auto handler = std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &small);
    const RunResult full = run({"convert", file, "--encoding", "bin", "-o", file});
    setrlimit(RLIMIT_FSIZE, &usual);
    std::signal(SIGXFSZ, handler);
    CHECK(full.code == 2);
    CHECK(contains(full.err, "cannot write"));
    CHECK(read_bytes(file) == original);
    CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1);
#endif
    REQUIRE(run({"convert", file, "--encoding", "bin", "-o", file}).code == 0);
    CHECK(load(file).source.encoding == "bin");
    CHECK(positions_at(load(file), 0, 0.1) == positions_at(x_texts::decode(original), 0, 0.1));
}

}  // namespace
}  // namespace rigmill::test::robustness
