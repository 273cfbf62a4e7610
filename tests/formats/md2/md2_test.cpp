#include <algorithm>
#include <bit>
#include <set>

#include <glm/geometric.hpp>

#include "formats/io.h"
#include "formats/md2/clips.h"
#include "formats/md2/document.h"
#include "formats/md2/normals.h"
#include "lib/scene/adjust.h"
#include "lib/scene/faces.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

std::string md2_bytes(const Scene& scene, const WriteOptions& options = {}) {
    Diagnostics ignored;
    return encode_scene(scene, "out.md2", ignored, options)[0].bytes;
}

Scene md2_scene(std::string_view bytes, const ReadOptions& options = {}) {
    Diagnostics ignored;
    return decode_scene(bytes, "nowhere/in.md2", ignored, options);
}

// A square whose bytes do not span 0 to 255, so that rounding it again would change them.
md2::Document square_document() {
    md2::Document document;
    document.skin_width = 8;
    document.skin_height = 4;
    document.skins = {FixedText<64>::of("models/a.pcx"), FixedText<64>::of("models/b.pcx")};
    document.texels = {{0, 0}, {7, 0}, {7, 3}, {0, 3}};
    document.triangles = {{{0, 2, 1}, {0, 2, 1}}, {{0, 3, 2}, {0, 3, 2}}};
    document.gl_commands = {0};
    for (const char* name : {"run1", "run2", "pain101", "pain102"}) {
        const auto lift = static_cast<float>(document.frames.size());
        document.frames.push_back(
            {{0.1f, 0.2f, 0.3f},
             {1, 2, lift},
             FixedText<16>::of(name),
             {{{3, 5, 7}, 5}, {{90, 6, 7}, 5}, {{91, 80, 9}, 5}, {{4, 77, 8}, 5}}});
    }
    return document;
}

Scene grid_scene(Index side) {
    Mesh mesh{.uv_sets = {{}}};
    for (Index i = 0; i < side * side; ++i) {
        mesh.positions.emplace_back(i % side, i / side, i * i % 101);
        mesh.uv_sets[0].values.push_back(Vec2(mesh.positions.back()) / static_cast<float>(side));
        if (i % side + 1 == side || i / side + 1 == side) continue;
        mesh.corners.insert(mesh.corners.end(), {i, i + 1, i + side + 1, i + side});
        mesh.face_sizes.push_back(4);
    }
    return {.nodes = {{.meshes = {0}}}, .meshes = {mesh}};
}

using DrawnTriangle = std::array<std::tuple<int, float, float>, 3>;

void add_drawn(std::multiset<DrawnTriangle>& all, DrawnTriangle triangle) {
    std::rotate(triangle.begin(), std::ranges::min_element(triangle), triangle.end());
    all.insert(triangle);
}

std::multiset<DrawnTriangle> drawn_by_gl_commands(const md2::Document& document) {
    std::multiset<DrawnTriangle> all;
    for (const std::int32_t* word = document.gl_commands.data(); *word != 0;) {
        const int count = *word++;
        const auto corner = [&](int i) {
            return std::tuple(word[3 * i + 2], std::bit_cast<float>(word[3 * i]),
                              std::bit_cast<float>(word[3 * i + 1]));
        };
        for (int i = 0; i + 2 < std::abs(count); ++i) {
            const int turn = count > 0 ? i % 2 : 0;
            add_drawn(all, {corner(count < 0 ? 0 : i + turn), corner(i + 1 - turn), corner(i + 2)});
        }
        word += 3 * std::abs(count);
    }
    return all;
}

std::multiset<DrawnTriangle> drawn_by_triangles(const md2::Document& document) {
    std::multiset<DrawnTriangle> all;
    for (const md2::Triangle& triangle : document.triangles) {
        const auto corner = [&](int i) {
            const Vec2 uv = document.uv_of(document.texels[triangle.texels[i]]);
            return std::tuple(int{triangle.vertices[i]}, uv.x, uv.y);
        };
        add_drawn(all, {corner(0), corner(1), corner(2)});
    }
    return all;
}

std::string runs_of(const std::vector<std::string>& frame_names) {
    std::string text;
    for (const md2::NamedRun& run : md2::runs_from_names(frame_names))
        text += run.name + ':' + std::to_string(run.count) + ' ';
    return text;
}

