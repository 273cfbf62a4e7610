// A name is data: in no output may it end a string, start a line or drive a terminal.
#include "formats/io.h"
#include "formats/syntax/json/reader.h"
#include "lib/core/text.h"
#include "lib/scene/statistics.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test::awkward_names {
namespace {

const std::string awkward = "\"'{}[];#=,% \x1B[31m\xC2\x9B\r\nf 1 2 3\n::error::x\n[General]\\";

void check_is_plain(const std::string& text) {
    for (const char* part : {"\x1B", "\r", "\nf 1 2 3\n::", "\n::error::x"})
        CHECK_FALSE(contains(text, part));
}

struct AwkwardModel {
    AwkwardModel() {
        scene.materials[0].maps = {
            {.texture = append(scene.textures, {"skin" + awkward + "a.png"})}};
        for (Node& node : scene.nodes) node.name += awkward;
        for (Material& material : scene.materials) material.name += awkward;
        for (Bone& bone : scene.meshes[0].bones) bone.name += awkward;
        for (Track& track : scene.clips[0].tracks) track.node_name += awkward;
        scene.meshes[0].name += awkward;
        scene.clips[0].name += awkward;
        write("m.glb");
    }

    std::vector<OutputFile> write(const std::string& name) const {
        Diagnostics ignored;
        std::vector<OutputFile> files = encode_scene(scene, folder / name, ignored);
        write_files(files);
        return files;
    }

    Scene scene = random_rig(1, {.bones = 3, .clips = 2, .frames = 4});
    TempFolder folder;
    std::string model = folder / "m.glb";
};

TEST_CASE_FIXTURE(AwkwardModel, "awkward names add nothing to a written model") {
    for (const std::string name : {"out.x", "out.obj", "out.gltf", "out.md3"}) {
        CAPTURE(name);
        for (const OutputFile& file : write(name))
            if (const std::string kind = extension_of(file.path); kind != "md3" && kind != "bin")
                check_is_plain(file.bytes);
        const Scene again = load(folder / name);
        CHECK(statistics_of(again).triangles == statistics_of(scene).triangles);
        CHECK(again.textures.size() == 1);
    }
    CHECK(load(folder / "out.gltf").clips.at(0).name == scene.clips[0].name);
    CHECK(gap(positions_at(load(folder / "out.x"), 0, 0.1), positions_at(scene, 0, 0.1)) < 1e-4f);
}

TEST_CASE_FIXTURE(AwkwardModel, "awkward names stay text on a terminal and in JSON") {
    write("m.md2");
    const std::vector<std::vector<std::string>> commands{
        {"info", model},
        {"info", model, "--json"},
        {"diff", model, folder / "m.md2"},
        {"diff", model, folder / "m.md2", "--json"},
        {"pose", model, "--clip", "none", "--time", "0", "-o", folder / "out.x"},
        {"reduce", model, "--tolerance", "1%", "-o", folder / "out.x"}};
    for (const std::vector<std::string>& command : commands) {
        INFO(join(command, " "));
        const RunResult result = run(command);
        const std::string text = result.out + result.err;
        CHECK(contains(text, "[31m"));
        CHECK_FALSE(contains(text, "\xC2\x9B"));
        check_is_plain(text);
        if (result.out.starts_with('{')) CHECK_NOTHROW(json::parse(result.out));
    }
}

TEST_CASE_FIXTURE(AwkwardModel, "a clip that no INI file can name gets no action") {
    scene.clips[1].name = "[a]; 'b' = {c}";
    write("m.glb");
    const RunResult result = run({"act", "init", model, "-o", folder / "m.act"});
    CHECK(contains(result.err, "gets no action"));
    CHECK(contains(read_bytes(folder / "m.act"), "ActionCount = 1\r\n"));
    CHECK(contains(run({"lint", folder / "m.act"}).out, "no findings"));
}

}  // namespace
}  // namespace rigmill::test::awkward_names
