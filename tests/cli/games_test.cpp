#include <atomic>

#include "formats/common/textures/load.h"
#include "formats/io.h"
#include "formats/side/cube_config.h"
#include "formats/side/fpe_entity.h"
#include "formats/side/ranges/read.h"
#include "lib/anim/sample.h"
#include "lib/core/memo.h"
#include "lib/core/parallel.h"
#include "lib/core/random.h"
#include "tests/support/test.h"
#include "tests/support/textured_model.h"

namespace rigmill::test {
namespace {

/// Each image of these tests has a width of its own. 0 for none.
int width_of_map(const std::string& model, TextureMap::Role role = TextureMap::Role::diffuse) {
    const Scene scene = load(path_from_utf8(model));
    const TextureMap* map = scene.materials.at(0).map(role);
    Diagnostics ignored;
    return map ? load_texture(scene.textures[map->texture], ignored).value_or(Image()).width : 0;
}

/// A triangle without a tick rate, which moves one unit a tick for 60 ticks.
std::string walker_with_texture(const std::string& name) {
    return replaced_all(triangle_with_texture(name), "\nMesh {", "\nFrame A { Mesh {") +
           "} AnimationSet S { Animation { {A} AnimationKey { 2; 3; 0;3;0,0,0;;, 1;3;1,0,0;;, "
           "60;3;60,0,0;;; } } }";
}

double seconds_of_first_clip(const std::string& model) {
    return seconds_of(load(path_from_utf8(model)).clips.at(0));
}

}  // namespace

TEST_CASE("A batch takes the longest shared end, then the nearest, and never one of equals") {
    const TempFolder folder;
    int width = 0;
    for (const char* image :
         {"far/away/wall/a.png", "m/near/a.png", "m/near/b.png", "far/b.png", "one/c.png",
          "two/c.png", "far/d.dds", "far/d.bmp", "far/\xE8\xA1\xA8.png"})
        folder.write(std::string("game/") + image, png_of_size(++width));
    folder.write("game/one/e.png", png_of_size(10));
    folder.write("game/two/e.png", png_of_size(10));
    folder.write("game/m/a.x", triangle_with_texture("C:/art/WALL/a.tga"));
    folder.write("game/m/f.x", triangle_with_texture("\x95\x5C.png"));
    for (const std::string name : {"b", "c", "d", "e"})
        folder.write("game/m/" + name + ".x", triangle_with_texture(name + ".tga"));

    const RunResult result =
        run({"convert", folder / "game", "--out-dir", folder / "out", "--to", "glb"});
    REQUIRE(result.code == 0);
    std::vector<int> widths;
    for (const std::string name : {"a", "b", "c", "d", "e", "f"})
        widths.push_back(width_of_map(folder / ("out/m/" + name + ".glb")));
    CHECK(widths == std::vector{1, 3, 0, 7, 10, 9});
    CHECK(contains(result.err, "any of 2 different files"));
    CHECK(contains(result.err, "[guessed-texture]"));
    CHECK_FALSE(contains(result.err, "[dropped]"));
}

TEST_CASE("A single file finds a texture by the ends of its path, unless it is confined") {
    const TempFolder folder;
    folder.write("game/bank/Walls/a.dds", png_of_size(2));
    const std::string model =
        folder.write("game/1/2/3/4/5/6/m.x", triangle_with_texture("C:/work/bank/walls/a.tga"));
    CHECK(width_of_map(model) == 2);
    CHECK(contains(run({"info", model, "--confine", folder / "game/1"}).err, "[missing-texture]"));
}

TEST_CASE("A build notices a texture that turns up anywhere in its tree") {
    const TempFolder folder;
    folder.write("in/m/a.x", triangle_with_texture("a.png"));
    const std::string manifest = folder.write(
        "rigmill.json",
        R"({"version": 1, "jobs": [{"inputs": "in/**/*.x", "outputs": "out/{name}.glb"},
            {"inputs": "in/m/a.x", "outputs": "out/own.glb", "options": {"texture": "#0=own.png"}}]})");
    folder.write("own.png", png_of_size(5));
    const auto width_after_build = [&] {
        REQUIRE(run({"build", manifest}).code == 0);
        return width_of_map(folder / "out/a.glb");
    };
    CHECK(width_after_build() == 0);
    CHECK(width_of_map(folder / "out/own.glb") == 5);
    folder.write("in/x/y/a.png", png_of_size(2));
    CHECK(width_after_build() == 2);
    folder.write("in/m/z/a.png", png_of_size(3));
    CHECK(width_after_build() == 3);
}

