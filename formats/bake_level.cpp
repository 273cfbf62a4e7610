#include "formats/bake_level.h"

#include <deque>
#include <map>

#include <fmt/core.h>

#include "formats/common/textures/finder.h"
#include "formats/common/textures/generated.h"
#include "formats/common/textures/load.h"
#include "formats/common/textures/locate.h"
#include "formats/io.h"
#include "formats/iwf/describe.h"
#include "formats/iwf/terrain.h"
#include "formats/side/splat_terrain.h"
#include "lib/core/names.h"
#include "lib/core/text.h"
#include "lib/fit/by_material.h"
#include "lib/level/level.h"
#include "lib/level/skybox.h"
#include "lib/tree/grow.h"

namespace rigmill {
namespace {

// A file whose entities are being loaded. A plain model has none.
struct OpenFile {
    Path path;
    Path identity;
    LevelPart part;
    std::vector<iwf::Entity> entities;
    Index first_entity_node = 0;
    Index next_entity = 0;
    std::map<std::string, Texture> textures;  // those of its terrain and trees, by name
};

// Its own surfaces, then a node for each entity.
void flatten_level(const Scene& level, const iwf::Document& document, OpenFile& file) {
    Diagnostics reported_when_read;
    file.entities = iwf::read_entities(document, reported_when_read);
    Scene& flat = file.part.scene = merged_by_material(level);
    file.first_entity_node = count_of(flat.nodes);

    std::vector<Index> new_node(level.nodes.size(), no_index);
    for (Index i = 0; i < count_of(level.nodes); ++i) {
        const Node& node = level.nodes[i];
        if (document.chunks[node.origin].is(iwf::ChunkType::entity))
            new_node[i] = append(flat.nodes, {.name = node.name, .rest = node.rest});
    }
    flat.fog = level.fog;
    flat.lights = level.lights;
    for (Light& light : flat.lights) light.node = new_node[light.node];
}

class LevelLoader {
public:
    LevelLoader(const BakeOptions& options, Diagnostics& diagnostics)
        : options_(options),
          diagnostics_(diagnostics),
          finder_(options.read.texture_paths, options.read.codepage),
          assembler_(options.read.limits) {}

    BakedLevel bake(Scene level, const Path& path) {
        open(std::move(level), path);
        Index part = no_index;
        while (!open_.empty()) {
            OpenFile& file = open_.back();
            diagnostics_.about(path_to_utf8(file.path), [&] {
                if (file.next_entity < file.entities.size()) return load_next_entity(file);
                part = part_of_file_[file.identity] = assembler_.add(std::move(file.part));
                open_.pop_back();
            });
        }
        return finish(assembler_.assemble(part, diagnostics_));
    }

private:
    static Path identity_of(const Path& path) {
        std::error_code error;
        Path canonical = std::filesystem::canonical(path, error);
        if (error) return path;
#ifdef _WIN32
        return path_from_utf8(to_lower(path_to_utf8(canonical)));  // Letter case does not count.
#else
        return canonical;
#endif
    }

    void open(Scene scene, const Path& path) {
        files_.insert(files_.end(), scene.source.files.begin(), scene.source.files.end());
        const auto* document = dynamic_cast<const iwf::Document*>(scene.source.document.get());
        if (!document && open_.empty())
            throw Error("not-a-level", {}, "this is a model, not an IWF level",
                        "'rigmill convert' writes a model in another format");

        std::erase(scene.source.unmodelled, iwf::unbaked_entities);
        std::erase(scene.source.unmodelled, iwf::unbaked_skyboxes);
        if (!scene.source.unmodelled.empty()) {
            diagnostics_.warn("dropped", {.file = path_to_utf8(path)},
                              fmt::format("dropped {}: a baked level has no place for that",
                                          join(scene.source.unmodelled, ", ")));
        }
        OpenFile& file = open_.emplace_back(OpenFile{path, identity_of(path)});
        part_of_file_[file.identity] = no_index;
        if (document) return flatten_level(scene, *document, file);
        scene.source = {};
        file.part.scene = std::move(scene);
    }

