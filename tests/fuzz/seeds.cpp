
#include <fmt/core.h>

#include "formats/io.h"
#include "lib/core/bytes.h"
#include "lib/core/text.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/rigs.h"

namespace rigmill::fuzz {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t largest_seed = 32'000;

class Seeds {
public:
    explicit Seeds(Path folder) : folder_(std::move(folder)) {}

    void add(const std::string& target, const std::vector<std::string>& files) {
        write_file(folder_ / target / fmt::format("seed-{}", count_++),
                   join(files, file_separator));
    }

private:
    Path folder_;
    int count_ = 0;
};

// The main file, and then the side files but for range lists.
std::vector<std::string> encoded(const Scene& scene, const Path& name,
                                 const WriteOptions& options = {}) {
    Diagnostics diagnostics;
    std::vector<std::string> files;
    for (OutputFile& file : encode_scene(scene, name, diagnostics, options))
        if (extension_of(file.path) != "txt") files.push_back(std::move(file.bytes));
    return files;
}

Scene with_steps_and_events(Scene rig) {
    rig.cameras = {{.node = 0}};
    for (Clip& clip : rig.clips) {
        const AnimatedProperty lens{AnimatedProperty::Kind::field_of_view, 0};
        clip.property_tracks = {{lens, {{0, Vec2(1, 0)}, {160, Vec2(2, 0)}}, true}};
        clip.events = {{80, "step", {{"sample", "a.wav"}}}};
        if (!clip.tracks.empty())
            clip.tracks[0] = {.node = clip.tracks[0].node,
                              .scale = {{0, Vec3(1)}, {159, Vec3(1)}, {160, Vec3(2)}},
                              .stepped = {.scale = true}};
    }
    return rig;
}

void add_rig(Seeds& seeds, const Scene& rig) {
    seeds.add("x-txt", encoded(rig, "m.x"));
    for (const int bits : {32, 64})
        seeds.add("x-bin", encoded(rig, "m.x", {.encoding = XEncoding::bin, .float_bits = bits}));
    for (const XEncoding encoding : {XEncoding::tzip, XEncoding::bzip})
        seeds.add("x-zip", encoded(rig, "m.x", {.encoding = encoding}));
    for (const std::string format : {"md2", "md3", "ms3d", "3ds", "obj", "iwf", "gltf"})
        seeds.add(format, encoded(rig, "m." + format));
    seeds.add("gltf", encoded(rig, "m.glb"));
    seeds.add("gltf", encoded(with_steps_and_events(rig), "m.glb"));

    const std::string part = encoded(rig, "m.md3").front();
    std::string rows = "sex f\n";
    for (int row = 0; row < 25; ++row) rows += fmt::format("{} 2 {} 15\n", row % 3, row % 2);
    seeds.add("md3", {part, rows, "body,skin.tga\ntag_torso,\n", part, part});
    seeds.add("ranges", {rows});
}

std::string words(std::initializer_list<std::uint32_t> values) {
    ByteWriter writer;
    writer.write_array(values);
    return writer.finish();
}

void add_images(Seeds& seeds) {
    const auto padded = [](std::string bytes, std::size_t size) {
        bytes.resize(size);
        return bytes;
    };
    const std::string dds = padded("DDS " + words({124, 0x1007, 5, 6}), 76) + words({32});
    for (const std::string& format :
         {words({4}) + "DXT1", words({4}) + "DXT3", words({4}) + "DXT5",
          words({0x41, 0, 32, 0xFF0000, 0xFF00, 0xFF, 0xFF000000}), words({0x20000, 0, 8, 0xFF})})
        seeds.add("dds", {padded(dds + format, 128) + std::string(128, 'U')});

    for (const auto& [bits, planes] : {std::pair{8U, 1U}, {8, 3}, {8, 4}, {4, 1}, {1, 4}}) {
        const std::string header =
            padded(words({0x01050A | bits << 24, 0, 0x30003}), 64) + words({planes << 8 | 4 << 16});
        seeds.add("pcx", {padded(header, 128) + "\xC4\1" + std::string(60, 2) + '\f' +
                          std::string(768, 'U')});
    }
}

void add_texts(Seeds& seeds) {
    for (const char* list :
         {"Walk=1-20 loop\n21..30 Run @24\n\"Jump up\" 1.5s 2s\n", "name,start,end\nA,1,2\nB,9,3\n",
          "<Animations Framerate='25'><Animation Name='A &amp; B' StartFrame='3' EndFrame='9'/>"
          "<SplitTask><Name>C</Name><StartTime>1</StartTime><EndTime>2</EndTime></SplitTask>",
          "clipAnimations:\n  - name: A\n    firstFrame: 0\n    lastFrame: 7.5\n    loopTime: 1\n"})
        seeds.add("ranges", {list});
    for (const char* list : {"Hero, frames 0-9\n1 a 0-4, b 5-9\n2 c 1,5-2,5 s\n",
                             "#;name;start (s);length\n1;a;1,5;2\n", "[a]\nstart=1\nend=2\n",
                             R"({"fps":25,"clips":[{"name":"a","frames":[0,4]},["b",5,9]]})"})
        seeds.add("ranges", {list});
    seeds.add("ms3d",
              {"Frames: 2\nFrame: 1\nMeshes: 1\n\"m\" 0 0\n3\n0 0 0 0 0 0 0\n0 1 0 0 1 0 0\n"
               "0 0 1 0 0 1 -1\n1\n0 0 1\n1\n0 0 1 2 0 0 0 1\nMaterials: 1\n\"s\"\n0 0 0 1\n"
               "1 1 1 1\n0 0 0 1\n0 0 0 1\n9\n1\n\"a.png\"\n\"\"\nBones: 1\n\"b\"\n\"\"\n"
               "0 1 0 0 0 0 0\n1\n2 0 0 1\n1\n2 0 1 0\nGroupComments: 0\n"});
    seeds.add("obj", {"v 5000000.1 0 0\nv 5000000.2 0 0\nv 5000000.1 1 0\n"
                      "#MRGB ffff0000ff00ff00ff0000ff\nf 1 \\\n\n2 3\n"});
    seeds.add("x-txt",
              {"xof 0303txt 0032\n/* a */ Frame A { Mesh { 1; 0;0;0;, 1;1;1;; 1; 1;0;; } }\n"
               "Frame B { {A} } AnimationSet { Animation { Frame C { {B} }\n"
               "AnimationKey { 2; 1; 0;3;0,0,0,0;;; } } }\n"});
    for (const char* target : {"cube", "ranges"})
        seeds.add(target, {"md3load tris.md3 // a\nmd3skin * \"../a b.jpg\"; mdlcullface "
                           "0\nmdlalphatest 85\nmd3anim \"gun idle\" 0 4 10\n"});
    seeds.add("fpe", {";a\r\nmodel = m.x\r\ntextured\t= a\\b_D2.tga\neffect = bump.fx\nscale = "
                      "80\ntransparency = 4\nischaracter = 1\nanim1 = 0,4\nanim56 = 9,2\n",
                      "xof 0303txt 0032\nFrame A { Mesh { 3; 0;0;0;,0;1;0;,1;0;0;; 1; 3;0,1,2;; } "
                      "}\nAnimationSet { Animation { {A} AnimationKey { 2; 2; 0;3;0,0,0;;, "
                      "9;3;1,0,0;;; } } }\n"});
    seeds.add("json", {R"({"a": [-1.5e3, true, null, "\u00e9\ud83d\ude00\n",], /* */ "b": {}})"});
    seeds.add("obj", {"mtllib m.mtl\nv 0 0 0 1 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 1\nvn 0 0 1\n"
                      "o a\ng b\ns 1\nusemtl c\nf 1/1/1 2//1 -2/1 \\\n4\nl 1 2 3\np 4\n",
                      "newmtl c\nKd 1 0 0\nd 0.5\nmap_Kd -s 1 2 -o 0 1 -clamp on a b.png\n"});
}

std::string target_for(const Path& file, std::string_view bytes) {
    std::string extension = extension_of(file);
    if (extension == "x") {
        if (bytes.find("zip") == 9) return "x-zip";
        return bytes.find("bin") == 8 ? "x-bin" : "x-txt";
    }
    if (extension == "png" || extension == "jpg" || extension == "bmp" || extension == "tga")
        return "stb";
    if (extension == "txt" || extension == "cfg") return "ranges";
    for (const char* known :
         {"md2", "md3", "ms3d", "3ds", "obj", "mdl", "iwf", "act", "cbd", "json"})
        if (extension == known) return extension;
    return {};
}

// An MDL may keep its textures and sequences in files of their own.
std::vector<std::string> with_companions(const Path& file, std::string bytes) {
    std::vector<std::string> files{std::move(bytes)};
    for (const char* suffix : {"T.mdl", "01.mdl"}) {
        const Path companion = file.parent_path() / file.stem() += suffix;
        if (fs::exists(companion)) files.emplace_back(FileContents(companion).bytes());
    }
    return files;
}

void add_small_files(Seeds& seeds, const Path& folder) {
    if (!fs::is_directory(folder)) return;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
        if (!entry.is_regular_file() || entry.file_size() > largest_seed) continue;
        const std::string bytes(FileContents(entry.path()).bytes());
        if (const std::string target = target_for(entry.path(), bytes); !target.empty())
            seeds.add(target, with_companions(entry.path(), bytes));
    }
}

}  // namespace

void write_seeds(const Path& samples, const Path& corpus, const Path& output) {
    Seeds seeds(output);
    Scene rig = test::random_rig(1, {.bones = 2, .clips = 2, .frames = 3});
    add_rig(seeds, rig);

    Diagnostics diagnostics;
    add_rig(seeds, decode_scene(encoded(rig, "m.md2").front(), "m.md2", diagnostics));  // Morphs.

    rig =
        test::random_rig(2, {.bones = 2, .frames = 2, .matrix_keys = true, .mirrored_bones = true});
    rig.cameras.push_back({.name = "camera", .node = 0});
    rig.lights.push_back({.name = "light", .node = 1, .kind = Light::Kind::spot});
    add_rig(seeds, rig);

    add_images(seeds);
    add_texts(seeds);
    for (const Target& target : all_targets({}))
        for (const std::string& seed : target.seeds) seeds.add(target.name, {seed});
    fs::create_directories(output / "mdl");  // We write none, so its seeds are all the corpus's.
    add_small_files(seeds, samples);
    add_small_files(seeds, corpus);
}

}  // namespace rigmill::fuzz
