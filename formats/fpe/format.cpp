#include "formats/fpe/format.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "formats/common/codepage.h"
#include "formats/common/look/retexture.h"
#include "formats/common/memory_estimate.h"
#include "formats/common/textures/finder.h"
#include "formats/common/textures/index.h"
#include "formats/side/fpe_entity.h"
#include "lib/anim/assumed_rate.h"
#include "lib/anim/split.h"
#include "lib/core/file_identity.h"
#include "lib/core/text.h"
#include "lib/scene/axes.h"

namespace rigmill::fpe {
namespace {

class EntityBuilder {
public:
    explicit EntityBuilder(const ReadJob& job)
        : job_(job),
          entity_(parse_entity(job.bytes, job.diagnostics)),
          codepage_(
              codepage_of(entity_.model + '\n' + entity_.texture, job.options, job.diagnostics)),
          listings_(codepage_) {}

    Scene build(ModelReader read_model) {
        scene_ = read_model(model_path(), job_.diagnostics, options_for_model());
        Source& source = scene_.source;
        job_.files_read.insert(job_.files_read.end(), source.files.begin(), source.files.end());
        source.details = {{"model", source.files.front()}};
        source.encoding.clear();
        source.document.reset();

        if (entity_.scale != 1) scale_scene(scene_, entity_.scale);
        if (!entity_.texture.empty()) retexture();
        for (Material& material : scene_.materials) set_look(material);
        if (!job_.options.whole_timeline) cut_clips();
        return std::move(scene_);
    }

private:
    /// The file at that path from the entity's folder or, unless it is a bare name, from the game's
    /// root. Any of `file_names` will do for its last part.
    std::optional<Path> find(const std::vector<std::string>& parts,
                             const std::vector<std::string>& file_names) {
        Path start = job_.path.parent_path();
        const auto folders = std::span(parts).first(parts.empty() ? 0 : parts.size() - 1);
        const std::size_t starts = folders.empty() ? 1 : folder_and_those_above(start).size();
        for (std::size_t level = 0; level < starts; ++level, start /= "..") {
            const std::optional<Path> place = follow_path(listings_, start, folders);
            for (const std::string& name : file_names)
                if (auto file = place ? listings_.file(*place, name) : std::nullopt)
                    return tidied(*file);
        }
        return std::nullopt;
    }

    /// Without steps up and down again, unless a link gives them a meaning.
    static Path tidied(const Path& file) {
        const Path plain = file.lexically_normal();
        return are_one_file(plain, file) ? plain : file;
    }

    Path model_path() {
        const std::string name = to_utf8(entity_.model, codepage_);
        const std::vector<std::string> parts = path_parts(name);
        const Path file_name = path_from_utf8(parts.empty() ? "" : parts.back());
        if (extension_of(file_name) == "fpe")
            throw Error("bad-setting", entity_.model_where, "the model is another entity");
        // A .dbo is the game's own copy of the .x beside it.
        const Path wanted =
            extension_of(file_name) == "dbo" ? Path(file_name).replace_extension("x") : file_name;
        if (auto file = find(parts, {path_to_utf8(wanted)})) return *file;
        if (auto file = FileFinder(job_.options.texture_paths, codepage_)
                            .find(job_.path.parent_path(), name))
            return *file;
        throw Error("missing-file", entity_.model_where,
                    fmt::format("cannot find the model '{}'", name),
                    "--texture-path names further folders to look in");
    }

    ReadOptions options_for_model() const {
        ReadOptions options = job_.options;
        if (!entity_.texture.empty()) options.retextured_materials = {""};
        if (entity_.ranges.empty()) return options;
        // The game counts ticks as frames, whatever rate the model states.
        options.ticks_per_second = assumed_fps;
        options.keeps_stated_rate = false;
        options.whole_timeline = true;
        return options;
    }

