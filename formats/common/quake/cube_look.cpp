#include "formats/common/quake/cube_look.h"

#include <algorithm>

#include "formats/common/memory_estimate.h"
#include "formats/common/textures/finder.h"
#include "lib/core/file_identity.h"
#include "lib/core/folders.h"

namespace rigmill::quake {
namespace {

/// It goes by the spelling, so that the script's other models do not become inputs.
bool loads_model(const cube::Part& part, const Path& script_folder, const Path& model) {
    Path loaded = real_path(script_folder);
    for (const std::string& step : path_parts(to_utf8(part.model))) loaded /= path_from_utf8(step);
    return case_folded(path_to_utf8(loaded.lexically_normal())) ==
           case_folded(path_to_utf8(real_path(model.parent_path()) / model.filename()));
}

}  // namespace

std::optional<CubeScript> read_cube_script(const ReadJob& job, const Path& model,
                                           const char* script_name) {
    FolderListings listings;
    for (const std::string up : {"", "../"}) {
        const Path folder = up.empty() ? model.parent_path() : model.parent_path() / "..";
        const std::optional<Path> path = listings.file(folder, script_name);
        if (!path) continue;
        cube::Config config = job.diagnostics.about(path_to_utf8(*path), [&] {
            const FileContents file = job.read_side_file(*path);
            check_typed_text(file.bytes(), job.options.limits);
            return cube::parse_config(file.bytes(), job.diagnostics);
        });
        const bool loads_nothing = std::ranges::all_of(
            config.parts, [](const cube::Part& part) { return part.model.empty(); });
        if (loads_nothing && up.empty())
            return CubeScript{config.parts.empty() ? cube::Part() : config.parts[0], config.look};
        for (cube::Part& part : config.parts) {
            if (!loads_model(part, folder, model)) continue;
            for (cube::SurfaceSkin& skin : part.skins) skin.image.insert(0, up);
            return CubeScript{std::move(part), config.look};
        }
    }
    return std::nullopt;
}

std::string default_cube_skin(const Path& model) {
    FolderListings listings;
    std::vector<std::string> names = other_image_names("skin");
    names.insert(names.begin(), "skin.jpg");
    for (const char* up : {"", "../"})
        for (const std::string& name : names)
            if (const auto file = listings.file(model.parent_path() / up, name))
                return up + path_to_utf8(file->filename());
    return {};
}

void apply_cube_look(Scene& scene, const cube::Look& look) {
    for (Material& material : scene.materials) {
        material.two_sided = look.two_sided;
        if (look.blends) {
            material.alpha = Material::Alpha::blend;
        } else if (look.alpha_cutoff > 0) {
            material.alpha = Material::Alpha::cut_out;
            material.alpha_cutoff = look.alpha_cutoff;
        }
    }
}

std::optional<Scene> without_cube_look(const Scene& scene, const Format& format,
                                       Diagnostics& diagnostics) {
    const auto* source = dynamic_cast<const ScriptedDocument*>(scene.source.document.get());
    if (!source || scene.source.format != format.name || source->script_look == cube::Look())
        return std::nullopt;
    diagnostics.note(
        "dropped", {},
        "dropped the cut-outs, blending or two-sidedness that the game's .cfg file gives",
        "copy that file beside the output");
    Scene plain = scene;
    for (Material& material : plain.materials) {
        material.two_sided = false;
        material.alpha = Material::Alpha::automatic;
        material.alpha_cutoff = Material().alpha_cutoff;
    }
    return plain;
}

}  // namespace rigmill::quake
