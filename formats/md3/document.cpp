#include "formats/md3/document.h"

#include <algorithm>

#include "formats/common/memory_estimate.h"
#include "formats/common/quake/reading.h"
#include "formats/common/textures/finder.h"
#include "lib/core/folders.h"
#include "lib/core/text.h"

namespace rigmill::md3 {
namespace {

std::string read_typed_text(const ReadJob& job, const Path& path) {
    return job.diagnostics.about(path_to_utf8(path), [&] {
        const FileContents file = job.read_side_file(path);
        check_typed_text(file.bytes(), job.options.limits);
        return std::string(file.bytes());
    });
}

using ranges::PlayerPart;

constexpr std::string_view skin_extension = ".skin";

// Games have a few dozen, or at most a few hundred.
constexpr std::size_t most_rows = 4096;

// A player's levels of detail, such as lower_1.md3, share their skins.
std::string skin_stem(const Path& model) {
    const std::string stem = path_to_utf8(model.stem());
    return ranges::player_part_named(model) == PlayerPart::whole ? stem
                                                                 : stem.substr(0, stem.find('_'));
}

// What skin of the model a file is, if any: "lower_red.skin" is "red", "lower.skin" is "default",
// and DarkPlaces's "lower.md3_1.skin" is "1". Asked for by name, plain "red.skin" will do too.
std::string skin_name(std::string_view file, const Path& model, std::string_view wanted) {
    if (!to_lower(file).ends_with(skin_extension)) return {};
    const std::string_view bare = file.substr(0, file.size() - skin_extension.size());
    const std::string stem = skin_stem(model);
    if (equals_ignoring_case(bare, stem)) return "default";
    for (const std::string& prefix : {stem + '_', path_to_utf8(model.filename()) + '_'})
        if (starts_with_ignoring_case(bare, prefix)) return std::string(bare.substr(prefix.size()));
    return std::string(equals_ignoring_case(bare, wanted) ? bare : "");
}

// The default one comes first.
std::vector<Skin> read_skins(const ReadJob& job, const Path& model, FolderListings& neighbours) {
    const Path folder = model.parent_path();
    std::vector<Skin> skins;
    for (const std::string& file :
         neighbours.names_matching(folder, '*' + std::string(skin_extension))) {
        std::string name = skin_name(file, model, job.options.skin);
        const auto is_namesake = [&](const Skin& skin) {
            return equals_ignoring_case(skin.name, name);
        };
        if (name.empty() || std::ranges::any_of(skins, is_namesake)) continue;
        const Path path = folder / path_from_utf8(file);
        if (!find_file(path)) continue;
        std::string text = read_typed_text(job, path);
        const auto place = equals_ignoring_case(name, "default") ? skins.begin() : skins.end();
        skins.insert(place, {std::move(name), std::move(text)});
    }
    return skins;
}

// id's compiler blanks a player's shaders by overwriting only their first letter.
std::string shader_name(const Shader& shader) {
    const std::string_view rest = until_nul({&shader.name.bytes[1], FixedText<64>::longest});
    if (shader.name.bytes[0] == '\0' && rest.starts_with("odels/")) return 'm' + std::string(rest);
    return shader.name.text();
}

// Without skin files, a model's skins are the alternative shaders of its surfaces.
Index choose_shader_number(const Model& model, const std::string& wanted) {
    std::vector<std::string> names;
    for (const Surface& surface : model.surfaces)
        for (std::size_t i = names.size(); i < surface.shaders.size(); ++i)
            names.push_back(shader_name(surface.shaders[i]));
    if (const std::optional<Index> found = quake::find_skin(names, wanted)) return *found;
    throw quake::unknown_skin(names, wanted);
}

void choose_skin(Document& document, const std::string& wanted) {
    std::vector<std::string> names;
    for (const Skin& skin : document.skins) names.push_back(skin.name);
    Index shader_number = 0;
    if (names.empty()) {
        if (!wanted.empty()) shader_number = choose_shader_number(document.model, wanted);
    } else {
        const std::optional<Index> found = wanted.empty() ? 0 : quake::find_skin(names, wanted);
        if (!found) throw quake::unknown_skin(names, wanted);
        document.shown_skin = *found;
    }

    const SkinEntries entries =
        names.empty() ? SkinEntries() : parse_skin(document.skins[document.shown_skin].file);
    for (const Surface& surface : document.model.surfaces) {
        std::string shader = shader_for(entries, surface.name.text());
        if (shader.empty() && !surface.shaders.empty())
            shader = shader_name(surface.shaders[shader_number % surface.shaders.size()]);
        document.shown_shaders.push_back(std::move(shader));
    }
}

// A skin that the user chose, or that a .skin file gives, goes before the script's.
void follow_script(Document& document, const ReadJob& job, const Path& path) {
    const std::optional<quake::CubeScript> script = quake::read_cube_script(job, path, "md3.cfg");
    if (!script) return;
    document.script_look = script->look;
    if (!job.options.skin.empty() || !document.skins.empty()) return;
    FileFinder finder(job.options.texture_paths, job.options.codepage);
    for (std::size_t s = 0; s < document.shown_shaders.size(); ++s) {
        std::string& shader = document.shown_shaders[s];
        std::string image = image_for(script->part, document.model.surfaces[s].name.text());
        if (image.empty() && !finder.find_image(path.parent_path(), shader))
            image = quake::default_cube_skin(path);
        if (!image.empty()) shader = std::move(image);
    }
}

// A player's part that has been renamed still has just the frames that the list calls for.
std::optional<PlayerPart> part_with_frames(const ranges::AnimationConfig& config, Index frames) {
    for (const PlayerPart part : {PlayerPart::whole, PlayerPart::lower, PlayerPart::upper}) {
        double last = -1;
        for (const Range& range : ranges_of(config, part)) last = std::max(last, range.last);
        if (last + 1 == frames) return part;
    }
    return {};
}

// Every model in its folder sees animation.cfg, and NAME.cfg may be anything, so a list that is not
// evidently about this model is passed over.
std::optional<Animations> read_animations(const ReadJob& job, const Path& list, const Path& model,
                                          Index frames) {
    const PlayerPart named = ranges::player_part_named(model);
    Animations found{read_typed_text(job, list),
                     !equals_ignoring_case(path_to_utf8(list.stem()), "animation")};
    if (!found.named_after_model) found.shared_name = path_to_utf8(list.filename());
    try {
        found.config = ranges::parse_animation_config(found.file);
        if (found.config.rows.size() > most_rows)
            throw Error("limit", {}, "it has more than " + counted(most_rows, "row"));
    } catch (const Error& error) {
        job.diagnostics.warn(error.diagnostic().rule,
                             {path_to_utf8(list), error.diagnostic().where.line},
                             std::string("the list of clips is not used: ") + error.what());
        return {};
    }
    if (found.config.rows.empty()) return {};
    if (found.config.is_player && named != PlayerPart::whole) {
        found.part = named;
        return found;
    }
    const std::optional<PlayerPart> part = part_with_frames(found.config, frames);
    found.part = part.value_or(PlayerPart::whole);
    if (part || found.named_after_model) return found;
    if (named != PlayerPart::whole) {
        job.diagnostics.warn("bad-range", {path_to_utf8(list)},
                             "the list of clips is not used: a player needs 25 rows, and it has " +
                                 std::to_string(found.config.rows.size()));
    }
    return {};
}

}  // namespace

Document read_document(const ReadJob& job, const Path& path, std::string_view bytes) {
    Document document;
    document.model = parse(bytes);
    document.whole_timeline = job.options.whole_timeline;
    FolderListings neighbours;
    document.skins = read_skins(job, path, neighbours);
    choose_skin(document, job.options.skin);
    follow_script(document, job, path);
    if (ranges::player_part_named(path) == PlayerPart::head) return document;

    for (const std::string& wanted :
         {path_to_utf8(path.stem()) + ".cfg", std::string("animation.cfg")}) {
        if (document.animations) break;
        if (const auto list = neighbours.file(path.parent_path(), wanted))
            document.animations =
                read_animations(job, *list, path, count_of(document.model.frames));
    }
    return document;
}

std::string write_document(const WriteJob& job, const Document& document) {
    const auto add = [&](const std::string& name, const std::string& bytes) {
        job.side_files.push_back({job.path.parent_path() / path_from_utf8(name), bytes});
    };
    for (const Skin& skin : document.skins)
        add(skin_stem(job.path) + '_' + skin.name + std::string(skin_extension), skin.file);
    if (const std::optional<Animations>& list = document.animations)
        add(list->named_after_model ? path_to_utf8(job.path.stem()) + ".cfg" : list->shared_name,
            list->file);
    return print(document.model);
}

}  // namespace rigmill::md3
