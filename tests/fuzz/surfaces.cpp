// Films, the definitions of splat terrain, and baking levels.
#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>

#include "formats/bake_level.h"
#include "formats/io.h"
#include "formats/iwf/entities.h"
#include "formats/side/splat_terrain.h"
#include "formats/syntax/images/avi.h"
#include "formats/syntax/images/images.h"
#include "lib/scene/validate.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/films.h"

namespace rigmill::fuzz {
namespace {

constexpr const char* terrain_seed =
    "[General]\nHeightmap=h.raw\nTerrainSize=3,3\nScale=2,1,2\nLayerCount=2\n"
    "[Textures]\nTexture[0]=t.tga\n[Base Layer]\nScale=0.5,0.5\n"
    "[Layer 1]\nTextureIndex=0\nLayerMap=t.tga\nRotation=30\nTranslation=1,2\n";

constexpr const char* moving_model_seed =
    "xof 0303txt 0032\nMaterial w { 1;1;1;1;;0;0;0;0;;0;0;0;; TextureFilename { \"t.tga\"; } }\n"
    "Mesh { 3; 0;0;0;,0;1;0;,1;0;0;; 1; 3;0,1,2;; MeshTextureCoords { 3; 0;0;,0;1;,1;0;; }\n"
    "MeshMaterialList { 1;1;0; { w } } }\n"
    "UvAnimation { \"flow\"; \"w\"; \"diffuse\"; 1; 3; 0;0;0;;0;1;1;;, 1;0.5;0;;0;1;1;;, "
    "2;0;0;;0;1;1;;; }\n";

/// In the order in which an input has them.
constexpr std::array level_files{"level.iwf", "inner.iwf", "m.x", "level.ini", "h.raw", "t.tga"};

std::string level_seed() {
    using namespace iwf;
    Document outer;
    add_entity(outer, {"Sky", Mat4(1), SkyboxEntity{.images = {"t.tga", "", "t.tga"}}});
    add_entity(outer, {"Mist", Mat4(1), FogEntity{.pixel_mode = FogEntity::Mode::linear}});
    add_entity(outer, {"Splat", Mat4(1), TerrainEntity{.kind = 1}});
    add_entity(outer, {"Inner", Mat4(1), ReferenceEntity{.file = "inner.iwf"}});
    add_entity(outer, {"Falls", Mat4(1), ReferenceEntity{.file = "m.x"}});
    Document inner;
    add_entity(inner,
               {"Hill", Mat4(1), TerrainEntity{.heightmap = "h.raw", .base_texture = "t.tga"}});
    add_entity(inner, {"Tree", Mat4(1), TreeProperties{.max_iteration_count = 2}});
    add_entity(inner, {"Falls", Mat4(1), ReferenceEntity{.file = "m.x"}});

    std::string seed = write_document(outer);
    for (const std::string& file :
         {write_document(inner), std::string(moving_model_seed), std::string(terrain_seed),
          std::string("abcdefghi"), encode_tga(Image(2, 2, {9, 99, 199, 255}))})
        seed.append(file_separator).append(file);
    return seed;
}

void run_bake(std::string_view input, const Path& folder) {
    constexpr std::array outputs{"out.glb", "out.x", "out.md3"};
    const std::size_t choice = input.size();
    for (const char* name : level_files) {
        const std::string_view file = input.substr(0, input.find(file_separator));
        std::ofstream(folder / name, std::ios::binary) << file;
        input.remove_prefix(std::min(input.size(), file.size() + file_separator.size()));
    }

    Diagnostics diagnostics;
    const Scene scene =
        bake_level(folder / level_files[0], diagnostics, {{.limits = limits}, choice % 2 == 0})
            .scene;
    // Finite numbers may overflow on the way, but nothing else may be wrong.
    for (const BrokenInvariant& problem : find_broken_invariants(scene))
        if (problem.kind != BrokenInvariant::Kind::not_finite) std::abort();
    encode_scene(scene, folder / outputs[choice % outputs.size()], diagnostics, {.limits = limits});
}

}  // namespace

std::vector<Target> surfaces_targets(const Path& folder) {
    return {
        {"avi",
         [](std::string_view input) { decode_avi(input, limits); },
         {test::avi_file({.frames = {"abc.def.", ""}}),
          test::avi_file({1, -2, 8, "DIB ", "abc.", {"12345678"}})}},
        {"terrain", [](std::string_view input) { read_splat_terrain(input); }, {terrain_seed}},
        {"bake", [folder](std::string_view input) { run_bake(input, folder); }, {level_seed()}}};
}

}  // namespace rigmill::fuzz