TEST_CASE("--texture replaces a map without a word about the old one, in any format") {
    const TempFolder folder;
    const std::string model = folder.write("in/m.x", triangle_with_texture("lost.tga"));
    const std::string first = folder.write("art/first.png", png_of_size(2));
    const std::string second = folder.write("art/second.png", png_of_size(3));
    for (const std::string kind : {"glb", "gltf", "x", "obj"}) {
        CAPTURE(kind);
        const std::string once = folder / ("out/once." + kind);
        const std::string twice = folder / ("out/twice." + kind);
        CHECK(run({"convert", model, "-o", once, "--texture", first, "--strict"}).code == 0);
        CHECK(width_of_map(once) == 2);
        CHECK(run({"convert", once, "-o", twice, "--texture", "#0=" + second, "--texture", first})
                  .code == 0);
        CHECK(width_of_map(twice) == 3);
    }
    const auto with = [&](const std::string& flag, const std::string& value) {
        return run({"convert", model, "-o", folder / "a.glb", flag, value});
    };
    CHECK(with("--texture", folder / "none.png").code == 2);
    CHECK(with("--texture", model).code == 1);
    CHECK(contains(with("--texture", "hair=" + first).err, "[unknown-material]"));
    CHECK(contains(with("--skin", "red").err, "--texture FILE"));
}

TEST_CASE("Frame numbers play at 30 a second wherever seconds are counted") {
    const TempFolder folder;
    const std::string model = folder.write("m.x", walker_with_texture("a.png"));
    const auto seconds = [&](std::vector<std::string> arguments, const char* output) {
        arguments.insert(arguments.end(), {model, "-o", folder / output});
        REQUIRE(run(arguments).code == 0);
        return seconds_of_first_clip(folder / output);
    };
    CHECK(seconds({"convert"}, "a.x") == doctest::Approx(60.0 / 4800));
    CHECK(seconds({"convert", "--source-tps", "15"}, "a.glb") == doctest::Approx(4));
    CHECK(seconds({"split", "--range", "a=0-15"}, "a.glb") == doctest::Approx(0.5));
    CHECK(seconds({"split", "--range", "a=0-15", "--fps", "15"}, "a.glb") == doctest::Approx(1));
    CHECK(seconds({"convert"}, "a.glb") == doctest::Approx(2));
    const RunResult diff = run({"diff", model, folder / "a.glb"});
    CHECK(diff.code == 0);
    CHECK(contains(diff.err, "[frame-number-ticks]"));

    folder.write("rigmill.json",
                 R"({"version": 1, "jobs": [{"inputs": "m.x", "outputs": ["b.x", "b.glb"]}]})");
    REQUIRE(run({"build", folder / "rigmill.json"}).code == 0);
    CHECK(seconds_of_first_clip(folder / "b.x") == doctest::Approx(60.0 / 4800));
    CHECK(seconds_of_first_clip(folder / "b.glb") == doctest::Approx(2));
}

TEST_CASE("An entity is its model at its scale, in its own maps, with named clips") {
    const TempFolder folder;
    folder.write("meshbank/Guard.X",
                 replaced_all(walker_with_texture("lost.tga"), "1;1;1;1;;", "1;0;0;1;;"));
    folder.write("entitybank/men/guard_4_D2.dds", png_of_size(2));
    folder.write("entitybank/men/guard_N.dds", png_of_size(3));
    const std::string entity = folder.write(
        "entitybank/men/guard.fpe",
        "; a guard\r\nMODEL\t= meshbank\\guard.x\r\ntextured = guard_4_d2.tga\r\nscale = 50\r\n"
        "effect = bumpbone.fx\r\ntransparency = 4\r\nischaracter = 1\r\nanim2 = 10,40\r\n"
        "anim7 = 0,5\r\nanim86 = 1,2\r\nanim9 = 70,80\r\nanim10 = soon\r\n");
    Diagnostics diagnostics;
    const Scene scene = read_scene(path_from_utf8(entity), diagnostics);
    REQUIRE(scene.clips.size() == 3);
    CHECK(scene.clips[0].name == "walk");
    CHECK(scene.clips[1].name == "anim7");
    CHECK(scene.clips[2].name == "weapon_crouch_reload");
    CHECK(seconds_of(scene.clips[0]) == doctest::Approx(1));
    CHECK(sample(scene.clips[0].tracks.at(0).translation, 0).x == doctest::Approx(5));
    CHECK(scene.materials.at(0).diffuse == Vec4(1));
    CHECK(scene.materials[0].alpha == Material::Alpha::cut_out);
    CHECK(scene.materials[0].alpha_cutoff == doctest::Approx(207 / 255.0));
    CHECK(width_of_map(entity) == 2);
    CHECK(width_of_map(entity, TextureMap::Role::normal) == 3);
    REQUIRE(diagnostics.all().size() == 2);
    CHECK(finding(diagnostics, "bad-setting")->where == Location{entity, 12, 10});
    CHECK(finding(diagnostics, "bad-range")->where.line == 11);

    std::vector<std::string> batch{
        "convert", folder / "entitybank", "--out-dir", folder / "out", "--to", "glb"};
    CHECK(run(batch).code == 1);
    batch.insert(batch.end(), {"--from", "fpe"});
    CHECK(run(batch).code == 0);
    CHECK(width_of_map(folder / "out/men/guard.glb") == 2);
}