TEST_CASE("an MD2 is stood up, turned counter-clockwise and given clips") {
    const Scene scene = md2_scene(print(square_document()));
    const Mesh& mesh = scene.meshes.at(0);
    CHECK(gap(mesh.targets.at(2).positions[0], Vec3(1.3f, 4.1f, -3)) < 1e-5f);
    CHECK(mesh.normals.values[0] == Vec3(0, 1, 0));
    CHECK(area_vector(mesh.positions, std::span(mesh.corners).first(3)).y > 0);
    CHECK(mesh.uv_sets[0].values[0] == Vec2(0.0625f, 0.125f));
    REQUIRE(scene.clips.size() == 2);
    CHECK(scene.clips[1].name == "pain1");
    CHECK(positions_at(scene, 1, 0.1) == mesh.targets[3].positions);
    CHECK(seconds_of(md2_scene(print(square_document()), {.whole_timeline = true}).clips.at(0)) ==
          0.3);
}

TEST_CASE("MD2 frame names spell clips") {
    CHECK(runs_of({"pain103", "pain104", "pain201", "pain202"}) == "pain:2 pain2:2 ");
    CHECK(runs_of({"f099", "f100", "f101"}) == "f:3 ");
    CHECK(runs_of({"run1", "run2", "run1", "die2_01"}) == "run:2 run_2:1 die2:1 ");
    CHECK(runs_of({"", "", "key0", "key5", "key10"}) == "frames:2 key:3 ");

    std::vector<std::string> player(198, "stand");
    for (int i = 0; i < 12; ++i) player[54 + i] = "pain" + std::to_string(i + 1);
    for (int i = 0; i < 20; ++i) player[178 + i] = "death" + std::to_string(i + 1);
    CHECK(runs_of(player) ==
          "stand:54 pain1:4 pain2:4 pain3:4 stand_2:112 death1:6 death2:6 death3:8 ");
}

TEST_CASE("the nearest MD2 normal is that of a search of the whole table") {
    const std::span<const Vec3> table = md2::normal_table();
    REQUIRE(table.size() == 162);
    for (std::size_t i = 0; i < table.size(); ++i) CHECK(md2::nearest_normal(table[i]) == i);
    Random random(1);
    for (int i = 0; i < 300; ++i) {
        const Vec3 direction = random_vector(random, -1, 1);
        const Vec3 best =
            std::ranges::max(table, {}, [&](const Vec3& n) { return dot(n, direction); });
        CHECK(table[md2::nearest_normal(direction)] == best);
    }
}

TEST_CASE("an MD2's skin is chosen by name or number, or found beside it") {
    md2::Document document = square_document();
    CHECK(md2_scene(print(document), {.skin = "B"}).textures.at(0).name == "models/b.pcx");
    CHECK(md2_scene(print(document), {.skin = "1"}).textures.at(0).name == "models/b.pcx");
    CHECK(md2::parse(md2_bytes(md2_scene(print(document), {.skin = "c.png"}))).skins.at(0).text() ==
          "c.png");
    CHECK(contains(error_of([&] { md2_scene(print(document), {.skin = "2"}); }).hint,
                   "1 'models/b.pcx'"));

    const TempFolder folder;
    const std::string image = folder.write("Knight2.bmp", "pixels");
    CHECK(load(folder.write("knight.md2", print(document))).textures.at(0).file == image);
    document.skins.clear();
    const Scene scene = load(folder.write("knight.md2", print(document)));
    CHECK(scene.textures.at(0).name == "Knight2.bmp");
    CHECK(md2_bytes(scene) == print(document));
    CHECK(md2::parse(md2_bytes(scene, {.copy_textures = true})).skins.size() == 1);
}

