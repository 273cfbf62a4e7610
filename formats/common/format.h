#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/common/features.h"
#include "formats/options.h"
#include "lib/core/diagnostic.h"
#include "lib/core/files.h"
#include "lib/scene/scene.h"

namespace rigmill {

/// What a reader works from. Its findings and Errors need name no file, unless it is a side file.
struct ReadJob {
    const Path& path;
    std::string_view bytes;  ///< Valid during the read only.
    const ReadOptions& options;
    Diagnostics& diagnostics;
    std::vector<std::string>& files_read;

    /// Reads a companion of the main file, and records that the result depends on it.
    FileContents read_side_file(const Path& side_file) const {
        FileContents contents(side_file, options.limits);
        files_read.push_back(path_to_utf8(side_file));
        return contents;
    }
};

/// What a writer works from. It touches no disk: it returns its bytes and adds any side files.
struct WriteJob {
    const Scene& scene;
    const Path& path;
    const WriteOptions& options;
    Diagnostics& diagnostics;
    std::vector<OutputFile>& side_files;

    /// What to call each of the scene's textures, so that it is found from the output.
    std::vector<std::string> texture_names;

    /// Whether the scene was read from the format that is being written.
    bool is_source_format = false;

    /// The document that the scene was read from, if it is of this kind.
    template <class Document>
    const Document* source_document() const {
        return dynamic_cast<const Document*>(scene.source.document.get());
    }

    /// Warns that the output lacks something: "dropped `what`: `why`".
    void dropped(std::string_view what, std::string_view why, std::string hint = {}) const;
};

/// What a format's materials can say beyond the colours and the diffuse map of a Material.
struct MaterialTraits {
    bool blends_textures = false;  ///< That a texture's alpha is its opacity.
    bool says_opaque = false;      ///< That it is not.
    bool unlit = false;
    bool emissive_map = false;
    bool opacity_map = false;
    bool metalness = false;
    bool tints_textures = true;    ///< If not, a diffuse map replaces the colour.
    bool several_textures = true;  ///< If not, it has one for the whole model, or none.
    bool places_images = false;    ///< The writer itself names its textures and adds their files.
    bool converts_itself = false;  ///< The writer takes any Material, so none is fitted for it.
};

/// How a format's files are told apart and used, for the code that all formats share.
struct FileTraits {
    /// For a format without a signature: whether bytes without a file name are probably of it.
    bool (*resembles)(std::string_view bytes) = nullptr;
    /// Whether the bytes are of another program's format that has the same extension.
    bool (*is_namesake)(std::string_view bytes) = nullptr;

    /// Of several models beside an action file, the highest rank is the one that the file is for.
    /// 0 is for a format without clips.
    int actor_rank = 0;
    /// Games look up even the nodes that hold meshes. In other formats our reader makes those up.
    bool names_mesh_nodes = false;
    /// It refers to models and describes terrain and trees, which baking makes into one scene.
    bool is_level = false;
    /// Texture paths must lead from the file to the image, so they never stay as they were written.
    bool needs_exact_texture_paths = false;
    /// A model may have several skins, among which ReadOptions::skin chooses.
    bool has_skins = false;
    /// A file may leave its tick rate unstated, so writing one needs no guess at it.
    bool may_omit_tick_rate = false;
    /// It dresses a model that lies in the same tree, so a batch takes it only when asked to.
    bool is_taken_only_on_request = false;
};

/// A clip as a written file has it.
struct StoredClip {
    std::string name;  ///< In UTF-8.
    double ticks_per_second = 0;
    double last_tick = 0;
};

/// A model format, as the registry knows it.
struct Format {
    std::string name;                     ///< In `info --json` and Source::format.
    std::string title;                    ///< In messages.
    std::vector<std::string> extensions;  ///< In lower case, without the dot.

    /// Whether the bytes start with this format's signature. Null if it has none.
    bool (*recognises)(std::string_view bytes) = nullptr;

    /// Returns a valid scene or throws. It sets the source's encoding, details, unmodelled and
    /// document; decode_scene sets the rest.
    std::function<Scene(const ReadJob&)> read;

    /// Empty for a format that is only read.
    std::function<std::string(const WriteJob&)> write;

    /// What `write` keeps, if only by converting it. encode_scene warns of the rest.
    Features keeps;

    /// The one of `extensions`, if any, under which texture files go inside the model.
    std::string self_contained_extension;

    /// For a format whose `write` may rename clips or count them in other ticks: what it makes of
    /// each. Side files that refer to clips must fit that.
    std::vector<StoredClip> (*stored_clips)(const WriteJob& job) = nullptr;

    MaterialTraits materials;
    FileTraits files;
};

}  // namespace rigmill
