#include <array>
#include <cstdlib>
#include <fstream>

#include <fmt/core.h>

#include "cli/lint/lint.h"
#include "cli/lint/reports.h"
#include "formats/io.h"
#include "formats/side/cube_config.h"
#include "formats/side/ranges/read.h"
#include "formats/syntax/images/images.h"
#include "formats/syntax/json/reader.h"
#include "lib/anim/deform.h"
#include "lib/anim/split.h"
#include "lib/core/checksum.h"
#include "tests/fuzz/fuzz.h"

namespace rigmill::fuzz {
namespace {

[[noreturn]] void fail(std::string_view what, const Error& error) {
    fmt::print(stderr, "FAULT: {}: {}: {}\n", what, to_string(error.diagnostic().where),
               error.what());
    std::abort();
}

Scene read_valid(std::string_view bytes, const Path& path, const ReadOptions& options) {
    try {
        Diagnostics diagnostics;
        return decode_scene(bytes, path, diagnostics, options);
    } catch (const Error& error) {
        if (error.diagnostic().rule == "invalid-scene") fail("a reader broke an invariant", error);
        throw;
    }
}

void pose(const Scene& scene) {
    const Pose pose = scene.clips.empty()
                          ? rest_pose(scene)
                          : pose_at(scene, scene.clips.back(), last_tick(scene.clips.back()) / 3);
    for (const MeshInstance instance : mesh_instances(scene)) posed_mesh(scene, instance, pose);
}

// A format need not hold every scene, but what is written must open again.
void write_and_reread(const Scene& scene, const Path& path, XEncoding encoding) {
    Diagnostics diagnostics;
    std::vector<OutputFile> files;
    try {
        files = encode_scene(scene, path, diagnostics, {.encoding = encoding, .limits = limits});
        decode_scene(files.front().bytes, path, diagnostics, {.limits = limits});
    } catch (const Error& error) {
        if (!files.empty() && error.diagnostic().rule != "limit")
            fail("an output does not open", error);
    }
}

// Takes the next file off the front of an input.
std::string_view next_file(std::string_view& input) {
    const std::string_view file = input.substr(0, input.find(file_separator));
    input.remove_prefix(std::min(input.size(), file.size() + file_separator.size()));
    return file;
}

// Each input gets one set of options and one other format, picked by its checksum.
void run_model(std::string_view input, const Path& path, const std::vector<Path>& side_files) {
    constexpr std::array outputs{"x", "glb", "md2", "md3", "ms3d", "3ds", "obj", "iwf"};
    const std::uint64_t choice = checksum_of(input);
    const std::string_view file = next_file(input);
    const std::vector<char> exact(file.begin(), file.end());  // So that an overread is seen.
    const std::string_view bytes(exact.data(), exact.size());
    for (const Path& side_file : side_files) {
        std::filesystem::remove(side_file);
        if (!input.empty()) std::ofstream(side_file, std::ios::binary) << next_file(input);
    }

    Scene scene = read_valid(
        bytes, path,
        {.whole_timeline = (choice & 1) != 0, .assemble = (choice & 6) == 0, .limits = limits});
    pose(scene);
    if ((choice & 8) != 0 && !scene.nodes.empty()) scene.nodes[0].name += "edited";
    const auto encoding = static_cast<XEncoding>((choice >> 4) % 2);
    Path output = path.parent_path() / "out";
    output.replace_extension(path.extension() == ".gltf" ? ".glb" : path.extension());
    write_and_reread(scene, output, encoding);
    output.replace_extension(outputs[(choice >> 5) % outputs.size()]);
    write_and_reread(scene, output, encoding);
}

void run_ini(std::string_view input, const Path& path) {
    Scene model;
    for (const char* name : {"Idle", "Walk", "Wave"}) model.clips.push_back({.name = name});
    const lint::KnownSets sets(model);
    const lint::Result result = lint::lint_ini(input, path, input.size() % 4 == 0 ? nullptr : &sets,
                                               {.tracks = 2, .fix = input.size() % 3 == 0});
    lint::as_github_annotations(result.findings);
    lint::as_json(result.findings);
}

void run_ranges(std::string_view input) {
    Diagnostics diagnostics;
    const auto part = static_cast<ranges::PlayerPart>(input.size() % 3);
    const auto list = ranges::read_range_list(input, western_codepage, part, diagnostics);

    Scene scene{.nodes = {{.name = "root"}}, .clips = {{.name = "all", .ticks_per_frame = 1}}};
    scene.clips[0].tracks = {
        {.node_name = "root", .node = 0, .translation = {{0, Vec3(0)}, {300, Vec3(1)}}}};
    split_clip(scene, list.ranges, {.allow_reversed = true}, diagnostics);
}

void run_cube_config(std::string_view input) {
    Diagnostics diagnostics;
    const cube::Config config = cube::parse_config(input, diagnostics);
    ranges_of(config, diagnostics);
    for (const cube::Part& part : config.parts) image_for(part, "body");
}

}  // namespace

std::vector<Target> all_targets(const Path& folder) {
    const auto model = [&](const char* name, const char* file, std::vector<Path> side_files = {}) {
        for (Path& side_file : side_files) side_file = folder / side_file;
        return Target{name, [path = folder / file, side_files](std::string_view input) {
                          run_model(input, path, side_files);
                      }};
    };
    const auto run_image = [](std::string_view input) { decode_image(input, limits); };
    std::vector<Target> targets{
        model("x-txt", "m.x"),
        model("x-bin", "m.x"),
        model("x-zip", "m.x"),
        model("md2", "m.md2", {"md2.cfg"}),
        model("md3", "lower.md3",
              {"animation.cfg", "lower_default.skin", "upper.md3", "head.md3", "md3.cfg"}),
        model("ms3d", "m.ms3d"),
        model("3ds", "m.3ds"),
        model("obj", "m.obj", {"m.mtl"}),
        model("mdl", "m.mdl", {"mT.mdl", "m01.mdl"}),
        model("iwf", "m.iwf"),
        model("gltf", "m.gltf", {"m.bin"}),
        model("fpe", "m.fpe", {"m.x"}),
        {"cube", run_cube_config},
        {"act", [](std::string_view input) { run_ini(input, "m.act"); }},
        {"cbd", [](std::string_view input) { run_ini(input, "m.cbd"); }},
        {"ranges", run_ranges},
        {"json", [](std::string_view input) { json::parse(input); }},
        {"dds", run_image},
        {"pcx", run_image},
        {"stb", run_image},
    };
    for (const std::vector<Target>& more :
         {routes_targets(), faces_targets(), surfaces_targets(folder), simulation_targets(),
          ragdoll_targets()})
        targets.insert(targets.end(), more.begin(), more.end());
    return targets;
}

}  // namespace rigmill::fuzz