    // If that means opening another file, the entity's turn comes again once the file is done.
    void load_next_entity(OpenFile& file) {
        const iwf::Entity& entity = file.entities[file.next_entity];
        Index part = no_index;
        if (const auto* reference = std::get_if<iwf::ReferenceEntity>(&entity.content))
            part = referenced_part(*reference, file);
        else if (const auto* terrain = std::get_if<iwf::TerrainEntity>(&entity.content))
            part = terrain->kind == iwf::TerrainEntity::plain_heightmap
                       ? terrain_part(*terrain, file)
                       : splat_part(entity.name, file);
        else if (const auto* tree = std::get_if<TreeProperties>(&entity.content))
            part = tree_part(*tree, file);
        else if (const auto* skybox = std::get_if<iwf::SkyboxEntity>(&entity.content))
            load_sky(*skybox, file);
        if (&file != &open_.back()) return;

        if (part != no_index)
            file.part.placements.push_back({file.first_entity_node + file.next_entity, part});
        ++file.next_entity;
    }

    Index referenced_part(const iwf::ReferenceEntity& reference, const OpenFile& file) {
        if (reference.kind != iwf::ReferenceEntity::external_file)
            return leave_out("unsupported", "a reference that names no file is left out");
        const std::optional<Path> path = find(reference.file, reference.folder, file);
        if (!path) return no_index;

        const auto known = part_of_file_.find(identity_of(*path));
        if (known == part_of_file_.end()) {
            options_.read.limits.check_depth(open_.size() + 1, "references to levels");
            open(read_scene(*path, diagnostics_, options_.read), *path);
            return no_index;
        }
        if (known->second == no_index) refuse_circle(known->first);
        return known->second;
    }

    [[noreturn]] void refuse_circle(const Path& identity) const {
        std::vector<std::string> names;
        for (const OpenFile& file : open_)
            if (!names.empty() || file.identity == identity)
                names.push_back(path_to_utf8(file.path.filename()));
        names.push_back(names.front());
        throw Error("cyclic-reference", {}, "references go in a circle: " + join(names, " -> "));
    }

    Index terrain_part(const iwf::TerrainEntity& terrain, OpenFile& file) {
        std::optional<Scene> scene = meshed(terrain, file);
        return scene ? assembler_.add({std::move(*scene)}) : no_index;
    }

    std::optional<Scene> meshed(const iwf::TerrainEntity& terrain, OpenFile& file) {
        const std::optional<Path> path = find(terrain.heightmap, "", file);
        if (!path) return std::nullopt;

        const Limits& limits = options_.read.limits;
        Scene scene = diagnostics_.about(files_.emplace_back(path_to_utf8(*path)), [&] {
            return terrain_scene(terrain, FileContents(*path, limits).bytes(), diagnostics_,
                                 limits);
        });
        find_textures(scene, file);
        return scene;
    }

    // How the entity itself lays out its layers is not public, so they come from a file beside it.
    Index splat_part(const std::string& name, OpenFile& file) {
        const std::string own = utf8(name) + ".ini";
        const std::string levels = path_to_utf8(file.path.stem()) + ".ini";
        std::optional<Path> path = finder_.find(file.path.parent_path(), own);
        if (!path) path = finder_.find(file.path.parent_path(), levels);
        if (!path)
            return leave_out("unsupported", "a splat terrain is left out: its layout is not public",
                             fmt::format("define its layers in '{}' or '{}'", own, levels));

        const SplatTerrain splat =
            diagnostics_.about(files_.emplace_back(path_to_utf8(*path)), [&] {
                return read_splat_terrain(FileContents(*path, options_.read.limits).bytes(),
                                          options_.read.codepage);
            });
        std::optional<Scene> scene = meshed({.columns = splat.columns,
                                             .rows = splat.rows,
                                             .heightmap = splat.heightmap,
                                             .scale = splat.scale},
                                            file);
        if (!scene) return no_index;
        const Texture painted = derived_texture({.name = path_to_utf8(path->stem()) + "_splat.png"},
                                                painted_layers(splat, file));
        scene->materials[0].maps = {{.texture = append(scene->textures, painted)}};
        return assembler_.add({std::move(*scene)});
    }

    // A layer that lacks an image is left out. Looking for that has warned of it.
    Image painted_layers(const SplatTerrain& splat, OpenFile& file) {
        const auto load = [&](const std::string& name) {
            return load_texture(located({.name = name}, file), diagnostics_, options_.read.limits);
        };
        SplatPainter painter(Vec2(splat.columns - 1, splat.rows - 1), options_.read.limits);
        for (const SplatTerrain::Layer& layer : splat.layers) {
            const std::optional<Image> texture = load(layer.texture);
            std::optional<Image> mask = layer.mask.empty() ? Image() : load(layer.mask);
            if (texture && mask) painter.paint(*texture, layer.tiling, std::move(*mask));
        }
        return painter.image();
    }

