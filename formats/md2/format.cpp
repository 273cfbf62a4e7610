#include "formats/md2/format.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/common/quake/reading.h"
#include "formats/common/quake/writing.h"
#include "formats/common/textures/finder.h"
#include "formats/md2/from_scene.h"
#include "formats/md2/to_scene.h"
#include "lib/core/folders.h"
#include "lib/core/text.h"

namespace rigmill::md2 {
namespace {

bool is_image_name(const std::string& name) {
    return is_image_extension(extension_of(path_from_utf8(name)));
}

// Most files name no skin and leave it to the program. For "knight.md2" it is likely to be
// "knight.pcx", or else "knight2.bmp" or "skin.pcx".
std::optional<Path> likely_skin(const ReadJob& job, FileFinder& finder) {
    const Path folder = job.path.parent_path();
    const std::string stem = path_to_utf8(job.path.stem());
    if (auto image = finder.find_image(folder, stem + ".pcx")) return image;
    FolderListings listings;
    for (char digit = '0'; digit <= '9'; ++digit)
        for (const std::string& name : listings.names_matching(folder, stem + digit + '*'))
            if (is_image_name(name) && find_file(folder / path_from_utf8(name)))
                return folder / path_from_utf8(name);
    if (auto image = finder.find_image(folder, "skin.pcx")) return image;
    // Games whose models are all called so keep a skin for several in the folder above.
    const std::string shared =
        equals_ignoring_case(stem, "tris") ? quake::default_cube_skin(job.path) : "";
    return shared.empty() ? std::nullopt : std::optional(folder / path_from_utf8(shared));
}

// Unless the user chose one, a skin that is not named or not there gives way to a likely image.
std::optional<Path> stand_in_skin(const Document& document, const ReadJob& job) {
    if (!job.options.skin.empty() || std::ranges::count(job.options.retextured_materials, "") > 0)
        return {};
    FileFinder finder(job.options.texture_paths, job.options.codepage);
    const std::string& named = document.shown_skin;
    if (!named.empty() && finder.find_image(job.path.parent_path(), named)) return {};
    std::optional<Path> image = likely_skin(job, finder);
    if (image) {
        job.diagnostics.note("guessed-skin", {},
                             fmt::format("the file names no skin that is there, so '{}' is used",
                                         path_to_utf8(image->filename())),
                             "--skin names another image");
    }
    return image;
}

void choose_skin(Document& document, const ReadJob& job) {
    std::vector<std::string> names;
    for (const FixedText<64>& skin : document.skins) names.push_back(skin.text());
    const std::string& wanted = job.options.skin;
    if (wanted.empty()) {
        document.shown_skin = names.empty() ? "" : names[0];
    } else if (const std::optional<Index> found = quake::find_skin(names, wanted)) {
        document.shown_skin = names[*found];
    } else if (is_image_name(wanted) && wanted.size() <= FixedText<64>::longest) {
        document.shown_skin = wanted;
        document.skins.insert(document.skins.begin(), FixedText<64>::of(wanted));
    } else {
        throw quake::unknown_skin(names, wanted);
    }
}

// Returns whether the script gave the skin.
bool follow_script(Document& document, const ReadJob& job) {
    const std::optional<quake::CubeScript> script =
        quake::read_cube_script(job, job.path, "md2.cfg");
    if (!script) return false;
    document.script_look = script->look;
    if (!job.options.skin.empty()) return false;
    std::string image = script->part.skins.empty() ? "" : script->part.skins.back().image;
    FileFinder finder(job.options.texture_paths, job.options.codepage);
    if (image.empty() && !finder.find_image(job.path.parent_path(), document.shown_skin))
        image = quake::default_cube_skin(job.path);
    if (image.empty()) return false;
    document.shown_skin = std::move(image);
    return true;
}

Scene read_md2(const ReadJob& job) {
    const auto document = std::make_shared<Document>(parse(job.bytes));
    job.options.limits.check_elements(
        static_cast<double>(document->frames.size() * document->frames[0].vertices.size()),
        "vertices in all frames");
    document->whole_timeline = job.options.whole_timeline;
    choose_skin(*document, job);
    const std::optional<Path> stand_in =
        follow_script(*document, job) ? std::nullopt : stand_in_skin(*document, job);
    if (stand_in && document->shown_skin.empty())
        document->shown_skin = path_to_utf8(stand_in->filename());

    Scene scene = to_scene(*document, job.diagnostics);
    if (stand_in) scene.textures[0].file = path_to_utf8(*stand_in);
    quake::apply_cube_look(scene, document->script_look);
    scene.source.document = document;
    return scene;
}

std::string write_md2(const WriteJob& job) {
    const auto* source = job.source_document<Document>();
    Diagnostics said_before;
    if (source && quake::is_untouched(job, to_scene(*source, said_before))) return print(*source);
    std::string bytes = print(from_scene(job, source));
    quake::check_game_limit(job, "Quake II", bytes.size(), 2 << 20, "bytes",
                            "a lower --fps gives fewer");
    return bytes;
}

}  // namespace

Format format() {
    return {.name = "md2",
            .title = "MD2",
            .extensions = {"md2"},
            .recognises = [](std::string_view bytes) { return bytes.starts_with(signature); },
            .read = read_md2,
            .write = write_md2,
            .keeps = quake::baked_features,
            .materials = {.several_textures = false, .places_images = true},
            .files = {.actor_rank = 4, .has_skins = true}};
}

}  // namespace rigmill::md2
