// A large text is mapped, and its long runs of values are read on all cores.
#include <fmt/core.h>

#include "formats/io.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

constexpr int cloud_points = 3000;

/// Long enough for threads, with vertex i on line i + 4. Its last is spelt as `last`.
std::string point_cloud(std::size_t padding, std::string_view last = "1;2;3;") {
    std::string text = fmt::format("xof 0303txt 0032\nFrame Cloud {{ Mesh {{\n{};\n", cloud_points);
    for (int i = 0; i + 1 < cloud_points; ++i) text += fmt::format("{}.5;-0.{:06};7;,\n", i, i);
    text += fmt::format("{};\n1; 3;0,1,2;; }} }}\n", last);
    text += "AnimationSet Go { Animation { {Cloud} AnimationKey { 2; 1; 0;3;4,5,6;;; } } }\n";
    return text.append(padding, ' ');
}

Scene read_cloud(const std::string& text, const ReadOptions& options = {}) {
    Diagnostics ignored;
    return decode_scene(text, "cloud.x", ignored, options);
}

}  // namespace

TEST_CASE("a large text .X file reads as a small one does") {
    for (const char* last : {"1;2;3;", "1e0;+2;3.;", "1;2; // a comment\n3;"}) {
        const Scene large = read_cloud(point_cloud(1 << 20, last));
        CHECK(large.meshes[0].positions == read_cloud(point_cloud(0, last)).meshes[0].positions);
        CHECK(large.meshes[0].positions[1234] == Vec3(1234.5f, -0.001234f, -7));
        CHECK(large.meshes[0].positions.back() == Vec3(1, 2, -3));
    }
}

TEST_CASE("a mistake in a large text .X file has its line") {
    const Diagnostic error = error_of([] { read_cloud(point_cloud(1 << 20, "1;two;3;")); });
    CHECK(error.where.line == cloud_points + 3);
}

TEST_CASE("a scene that is only inspected is whole, without its document") {
    const std::string text = point_cloud(0);
    const Scene inspected = read_cloud(text, {.only_to_inspect = true});
    CHECK(inspected.source.document == nullptr);
    CHECK(inspected.meshes[0].positions == read_cloud(text).meshes[0].positions);
    CHECK(inspected.clips[0].tracks[0].translation[0].value == Vec3(4, 5, -6));
}

TEST_CASE("a file so large that it is mapped can be edited in place") {
    const TempFolder folder;
    const std::string file = folder.write("cloud.x", point_cloud(8 << 20));
    REQUIRE(run({"convert", file, "--scale", "2", "-o", file}).code == 0);
    CHECK(load(file).meshes[0].positions.back() == Vec3(2, 4, -6));
}

TEST_CASE("tracks that are filled side by side are repaired, and warned of in order") {
    constexpr int count = 25'000;
    std::string text = "xof 0303txt 0032\nAnimTicksPerSecond { 30; } AnimationSet Go {\n";
    for (const std::string node : {"backwards", "sound", "infinite"}) {
        text += fmt::format("Animation {{ {{{}}} AnimationKey {{ 2; {};", node, count);
        for (int i = 0; i < count; ++i)
            text += fmt::format("{};3;{},{},0;;,", node == "backwards" ? count - 1 - i : i, i,
                                node == "infinite" && i == 7 ? "1e99" : "5");
        text += "} }\n";
    }
    Diagnostics diagnostics;
    const Scene scene = decode_scene(text + "}", "keys.x", diagnostics, {});
    const std::vector<Track>& tracks = scene.clips.at(0).tracks;
    CHECK(tracks.at(0).translation.at(0).value == Vec3(count - 1, 5, 0));
    CHECK(tracks.at(1).translation.at(7).value == Vec3(7, 5, 0));
    CHECK(tracks.at(2).translation.at(7).value == Vec3(7, 0, 0));
    REQUIRE(diagnostics.all().size() == 2);
    CHECK(diagnostics.all()[0].rule == "unsorted-keys");
    CHECK(diagnostics.all()[1].where.line == 5);
}

}  // namespace rigmill::test