    /// If the texture is not where the game looks, the usual search has its turn after the read.
    void retexture() {
        const std::string name = to_utf8(entity_.texture, codepage_);
        const std::vector<std::string> parts = path_parts(name);
        std::vector<std::string> file_names = other_image_names(parts.empty() ? "" : parts.back());
        if (!parts.empty()) file_names.insert(file_names.begin(), parts.back());
        const std::optional<Path> file = find(parts, file_names);

        give_bare_faces_a_material(scene_);
        scene_.textures = {{name, file ? path_to_utf8(*file) : ""}};
        std::vector<TextureMap> maps{{.texture = 0}};
        if (file && entity_.has_bump_effect) {
            add_partner(maps, TextureMap::Role::normal, *file, "_N");
            add_partner(maps, TextureMap::Role::specular, *file, "_S");
        }
        for (Material& material : scene_.materials) material.maps = maps;
    }

    /// For NAME_D or NAME_D2 it is NAME and the suffix. Variants such as NAME_4_D2 may share one.
    void add_partner(std::vector<TextureMap>& maps, TextureMap::Role role, const Path& diffuse,
                     const char* suffix) {
        std::string stem = to_lower(path_to_utf8(diffuse.stem()));
        if (!stem.ends_with("_d") && !stem.ends_with("_d2")) return;
        stem.resize(stem.rfind('_'));
        std::string family = stem.substr(0, stem.find_last_not_of("0123456789") + 1);
        if (family.ends_with('_')) family.pop_back();
        for (const std::string& start : {stem, family}) {
            for (const std::string& name : other_image_names(start + suffix)) {
                const std::optional<Path> file = listings_.file(diffuse.parent_path(), name);
                if (!file) continue;
                const Texture texture{path_to_utf8(file->filename()), path_to_utf8(*file)};
                maps.push_back({role, append(scene_.textures, texture)});
                return;
            }
        }
    }

    void set_look(Material& material) const {
        const bool keeps_opacity =
            entity_.alpha == Material::Alpha::blend && material.diffuse.a > 0;
        if (!keeps_opacity) material.diffuse.a = 1;
        if (material.map(TextureMap::Role::diffuse))
            material.diffuse = Vec4(Vec3(1), material.diffuse.a);
        // Most models have a black highlight, which would cancel the map.
        if (entity_.has_bump_effect && material.map(TextureMap::Role::specular)) {
            constexpr float modest_gloss = 20;
            material.specular = Vec3(1);
            if (material.shininess <= 0) material.shininess = modest_gloss;
        }
        material.alpha = entity_.alpha;
        material.alpha_cutoff = entity_.alpha_cutoff;
    }

    /// Entities are often copied from each other, with ranges that their own model lacks.
    void cut_clips() {
        std::vector<Range> ranges = entity_.ranges;
        const double end = scene_.clips.empty() ? -1 : last_tick(scene_.clips.front());
        const auto is_absent = [end](const Range& range) {
            return std::min(range.first, range.last) > end;
        };
        if (const auto absent = std::ranges::find_if(ranges, is_absent); absent != ranges.end()) {
            const auto count = static_cast<std::size_t>(std::ranges::count_if(ranges, is_absent));
            job_.diagnostics.warn(
                "bad-range", absent->where,
                fmt::format("left out {} that the model has no frames for, starting with '{}'",
                            counted(count, "range"), absent->name));
            std::erase_if(ranges, is_absent);
        }
        if (ranges.empty()) return;
        Clip& timeline = scene_.clips.front();
        timeline.ticks_per_frame = 1;
        double keys = 0;
        for (const Range& range : ranges)
            keys += static_cast<double>(key_count(timeline)) *
                    std::min(std::abs(range.last - range.first) / (end + 1), 1.0);
        job_.options.limits.check_elements(keys, "keys in all clips");
        split_clip(scene_, ranges, {.clip = "#0", .allow_reversed = true}, job_.diagnostics);
    }

    const ReadJob& job_;
    Entity entity_;
    int codepage_;
    FolderListings listings_;
    Scene scene_;
};

}  // namespace

Format format(ModelReader read_model) {
    using enum Feature;
    return {.name = "fpe",
            .title = "FPS Creator entity",
            .extensions = {"fpe"},
            .read =
                [read_model](const ReadJob& job) {
                    check_typed_text(job.bytes, job.options.limits);
                    return EntityBuilder(job).build(read_model);
                },
            .keeps = {material_colours},
            .materials = {.converts_itself = true},
            .files = {.is_taken_only_on_request = true}};
}

}  // namespace rigmill::fpe