TEST_CASE("an edited MD2 keeps the bytes of what the edit left alone") {
    md2::Document document = square_document();
    document.trailer = "by someone";
    document.offsets = {.skins = 5, .texels = 4, .triangles = 3, .frames = 2, .gl_commands = 1};
    const std::string bytes = print(document);
    Scene scene = md2_scene(bytes);
    CHECK(md2_bytes(scene) == bytes);

    Diagnostics diagnostics;
    const auto written = [&] { return encode_scene(scene, "out.md2", diagnostics); };
    SUBCASE("a new rate goes into a range list") {
        scene.clips[0].ticks_per_second = 25;
        CHECK(written()[0].bytes == bytes);
        CHECK(contains(written().at(1).bytes, "\"run\"\t0\t1\t25"));
    }
    SUBCASE("a renamed clip") {
        scene.clips = {scene.clips[1]};
        scene.clips[0].name = "hurt2";
        const md2::Document cut = md2::parse(written()[0].bytes);
        CHECK(written().size() == 1);
        CHECK(cut.frames.at(1).name.text() == "hurt2_02");
        CHECK(cut.frames[1].translation == document.frames[3].translation);
        CHECK(quake::bytes_of(cut.frames[1].vertices) ==
              quake::bytes_of(document.frames[3].vertices));
    }
    SUBCASE("a new scale and new axes") {
        adjust(scene, {.scale = 3.3f, .axes = parse_axes("-z,y,x")});
        const Scene again = md2_scene(written()[0].bytes);
        CHECK(gap(positions_at(again, 1, 0.1), positions_at(scene, 1, 0.1)) < 1e-4f);
        CHECK(md2::parse(written()[0].bytes).frames[0].vertices[0].position[2] == 7);
    }
    CHECK_FALSE(finding(diagnostics, "quantised"));
}

TEST_CASE("a rig becomes MD2 frames, within the distance that is reported") {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        const Scene rig = random_rig(seed, {.clips = 2, .frames = 6});
        Diagnostics diagnostics;
        const std::vector<OutputFile> files =
            encode_scene(rig, "out.md2", diagnostics, {.fps = 10});
        const Scene baked = md2_scene(files[0].bytes);
        REQUIRE(baked.clips.size() == 2);
        CHECK(baked.clips[1].name == "clip1");
        CHECK(files.at(1).path == "out.ranges.txt");
        CHECK(finding(diagnostics, "baked"));

        float worst = 0;
        for (Index f = 0; f < 6; ++f) {
            const double seconds = f % 3 / 10.0;
            worst = std::max(
                worst, gap(positions_at(baked, f / 3, seconds), positions_at(rig, f / 3, seconds)));
        }
        const auto note = std::ranges::find_if(diagnostics.all(), [](const Diagnostic& d) {
            return d.message.starts_with("positions are rounded");
        });
        REQUIRE(note != diagnostics.all().end());
        const float reported = std::stof(note->message.substr(note->message.find("up to ") + 6));
        CHECK(worst / reported == doctest::Approx(1).epsilon(0.01));
        CHECK(worst < 0.04f);
        CHECK(signed_volume_of(triangles_of(baked)) > 0);
    }
}

TEST_CASE("MD2's GL commands are real strips and fans of the same triangles") {
    const md2::Document grid = md2::parse(md2_bytes(grid_scene(12)));
    CHECK(drawn_by_gl_commands(grid) == drawn_by_triangles(grid));
    CHECK(grid.gl_commands.size() < grid.triangles.size() * 5);
    const md2::Document rig = md2::parse(md2_bytes(random_rig(3)));
    CHECK(drawn_by_gl_commands(rig) == drawn_by_triangles(rig));
}

TEST_CASE("vertices that were copied for UV seams are joined in an MD2, and tags are reported") {
    Scene scene = grid_scene(3);
    scene.meshes.push_back(scene.meshes[0]);
    for (Vec2& uv : scene.meshes[1].uv_sets[0].values) uv += 0.25f;
    scene.nodes.push_back({.name = "tag_head", .meshes = {1}});
    Diagnostics diagnostics;
    const std::string bytes = encode_scene(scene, "out.md2", diagnostics)[0].bytes;
    CHECK(md2::parse(bytes).frames[0].vertices.size() == 9);
    CHECK(md2::parse(bytes).texels.size() == 18);
    CHECK(area_of(triangles_of(md2_scene(bytes))) ==
          doctest::Approx(area_of(triangles_of(scene))).epsilon(0.02));
    REQUIRE(finding(diagnostics, "dropped"));
    CHECK(contains(finding(diagnostics, "dropped")->message, "1 tag"));
}

