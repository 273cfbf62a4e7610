#include "formats/common/textures/load.h"
#include "formats/io.h"
#include "formats/syntax/images/images.h"
#include "lib/anim/uv_motion.h"
#include "tests/lib/render/scenes.h"
#include "tests/support/conversions.h"
#include "tests/support/films.h"
#include "tests/support/gltf_validator.h"
#include "tests/support/stage.h"
#include "tests/support/test.h"
#include "tests/support/textured_model.h"

namespace rigmill::test::moving_textures {
namespace {

/// A square with a quartered texture, and three frames of one colour each.
struct Studio : TempFolder {
    Studio() {
        Scene scene = textured_square({.name = "screen", .unlit = true});
        scene.textures[0] = {"card.png", "", encode_png(quartered({red, green, blue, white}))};
        Diagnostics diagnostics;
        write_scene(scene, path() / "in.glb", diagnostics);
        write_scene(scene, path() / "in.x", diagnostics);
        write("f1.png", encode_png(Image(4, 4, red)));
        write("f2.png", encode_png(Image(4, 4, green)));
        write("f10.png", encode_png(Image(4, 4, blue)));
    }

    RunResult uv(const std::string& in, const std::string& out,
                 std::vector<std::string> flags) const {
        flags.insert(flags.begin(), {"uv", *this / in});
        flags.insert(flags.end(), {"-o", *this / out});
        return run(flags);
    }