TEST_CASE("An entity without a model is refused, with the place") {
    const TempFolder folder;
    const auto refusal = [&](const char* text) {
        return error_of([&] { load(path_from_utf8(folder.write("a.fpe", text))); });
    };
    CHECK(refusal("scale = 100\n").rule == "bad-setting");
    CHECK(refusal("\nmodel = a.fpe\n").where.line == 2);
    CHECK(refusal("model = gone.x\n").rule == "missing-file");
    CHECK(refusal("model = \\\n").rule == "missing-file");
}

TEST_CASE("A Cube script dresses its model, which still comes through byte for byte") {
    for (const std::string kind : {"md2", "md3"}) {
        CAPTURE(kind);
        const TempFolder folder;
        const std::string model = folder / ("tree/up/tris." + kind);
        const std::string made = folder / ("made." + kind);
        REQUIRE(run({"convert", folder.write("m.x", triangle_with_texture("lost.tga")), "-o", made})
                    .code == 0);
        folder.write("tree/up/tris." + kind, read_bytes(path_from_utf8(made)));
        folder.write("tree/leaf green.png", png_of_size(2));
        folder.write("tree/skin.jpg", png_of_size(3));
        const auto script = [&](std::string_view text) {
            folder.write("tree/up/" + kind + ".cfg", replaced_all(text, "mdN", kind));
        };
        script(
            "mdNload tris.mdN\nmdNskin * \"../leaf green.png\" // leaves\nmdlalphatest 85; "
            "mdlcullface 0\n");
        CHECK(width_of_map(model) == 2);
        const Material material = load(path_from_utf8(model)).materials.at(0);
        CHECK(material.two_sided);
        CHECK(material.alpha == Material::Alpha::cut_out);
        CHECK(material.alpha_cutoff == doctest::Approx(0.85));
        CHECK(run({"convert", model, "-o", folder / ("copy." + kind), "--strict"}).code == 0);
        CHECK(read_bytes(folder.path() / ("copy." + kind)) == read_bytes(path_from_utf8(model)));

        script("mdNload other.mdN\nmdNskin * \"../leaf green.png\"\nmdNload tris.mdN\n");
        CHECK(width_of_map(model) == 3);
    }
}

TEST_CASE("A Cube script is a range list") {
    Diagnostics diagnostics;
    const auto list = ranges::read_range_list(
        "mdlscale 100\nmd2anim \"gun idle\" 4 10 25\n// md2anim no 1 2\nmd2anim run x 2\n",
        western_codepage, ranges::PlayerPart::whole, diagnostics);
    REQUIRE(list.ranges.size() == 1);
    CHECK(list.ranges[0].name == "gun idle");
    CHECK(list.ranges[0].first == 4);
    CHECK(list.ranges[0].last == 13);
    CHECK(list.ranges[0].playback_fps == 25);
    REQUIRE(diagnostics.all().size() == 1);
    CHECK(diagnostics.all()[0].where == at_line(4, 13));
}

TEST_CASE("Whatever a game's side file holds, its ranges are in order and its scale is usable") {
    const std::vector<std::string> pieces{"md3anim a ", "md3load ", "anim1 = ", "scale=", "\"",
                                          ";",          "//",       "\n",       "\n",     "7 ",
                                          "3 ",         "-2 ",      ",",        "1e99 ",  "\xFF"};
    std::size_t ranges_seen = 0;
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        Random random(seed);
        std::string text = "model = a.x\nmd3anim b 1 2\n";
        for (int i = 0; i < 40; ++i) text += pieces[random.bits() % pieces.size()];
        Diagnostics diagnostics;
        for (const Range& range : ranges_of(cube::parse_config(text, diagnostics), diagnostics)) {
            CHECK((0 <= range.first && range.first <= range.last));
            ++ranges_seen;
        }
        const float scale = fpe::parse_entity(text, diagnostics).scale;
        CHECK((scale > 0 && scale < 1e6f));
    }
    CHECK(ranges_seen >= 300);
}

TEST_CASE("A memo does work once for all threads, and forgets the oldest when it is full") {
    Memo memo(25'000);
    std::atomic<int> made = 0;
    const auto get = [&](std::uint64_t key) {
        return *memo.get<std::uint64_t>(
            {key},
            [&] {
                ++made;
                return key * key;
            },
            [](std::uint64_t) { return std::size_t{10'000}; });
    };
    parallel_for(
        40, [&](std::size_t i) { get(i % 2); }, 4);
    CHECK(made == 2);
    CHECK(get(0) + get(3) + get(0) == 9);
    CHECK(made == 3);
    CHECK(get(1) == 1);
    CHECK(made == 4);
}

}  // namespace rigmill::test