    // Its size must wait until all else is in place.
    void load_sky(const iwf::SkyboxEntity& skybox, OpenFile& file) {
        if (sky_node_ != no_index || &file != &open_.front()) {
            leave_out("dropped", "dropped a skybox: only the outermost level's first one is shown");
            return;
        }
        sky_node_ = file.first_entity_node + file.next_entity;
        sky_ = skybox_scene(skybox.images);
        for (Texture& texture : sky_.textures) {
            const std::string in_editors_folder = skybox.folder + texture.name;
            if (const auto found = finder_.find_image(file.path.parent_path(), in_editors_folder))
                texture.file = path_to_utf8(*found);
            else
                texture = located(texture, file);
        }
    }

    Index tree_part(const TreeProperties& tree, OpenFile& file) {
        Scene scene = grow_tree(tree, diagnostics_, options_.read.limits);
        find_textures(scene, file);
        return assembler_.add({.scene = std::move(scene), .is_left_out = options_.split_trees});
    }

    void find_textures(Scene& scene, OpenFile& file) {
        for (Texture& texture : scene.textures) texture = located(texture, file);
    }

    // A file beside the level goes before a generated image of the same name.
    const Texture& located(const Texture& texture, OpenFile& file) {
        const auto [known, is_new] = file.textures.try_emplace(texture.name);
        if (!is_new) return known->second;
        Scene holder{.textures = {texture}};
        if (!finder_.find_image(file.path.parent_path(), texture.name))
            tree::embed_generated_textures(holder);
        locate_textures(holder, {file.path, {}, options_.read, diagnostics_, files_});
        return known->second = std::move(holder.textures[0]);
    }

    std::optional<Path> find(const std::string& name, const std::string& editor_folder,
                             const OpenFile& file) {
        std::optional<Path> found = finder_.find(file.path.parent_path(), name);
        if (!found && !editor_folder.empty())
            found = finder_.find(file.path.parent_path(), editor_folder + '/' + name);
        if (!found) {
            diagnostics_.warn("missing-file", {},
                              fmt::format("cannot find '{}', so it is left out", utf8(name)),
                              "--texture-path names further folders to look in");
        }
        return found;
    }

    Index leave_out(std::string rule, std::string message, std::string hint = {}) {
        diagnostics_.warn(std::move(rule), {}, std::move(message), std::move(hint));
        return no_index;
    }

    std::string utf8(std::string_view name) const {
        return to_utf8(name, options_.read.codepage);
    }

    BakedLevel finish(AssembledLevel level) {
        if (sky_node_ != no_index) surround_with_sky(level.scene, sky_node_, sky_);
        BakedLevel baked{std::move(level.scene)};
        baked.scene.source = {.codepage = options_.read.codepage, .files = std::move(files_)};
        UniqueNames names = names_taken_by(baked.scene.nodes);
        for (const Placement& placement : level.left_out) {
            std::string& name = baked.scene.nodes[placement.node].name;
            const std::string plain = to_identifier(utf8(name));
            if (plain.empty() || plain != name) name = names.claim(plain.empty() ? "tree" : plain);
            baked.trees.push_back({name, assembler_.part(placement.part).scene});
            baked.trees.back().scene.source = {.codepage = options_.read.codepage};
        }
        return baked;
    }

    const BakeOptions& options_;
    Diagnostics& diagnostics_;
    FileFinder finder_;
    LevelAssembler assembler_;
    std::deque<OpenFile> open_;           // each refers to the next
    std::map<Path, Index> part_of_file_;  // no_index while the file is open
    std::vector<std::string> files_;
    Scene sky_;
    Index sky_node_ = no_index;  // The outermost level's nodes keep their numbers.
};

}  // namespace

BakedLevel bake_level(const Path& level, Diagnostics& diagnostics, const BakeOptions& options) {
    return bake_read_level(read_scene(level, diagnostics, options.read), level, diagnostics,
                           options);
}

BakedLevel bake_read_level(Scene level, const Path& path, Diagnostics& diagnostics,
                           const BakeOptions& options) {
    return diagnostics.about(path_to_utf8(path), [&] {
        return LevelLoader(options, diagnostics).bake(std::move(level), path);
    });
}

}  // namespace rigmill
