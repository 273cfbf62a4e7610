#include <cmath>

#include "formats/io.h"
#include "lib/scene/adjust.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

Scene read_obj_dialect(std::string_view text, Diagnostics& diagnostics) {
    return decode_scene(text, "nowhere/in.obj", diagnostics);
}

Scene read_obj_dialect(std::string_view text) {
    Diagnostics diagnostics;
    Scene scene = read_obj_dialect(text, diagnostics);
    CHECK_FALSE(diagnostics.has_warnings());
    return scene;
}

std::string as_obj_text(const Scene& scene) {
    Diagnostics ignored;
    return encode_scene(scene, "nowhere/out.obj", ignored).front().bytes;
}

const std::string three_vertices = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";

}  // namespace

TEST_CASE("a mesh far from the origin keeps its digits, by an offset of its node") {
    const std::string survey =
        "v 700001.125 6100200.031 12.5\nv 700001.225 6100200.031 12.5\nv 700001.225 6100200.131 "
        "12.5\n";
    Scene scene =
        read_obj_dialect("o near\n" + three_vertices + "f 1 2 3\no far\n" + survey + "f 4 5 6\n");
    CHECK(to_matrix(scene.nodes.at(0).rest) == Mat4(1));
    const double y =
        double{to_matrix(scene.nodes.at(1).rest)[3].y} + scene.meshes.at(1).positions.at(2).y;
    CHECK(std::abs(y - 6100200.131) < 1e-6);
    CHECK(contains(as_obj_text(scene), survey));
    CHECK(contains(as_obj_text(round_trip(scene, "a.glb")), survey));
    CHECK(contains(as_obj_text(read_obj_dialect(survey)), survey));
    adjust(scene, {.scale = 2});
    CHECK(contains(as_obj_text(scene), "v 1400002.45 12200400.262 25.0\n"));
    CHECK(contains(as_obj_text(scene), "v 2.0 0.0 0.0\n"));

    const Scene wide = read_obj_dialect("v -50000.1 0 0\nv 50000.1 0 0\nv 0 90000 0\nf 1 2 3\n");
    CHECK(to_matrix(wide.nodes.at(0).rest) == Mat4(1));
}

TEST_CASE("ZBrush's comments paint the vertices before them") {
    const std::string paint = "#MRGB ffff0000ff00ff00\n#MRGB 00000033\n";
    const std::vector<Vec4> colours{{1, 0, 0, 1}, {0, 1, 0, 1}, {0, 0, 0.2f, 1}};
    Scene scene = read_obj_dialect(three_vertices + paint + "f 1 2 3\n");
    CHECK(scene.meshes.at(0).colours.values == colours);
    CHECK(contains(as_obj_text(scene), "v 0.0 1.0 0.0\n" + paint));
    adjust(scene, {.scale = 2});
    CHECK(read_obj_dialect(as_obj_text(scene)).meshes.at(0).colours.values == colours);

    const Scene two =
        read_obj_dialect(three_vertices + "f 1 2 3\no b\n" + three_vertices + paint + "f 4 5 6\n");
    CHECK(two.meshes.at(1).colours.values == colours);

    for (const auto& [rule, digits] :
         {std::pair{"wrong-count", "ffff0000"}, {"bad-number", "ffff0000ffff00zzffff0000"}}) {
        Diagnostics diagnostics;
        read_obj_dialect(three_vertices + "#MRGB " + digits + "\nf 1 2 3\n", diagnostics);
        CHECK(finding(diagnostics, rule));
    }
}

TEST_CASE("a statement goes on over empty lines, unless another starts there") {
    const Scene plain = read_obj_dialect(three_vertices + "f 1 2 3\n");
    for (const char* text : {"v 0 0 \\\n\n \n0\nv 1 0 0\nv 0 1 0\nf 1 \\\r\r\n2 \\\n\n -1\n",
                             "v 0 0 0 \\\n\nv 1 0 0\nv 0 1 0 \\\n\nf 1 2 3\n"})
        CHECK(read_obj_dialect(text).meshes == plain.meshes);

    // Large files are parsed in stretches of a mebibyte, and one must not end within a statement.
    const std::string padding =
        '#' + std::string((1 << 20) - three_vertices.size() - 5, ' ') + '\n';
    CHECK(read_obj_dialect(three_vertices + padding + "f 1 2 \\\n\n\n3\n").meshes == plain.meshes);
}

}  // namespace rigmill::test
