#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "formats/options.h"
#include "lib/core/folders.h"

// The wide search, for a texture that is not where FileFinder looks.
namespace rigmill {

/// The folders that a run's textures may be anywhere in, besides ReadOptions::texture_paths.
struct TextureIndex {
    std::vector<Path> trees;
    std::vector<Path> output_folders;  ///< What is in them is a copy, and may be an old one.
    std::shared_ptr<FolderListings> listings = std::make_shared<FolderListings>();
};

/// Adds to the options' index, or gives them one. Copies of the options share its listings, so a
/// tree is walked once however many threads read models. An output folder counts only if it lies
/// below one of the trees.
void index_textures(ReadOptions& options, const std::vector<Path>& trees,
                    const std::vector<Path>& output_folders = {});

struct TextureMatch {
    /// One file, or none, or several that differ and match equally well.
    std::vector<Path> files;
    bool shares_a_folder = false;  ///< If not, it has only its stem in common with the name.
};

/// Looks for the UTF-8 `name` in the indexed trees, and by the ends of its path from each folder
/// above `folder`. The longest shared end wins, then the very extension, then the nearest folder.
/// The options must have an index.
TextureMatch search_widely(const Path& folder, std::string_view name, const ReadOptions& options);

/// The folder and then each one above it, as real paths.
std::vector<Path> folder_and_those_above(const Path& folder);

}  // namespace rigmill