TEST_CASE("MD2's limits are named") {
    CHECK(contains(error_of([] { md2_bytes(grid_scene(182)); }).message, "limit is 32768"));
    CHECK(error_of([] { md2_bytes({}); }).rule == "format-limit");

    Scene scene = grid_scene(110);
    scene.meshes[0].smoothing_groups.resize(scene.meshes[0].face_sizes.size());
    scene.meshes[0].uv_sets[0].values[0].x = 1000;
    Diagnostics diagnostics;
    CHECK(md2::parse(encode_scene(scene, "out.md2", diagnostics)[0].bytes).skin_width == 32);
    REQUIRE(finding(diagnostics, "dropped"));
    CHECK(contains(finding(diagnostics, "dropped")->message, "hard edges"));
    CHECK(contains(finding(diagnostics, "game-limit")->message, "2048"));

    scene = grid_scene(2);
    scene.meshes[0].uv_sets[0].values[0].x = 1e6;
    CHECK(contains(error_of([&] { md2_bytes(scene); }).message, "texture coordinate"));
}

TEST_CASE("what an MD2 gets wrong is repaired with a warning") {
    md2::Document document = square_document();
    document.triangles.push_back({{0, 1, 9}, {0, 0, 0}});
    document.triangles[0].texels[0] = 9;
    document.frames[0].vertices[0].normal = 200;
    document.skin_width = 0;
    Diagnostics diagnostics;
    const Scene scene = decode_scene(print(document), "nowhere/in.md2", diagnostics);
    CHECK(scene.meshes[0].face_sizes.size() == 2);
    CHECK(scene.meshes[0].normals.values[0].y > 0.99f);
    CHECK(std::ranges::count(diagnostics.all(), "bad-index", &Diagnostic::rule) == 3);
    CHECK(finding(diagnostics, "bad-header"));
    CHECK(md2_bytes(scene) == print(document));

    document.frames[1].scale.x = INFINITY;
    CHECK(error_of([&] { md2_scene(print(document)); }).rule == "not-finite");
}

TEST_CASE("every prefix of an MD2 is refused, as is each lying header field") {
    const std::string bytes = print(square_document());
    for (std::size_t size = 0; size < bytes.size(); ++size) {
        const std::vector<char> prefix(bytes.data(), bytes.data() + size);
        CHECK_THROWS_AS(md2_scene({prefix.data(), size}), Error);
    }
    for (const std::size_t field : {0, 1, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}) {
        for (const char top : {'\x7F', '\x80'}) {
            std::string lying = bytes;
            lying[field * 4 + 3] = top;
            CHECK_THROWS_AS(md2_scene(lying), Error);
        }
    }
}

TEST_CASE("real MD2 files come through byte for byte, also when retimed" * needs_corpus()) {
    const std::vector<Path> files = corpus_files({"md2"});
    REQUIRE(!files.empty());
    for (const Path& file : files) {
        CAPTURE(file);
        const Scene scene = load(file);
        CHECK_FALSE(scene.textures.at(0).file.empty());
        CHECK(md2_bytes(scene) == read_bytes(file));
        CHECK(md2_bytes(load(file, {.ticks_per_second = 24})) == read_bytes(file));
    }
    CHECK(load(corpus_path("md2/sydney/sydney.md2")).clips.size() == 20);
    CHECK(load(corpus_path("md2/faerie/faerie.md2")).clips.at(4).name == "pain2");
}

TEST_CASE("Assimp agrees on real MD2 files and on ours" * needs_assimp_and_corpus()) {
    const TempFolder folder;
    std::vector<Path> files = corpus_files({"md2"});
    files.emplace_back(folder.write("rig.md2", md2_bytes(random_rig(1))));
    for (const Path& file : files) {
        CAPTURE(file);
        const Triangles ours = triangles_of(load(file));
        const Triangles theirs = AssimpModel(file).triangles_at_rest();
        CHECK(set_gap(corners_of(ours), corners_of(theirs)) < 1e-3f);
        CHECK(signed_volume_of(ours) == doctest::Approx(signed_volume_of(theirs)).epsilon(1e-3));
    }
}

}  // namespace
}  // namespace rigmill::test
