#include "formats/io.h"
#include "formats/syntax/images/images.h"
#include "lib/render/direct3d.h"
#include "tests/formats/syntax/gif/stb_decoder.h"
#include "tests/lib/render/scenes.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

struct PreviewFolder : TempFolder {
    explicit PreviewFolder(const Scene& scene = random_rig(2, {.clips = 3})) {
        Diagnostics ignored;
        write_scene(scene, path_from_utf8(input), ignored);
    }

    RunResult preview(std::string_view output, std::vector<std::string> flags) const {
        flags.insert(flags.begin(), {"preview", input, "-o", *this / output, "--backend", "cpu"});
        return run(flags);
    }

    std::string bytes(std::string_view output, std::vector<std::string> flags) const {
        flags.insert(flags.end(), {"--size", "40x30"});
        const RunResult result = preview(output, flags);
        REQUIRE_MESSAGE(result.code == 0, result.err);
        return read_bytes(path() / output);
    }

    Image png(const std::vector<std::string>& flags) const {
        return decode_image(bytes("out.png", flags));
    }

    std::string input = *this / "model.glb";
};

}  // namespace

TEST_CASE("a sheet of many clips comes in pages") {
    const TempFolder folder;
    Diagnostics ignored;
    write_scene(random_rig(1, {.bones = 1, .clips = 33, .frames = 1}), folder.path() / "a.glb",
                ignored);
    const auto draw = [&](std::vector<std::string> flags) {
        flags.insert(flags.begin(), {"preview", folder / "a.glb", "--strict", "--size", "8x8", "-o",
                                     folder / "a.png"});
        return run(flags);
    };
    const RunResult first = draw({});
    CHECK(first.code == 0);
    CHECK(contains(first.out, "32 clips"));
    CHECK(contains(first.err, "--page"));

    CHECK(draw({"--page", "2"}).err.empty());
    const std::string last_page = read_bytes(folder.path() / "a.png");
    draw({"--clip", "#32"});
    CHECK(read_bytes(folder.path() / "a.png") == last_page);
    CHECK(draw({"--page", "3"}).code == 2);
    CHECK(draw({"--page", "1", "--time", "0"}).code == 2);
}

TEST_CASE("preview draws a sheet of all clips or of one, or with --time one frame") {
    const PreviewFolder folder;
    const Image row = folder.png({"--clip", "clip1"});
    CHECK(row.width == 6 * 40);
    CHECK(folder.png({}).height == 3 * row.height);

    const Image frame = folder.png({"--time", "0.2"});
    CHECK(frame.width == 40);
    CHECK(frame.height == 30);
    CHECK(frame == folder.png({"--time", "0.2", "--clip", "#0"}));
    CHECK(frame != folder.png({"--time", "0.2", "--clip", "#1"}));
    CHECK(frame != folder.png({"--time", "0.5"}));
    CHECK(folder.png({"--rest"}).width == 40);
}

TEST_CASE("preview writes a GIF of a clip, or of a moment from all sides") {
    const PreviewFolder folder;
    const DecodedGif clip = decode_gif(folder.bytes("out.gif", {"--clip", "clip2"}));
    REQUIRE(clip.frames.size() == 17);
    CHECK(share_differing(clip.frames[0], folder.png({"--clip", "clip2", "--time", "0"})) == 0);
    CHECK(decode_gif(folder.bytes("out.gif", {"--rest"})).frames.size() == 48);
}

TEST_CASE("preview takes a texture, a view, a zoom and a background") {
    Scene scene = textured_square();
    scene.textures[0].embedded = encode_png(quartered({red, green, blue, white}));
    const PreviewFolder folder(scene);
    const Image front = folder.png({"--view", "front", "--background", "#102030"});
    CHECK(front.at(0, 0) == Rgba{0x10, 0x20, 0x30, 255});
    CHECK(front.at(13, 8) == red);
    CHECK(folder.png({"--view", "front", "--axes", "y,-x,z"}).at(13, 8) == blue);
    CHECK(folder.png({"--view", "0,0", "--zoom", "2"}).at(0, 0) == red);
    CHECK(share_not({}, folder.png({"--view", "back", "--background", "transparent"})) == 0);
    CHECK(colour_gap(folder.png({"--view", "-180,0", "--back-faces"}).at(20, 15),
                     render::warning_colour) < 10);
}

TEST_CASE("preview names the flag that makes no sense, and writes nothing") {
    const PreviewFolder folder;
    const std::vector<std::string> mistakes[] = {
        {"--size", "640"},       {"--size", "0x10"},         {"--size", "1.5x10"},
        {"--size", "99999x1"},   {"--view", "sideways"},     {"--view", "0,91"},
        {"--background", "#12"}, {"--background", "purple"}, {"--rest", "--time", "1"},
        {"--actions", "a.act"}};
    for (const auto& flags : mistakes) {
        const RunResult result = folder.preview("out.png", flags);
        CHECK(result.code == 2);
        CHECK(contains(result.err, flags[0]));
    }
    CHECK(folder.preview("out.jpg", {}).code == 2);
    CHECK(contains(folder.preview("out.png", {"--clip", "clip9"}).err, "clip0"));
    CHECK(contains(folder.preview("out.png", {"--max-elements", "9000"}).err, "--max-elements"));
    CHECK(contains(folder.preview("out.png", {"--time", "9", "--size", "8x8", "--strict"}).err,
                   "[time-past-end]"));
    CHECK(!exists(folder.path() / "out.png"));
}

TEST_CASE("without Direct3D, preview says how to get a picture" *
          doctest::skip(render::has_direct3d)) {
    const PreviewFolder folder;
    CHECK(contains(run({"preview", folder.input}).err, "-o OUT.png"));
    CHECK(contains(run({"preview", folder.input, "-o", folder / "a.png", "--backend", "d3d9"}).err,
                   "--backend cpu"));
}

}  // namespace rigmill::test