    /// What the preview shows in the top left quarter at each of those times.
    std::vector<Rgba> colours(const std::string& file, const std::vector<double>& seconds) const {
        Diagnostics diagnostics;
        const render::Model model = render::prepare_model(
            load(*this / file),
            [&](const Texture& texture) { return load_texture(texture, diagnostics).value(); });
        std::vector<Rgba> seen;
        seen.reserve(seconds.size());
        for (const double time : seconds)
            seen.push_back(
                draw_still(*render::make_cpu_backend(), model, 0, time, front_view()).at(10, 10));
        return seen;
    }
};

}  // namespace

TEST_CASE("uv refuses flags that make no motion") {
    const Studio studio;
    for (const std::vector<std::string>& flags :
         std::vector<std::vector<std::string>>{{},
                                               {"--scroll", "1"},
                                               {"--scroll", "0,0"},
                                               {"--spin", "0"},
                                               {"--spin", "1", "--scroll", "1,1"},
                                               {"--spin", "9", "--grid", "2x2"},
                                               {"--frames", studio / "f1.png"},
                                               {"--frames", studio / "f1.png", "--grid", "2x"},
                                               {"--frames", studio / "none*.png"}})
        CHECK(studio.uv("in.glb", "out.glb", flags).code == 2);
}

TEST_CASE("uv refuses what cannot move, and says what there is") {
    const Studio studio;
    const RunResult unknown = studio.uv("in.x", "out.x", {"--spin", "9", "--material", "lava"});
    CHECK(unknown.code == 1);
    CHECK(contains(unknown.err, "'screen'"));
    studio.write("bare.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    CHECK(contains(studio.uv("bare.obj", "out.x", {"--spin", "9"}).err, "[nothing-to-move]"));
    CHECK(contains(run({"uv", path_to_utf8(project_path("samples/robot/robot.x")), "--spin", "90",
                        "--copies", "-o", studio / "out.x"})
                       .err,
                   "is skinned"));
    REQUIRE(studio.uv("in.x", "book.x", {"--frames", studio / "f*.png"}).code == 0);
    CHECK(contains(studio.uv("book.x", "out.x", {"--spin", "9"}).err, "moves already"));
}

TEST_CASE("each motion shows the same in glTF and .X, as keys and as copies") {
    const Studio studio;
    struct Case {
        std::vector<std::string> flags;
        std::vector<Rgba> colours;
    };
    const Case cases[] = {{{"--scroll", "2,0"}, {red, green, red}},
                          {{"--spin", "360"}, {red, blue, white}},
                          {{"--frames", studio / "f1.png", studio / "f10.png", studio / "f2.png"},
                           {red, green, blue}}};
    int number = 0;
    for (const Case& one : cases) {
        for (const char* way : {"--quiet", "--copies"}) {
            std::vector<std::string> flags = one.flags;
            flags.insert(flags.end(), {"--fps", "4", way});
            const std::string name = std::to_string(++number);
            INFO(flags[0], " ", way);
            REQUIRE(studio.uv("in.glb", name + ".glb", flags).code == 0);
            REQUIRE(studio.uv("in.x", name + ".x", flags).code == 0);
            CHECK(studio.colours(name + ".glb", {0, 0.25, 0.5}) == one.colours);
            CHECK(studio.colours(name + ".x", {0, 0.25, 0.5}) == one.colours);
            const RunResult diff = run({"diff", studio / (name + ".glb"), studio / (name + ".x")});
            CHECK_MESSAGE(diff.code == 0, diff.out);
        }
    }
    if (has_validator()) check_with_validator(studio.path(), 7);
}

TEST_CASE("diff finds another speed of a texture across formats, with the time") {
    const Studio studio;
    studio.uv("in.x", "a.glb", {"--scroll", "0,2"});
    studio.uv("in.x", "b.x", {"--scroll", "0,-2"});
    const RunResult diff = run({"diff", studio / "a.glb", studio / "b.x"});
    CHECK(diff.code == 1);
    CHECK(contains(diff.out, "'screen' are 2 of their width apart at 0.500 s"));
}

TEST_CASE("a film plays at its own rate, and an atlas row by row") {
    const Studio studio;
    const std::string film = studio.write(
        "film.avi",
        avi_file({.frames = {std::string("\0\0\xFF.\0\0\xFF.", 8), std::string(8, '\xFF')}}));
    REQUIRE(studio.uv("in.glb", "a.glb", {"--frames", film}).code == 0);
    CHECK(studio.colours("a.glb", {0.039, 0.04, 0.079, 0.08}) ==
          std::vector{red, white, white, red});
    const std::string atlas =
        studio.write("atlas.png", encode_png(quartered({red, green, blue, white})));
    REQUIRE(studio.uv("in.glb", "b.glb", {"--frames", atlas, "--grid", "2x2"}).code == 0);
    CHECK(studio.colours("b.glb", {0, 0.1, 0.2, 0.3}) == std::vector{red, green, blue, white});
}

TEST_CASE("a UvAnimation names a material that had no name, and reads back in binary") {
    const Studio studio;
    studio.write("plain.x", triangle_with_texture("card.png"));
    REQUIRE(studio.uv("plain.x", "a.x", {"--scroll", "0,-2", "--name", "flow"}).code == 0);
    const std::string text = read_bytes(studio / "a.x");
    CHECK(contains(text, "template UvAnimation"));
    CHECK_FALSE(contains(text, "AnimationSet"));
    const Scene scene = round_trip(load(studio / "a.x"), "b.x", {.encoding = XEncoding::bin});
    REQUIRE(scene.clips.size() == 1);
    CHECK(scene.clips[0].name == "flow");
    CHECK(seconds_of(scene.clips[0]) == 0.5);
    CHECK(uv_motions(scene, scene.clips[0]).at(0).keys.back().value == UvPlacement{{0, -1}});

    const Converted dangling = read_as("x", replaced_all(text, "\"diffuse\"", "\"normal\""));
    CHECK(dangling.says("with a map 'normal'"));
    CHECK(dangling.scene.clips.empty());
}

TEST_CASE("in .X, a map that steps and glides at once joins the clip of its name") {
    Scene scene = stage();
    scene.clips[0].property_tracks[1] = {
        {AnimatedProperty::Kind::uv_scale, 0}, {{0, Vec2(1)}, {4800, Vec2(2)}}, true};
    const Scene copy = round_trip(scene, "a.x");
    REQUIRE(copy.clips.size() == 1);
    CHECK(copy.clips[0].tracks.size() == 2);
    const UvMotion motion = uv_motions(copy, copy.clips[0]).at(0);
    CHECK(motion.at(0.99 * copy.clips[0].ticks_per_second).scale == Vec2(1));
    CHECK(motion.at(copy.clips[0].ticks_per_second) == UvPlacement{{0, -2}, 0, Vec2(2)});
}

TEST_CASE("an MD3 gets a shader for each steady motion, and one frame") {
    const Studio studio;
    const auto shader = [&](const std::vector<std::string>& flags) {
        REQUIRE(studio.uv("in.x", "models/tv/tv.md3", flags).code == 0);
        CHECK(load(studio / "models/tv/tv.md3").clips.empty());
        return read_bytes(studio / "models/tv/tv.shader");
    };
    const std::string flips = shader({"--frames", studio / "f*.png", "--fps", "5"});
    CHECK(flips.starts_with("models/tv/tv_moving1_1\n{"));
    CHECK(contains(flips,
                   "animMap 5 models/tv/tv_moving1_1.tga models/tv/tv_moving1_2.tga "
                   "models/tv/tv_moving1_3.tga\n"));
    CHECK(share_not(blue, decode_image(read_bytes(studio / "models/tv/tv_moving1_3.tga"))) == 0);
    CHECK(contains(shader({"--scroll", "0,-2"}),
                   "map models/tv/tv_moving1.tga\n\t\ttcMod scroll 0 -2\n"));
    CHECK(contains(shader({"--spin", "-45"}), "tcMod rotate -45\n\t\trgbGen"));
    CHECK(contains(read_bytes(studio / "models/tv/tv_default.skin"), "models/tv/tv_moving1.tga"));

    Scene uneven = stage();
    uneven.clips[0].property_tracks[0].values = {{0, Vec2(0)}, {100, Vec2(1)}, {9600, Vec2(2)}};
    CHECK(written_as("md3", uneven).says("steady pace"));
}

TEST_CASE("the book's waterfall scrolls in 15 copies, and flips through its film" *
          needs_corpus()) {
    const TempFolder folder;
    const std::string water = path_to_utf8(shared_path("book/water/water.x"));
    REQUIRE(run({"uv", water, "--scroll", "0,-2", "--copies", "-o", folder / "a.glb"}).code == 0);
    CHECK(load(folder / "a.glb").meshes.size() == 15 * load(water).meshes.size());
    const std::string film = path_to_utf8(shared_path("book/water/waterfall.avi"));
    REQUIRE(run({"uv", water, "--frames", film, "-o", folder / "b.x"}).code == 0);
    const Scene scene = load(folder / "b.x");
    CHECK(seconds_of(scene.clips.at(0)) == doctest::Approx(10.0 / 30).epsilon(1e-3));
    CHECK(uv_motions(scene, scene.clips[0]).at(0).keys.size() == 11);
}

}  // namespace rigmill::test::moving_textures
