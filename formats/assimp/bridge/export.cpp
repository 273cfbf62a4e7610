#include <algorithm>
#include <random>

#include <fmt/core.h>

#include "formats/assimp/bridge/bridge.h"
#include "formats/assimp/bridge/convert.h"
#include "formats/assimp/bridge/library.h"
#include "formats/assimp/bridge/mend.h"
#include "lib/core/file_log.h"

namespace rigmill::assimp {
namespace {

namespace fs = std::filesystem;
using enum Feature;

struct Exporter {
    std::string_view extension;
    const char* id;
    const char* title;
    Features keeps;
    Rigging rigging = Rigging::none;
    std::string (*mended)(std::string_view bytes, const Scene& scene) = nullptr;
    bool can_be_read_back = true;
};

constexpr Features everything{hierarchy,        skin,           node_animation,  steps,
                              lines_and_points, normals,        further_uv_sets, vertex_colours,
                              material_colours, ambient_colour, two_sided,       further_maps,
                              cameras,          lights};

// What each keeps is what Assimp 5.2 was seen to write, which is less than the formats could hold.
constexpr std::array exporters{
    Exporter{"fbx",
             "fbx",
             "Assimp's FBX",
             {hierarchy, skin, node_animation, morph_targets, normals, further_uv_sets,
              vertex_colours, material_colours, ambient_colour, further_maps},
             Rigging::fbx,
             mended_fbx},
    Exporter{"dae",
             "collada",
             "Assimp's COLLADA",
             {hierarchy, skin, node_animation, normals, further_uv_sets, vertex_colours,
              material_colours, ambient_colour, cameras, lights},
             Rigging::collada,
             mended_collada},
    Exporter{"stl", "stlb", "STL", {}},
    Exporter{"ply", "plyb", "PLY", {normals, vertex_colours}},
    Exporter{"x3d", "x3d", "Assimp's X3D", {normals, vertex_colours, material_colours}},
    Exporter{"3mf", "3mf", "Assimp's 3MF", {}},
    Exporter{"stp", "stp", "Assimp's STEP", {}, Rigging::none, nullptr, false},
    Exporter{"assbin", "assbin", "Assimp's binary dump", everything, Rigging::plain},
    Exporter{"assxml", "assxml", "Assimp's XML dump", everything, Rigging::plain, nullptr, false},
    Exporter{"assjson", "assjson", "Assimp's JSON dump", everything, Rigging::plain, nullptr,
             false}};

// Some exporters write to disk whatever file system they are given.
class ScratchFolder {
public:
    ScratchFolder() {
        std::error_code error;
        std::random_device random;
        path_ = fs::temp_directory_path(error) /
                fmt::format("rigmill-{:08x}{:08x}", random(), random());
        if (error || !fs::create_directory(path_, error)) {
            throw Error("cannot-write", {},
                        "cannot make a temporary folder for Assimp: " + error.message(), {},
                        Fault::file_system);
        }
    }
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder() {
        std::error_code ignored;
        fs::remove_all(path_, ignored);
    }

    const Path& path() const { return path_; }

private:
    Path path_;
};

std::string run_exporter(const WriteJob& job, const Exporter& exporter) {
    const Scene scene = prepared(job.scene, exporter.rigging);
    if (scene.meshes.empty()) {
        throw Error("format-limit", {}, fmt::format("{} needs at least one face", exporter.title),
                    "write .glb or .x, which can hold a skeleton and its clips alone");
    }
    std::vector<std::string> texture_names;
    for (const std::string& name : job.texture_names)
        texture_names.push_back(to_utf8(name, job.scene.source.codepage));
    Arena arena;
    const aiScene* converted = from_scene(scene, texture_names, arena);

    const FileLog::Scope no_input(nullptr);
    const ScratchFolder folder;
    const Path file = folder.path() / job.path.filename();
    const std::unique_lock turn = take_turn();
    if (library().export_scene(converted, exporter.id, path_to_utf8(file).c_str(), 0) !=
        aiReturn_SUCCESS)
        throw Error("assimp", {},
                    fmt::format("Assimp failed to write this model as .{}", exporter.extension));
    const FileContents written(file, job.options.limits);
    return exporter.mended ? exporter.mended(written.bytes(), scene) : std::string(written.bytes());
}

}  // namespace

std::optional<Format> exporter_for(const std::string& extension) {
    const auto exporter = std::ranges::find(exporters, extension, &Exporter::extension);
    if (exporter == exporters.end()) return std::nullopt;
    Format format{.name = extension,
                  .title = exporter->title,
                  .extensions = {extension},
                  .keeps = exporter->keeps};
    // A COLLADA effect has a colour or a texture, never both.
    format.materials.tints_textures = exporter->rigging != Rigging::collada;
    format.write = [exporter, format](const WriteJob& job) {
        std::string bytes = run_exporter(job, *exporter);
        if (exporter->can_be_read_back) check_export(job, format, bytes);
        return bytes;
    };
    return format;
}

}  // namespace rigmill::assimp
