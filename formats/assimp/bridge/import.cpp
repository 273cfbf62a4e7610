#include <algorithm>
#include <cstring>
#include <map>
#include <set>

#include <assimp/cfileio.h>
#include <assimp/config.h>
#include <fmt/core.h>

#include "formats/assimp/bridge/bridge.h"
#include "formats/assimp/bridge/convert.h"
#include "formats/assimp/bridge/library.h"
#include "lib/anim/track_nodes.h"

namespace rigmill::assimp {
namespace {

// Serves Assimp the main file from memory, and its side files as our own readers get them: in any
// letter case, within the limits, and recorded as dependencies.
class JobFiles {
public:
    explicit JobFiles(const ReadJob& job) : job_(job) {}

    aiFileIO interface() { return {open, close, reinterpret_cast<char*>(this)}; }
    std::string main_name() const { return path_to_utf8(job_.path.filename()); }

private:
    struct OpenFile : aiFile {
        std::string_view bytes;
        std::size_t position = 0;
    };

    static OpenFile& self(aiFile* file) { return *static_cast<OpenFile*>(file); }

    std::optional<std::string_view> contents(std::string_view name) {
        if (name == main_name()) return job_.bytes;
        const std::optional<Path> path = find_ignoring_case(job_.path.parent_path(), name);
        if (!path) return std::nullopt;
        if (!side_files_.contains(*path)) side_files_.emplace(*path, job_.read_side_file(*path));
        return side_files_.at(*path).bytes();
    }

    static aiFile* open(aiFileIO* io, const char* name, const char* mode) {
        try {
            const auto bytes = reinterpret_cast<JobFiles*>(io->UserData)->contents(name);
            if (!bytes || mode[0] != 'r') return nullptr;
            return new OpenFile{{read, nullptr, tell, size, seek, [](aiFile*) {}, nullptr}, *bytes};
        } catch (const Error&) {
            return nullptr;  // Assimp reports it, if it needs the file.
        }
    }

    static void close(aiFileIO* /*io*/, aiFile* file) { delete &self(file); }
    static std::size_t tell(aiFile* file) { return self(file).position; }
    static std::size_t size(aiFile* file) { return self(file).bytes.size(); }

    static std::size_t read(aiFile* file, char* out, std::size_t item_size, std::size_t count) {
        if (item_size == 0) return 0;
        const std::string_view rest = self(file).bytes.substr(tell(file));
        const std::size_t copied = rest.copy(out, item_size * count);
        self(file).position += copied;
        return copied / item_size;
    }

    // A backward offset arrives wrapped around, and the sum wraps back.
    static aiReturn seek(aiFile* file, std::size_t offset, aiOrigin origin) {
        const std::size_t start = origin == aiOrigin_SET   ? 0
                                  : origin == aiOrigin_CUR ? tell(file)
                                                           : size(file);
        if (start + offset > size(file)) return aiReturn_FAILURE;
        self(file).position = start + offset;
        return aiReturn_SUCCESS;
    }

    const ReadJob& job_;
    std::map<Path, FileContents> side_files_;
};

using Import = std::unique_ptr<const aiScene, decltype(Library::release_import)>;

// What COLLADA's parts are called. Only their ids are sure to differ.
enum class ColladaLabels { ids, names };

Import run_importer(const ReadJob& job, ColladaLabels labels) {
    const Library& api = library();
    const std::unique_lock turn = take_turn();
    const std::unique_ptr<aiPropertyStore, decltype(api.release_properties)> properties(
        api.create_properties(), api.release_properties);
    api.set_property(properties.get(), AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    // Or a clip that only holds the rest pose would vanish.
    api.set_property(properties.get(), AI_CONFIG_IMPORT_FBX_OPTIMIZE_EMPTY_ANIMATION_CURVES, 0);
    api.set_property(properties.get(), AI_CONFIG_IMPORT_COLLADA_USE_COLLADA_NAMES,
                     labels == ColladaLabels::names ? 1 : 0);

    JobFiles files(job);
    aiFileIO io = files.interface();
    Import import(api.import_file(files.main_name().c_str(), 0, &io, properties.get()),
                  api.release_import);
    if (!import)
        throw Error("assimp", {}, fmt::format("Assimp cannot read it: {}", api.last_error()));
    return import;
}

std::string metadata_text(const aiScene& source, const char* key) {
    aiString text;
    return source.mMetaData && source.mMetaData->Get(key, text) ? to_text(text) : "";
}

bool node_names_repeat(const Scene& scene) {
    std::set<std::string_view> names;
    return std::ranges::any_of(scene.nodes,
                               [&](const Node& node) { return !names.insert(node.name).second; });
}

// Assimp binds tracks, bones, cameras and lights to nodes by label, which fails where names repeat.
// So the file is read again by id, and its parts then get their names back.
Scene bound_by_id(const ReadJob& job, const Scene& named) {
    Diagnostics said_before;
    Scene scene = to_scene(*run_importer(job, ColladaLabels::ids), said_before);
    const auto copy_names = [](auto& parts, const auto& named_parts) {
        for (std::size_t i = 0; i < std::min(parts.size(), named_parts.size()); ++i)
            parts[i].name = named_parts[i].name;
    };
    copy_names(scene.nodes, named.nodes);
    copy_names(scene.meshes, named.meshes);
    copy_names(scene.cameras, named.cameras);
    copy_names(scene.lights, named.lights);
    spread_node_names(scene);
    return scene;
}

// Assimp puts the name of the first animation before that of each, as in "walk_walk", "walk_run".
void remove_clip_prefix(std::vector<Clip>& clips) {
    if (clips.empty()) return;
    const std::string once = clips[0].name.substr(0, clips[0].name.size() / 2);
    const std::string prefix = once + '_';
    const auto has_prefix = [&](const Clip& clip) { return clip.name.starts_with(prefix); };
    if (clips[0].name == prefix + once && std::ranges::all_of(clips, has_prefix))
        for (Clip& clip : clips) clip.name.erase(0, prefix.size());
}

// Assimp's own exporter declares centimetres whatever it is given.
void note_fbx_unit(const aiScene& source, Diagnostics& diagnostics) {
    float centimetres = 100;
    if (source.mMetaData) source.mMetaData->Get("UnitScaleFactor", centimetres);
    if (centimetres == 100 || !(centimetres > 0) ||
        metadata_text(source, "SourceAsset_Generator").starts_with("Open Asset Import Library"))
        return;
    diagnostics.note(
        "assimp", {},
        fmt::format("the file counts in units of {:g} cm, and its numbers are kept", centimetres),
        fmt::format("--scale {:g} gives metres", centimetres / 100));
}

}  // namespace

Scene import_scene(const ReadJob& job) {
    const Import import = run_importer(job, ColladaLabels::names);
    Scene scene = to_scene(*import, job.diagnostics);
    if (metadata_text(*import, "SourceAsset_Format").starts_with("Collada")) {
        if (node_names_repeat(scene)) scene = bound_by_id(job, scene);
        remove_clip_prefix(scene.clips);
    }
    note_fbx_unit(*import, job.diagnostics);
    scene.source.details.emplace_back("read by", "Assimp");
    return scene;
}

std::optional<Format> importer_for(const std::string& extension) {
    const std::unique_lock turn = take_turn();
    if (extension.empty() ||
        library().is_extension_supported(('.' + extension).c_str()) == AI_FALSE)
        return std::nullopt;
    return Format{.name = extension,
                  .title = '.' + extension,
                  .extensions = {extension},
                  .read = import_scene};
}

}  // namespace rigmill::assimp
