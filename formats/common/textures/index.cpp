#include "formats/common/textures/index.h"

#include <algorithm>
#include <compare>
#include <iterator>
#include <map>
#include <span>
#include <utility>

#include "formats/common/textures/finder.h"
#include "lib/core/diagnostic.h"
#include "lib/core/file_identity.h"
#include "lib/core/files.h"

namespace rigmill {
namespace {

/// Less is better.
struct MatchRank {
    std::size_t folders_unshared = 0;
    bool has_other_extension = false;
    std::ptrdiff_t steps_up = 0;
    std::ptrdiff_t steps_down = 0;

    // NOLINTNEXTLINE(modernize-use-nullptr): false alarm
    auto operator<=>(const MatchRank&) const = default;
};

class WideSearch {
public:
    WideSearch(const Path& folder, std::vector<std::string> parts, const ReadOptions& options)
        : options_(options),
          index_(*options.texture_index),
          above_(folder_and_those_above(folder)),
          is_relative_(folder.is_relative()),
          file_names_(other_image_names(parts.back())) {
        constexpr std::size_t most_folders = 32;
        file_names_.insert(file_names_.begin(), parts.back());
        parts.pop_back();
        // Nothing before a ".." can be part of where the file is now.
        while (!parts.empty() && parts.back() != ".." && folders_.size() < most_folders) {
            folders_.insert(folders_.begin(), std::move(parts.back()));
            parts.pop_back();
        }
    }

    TextureMatch run() {
        // The top of the disk is no game's root, and "C:/tmp/a.png" does not mean /tmp.
        for (const Path& start : std::span(above_).first(above_.size() - 1))
            for (std::size_t count = 1; count <= folders_.size(); ++count)
                look_from(start, std::span(folders_).last(count));
        for (const Path& tree : index_.trees) look_below(tree);
        for (const Path& tree : options_.texture_paths) look_below(real_path(tree));

        std::map<MatchRank, std::vector<Path>> ranked;
        for (const auto& [place, found] : best_in_folder_)
            ranked[rank_of(place, found.first)].push_back(found.second);
        for (const auto& [rank, files] : ranked) {
            TextureMatch match{usable(files), rank.folders_unshared < folders_.size()};
            if (match.files.empty()) continue;
            if (are_copies(match.files)) match.files.resize(1);
            return match;
        }
        return {};
    }

private:
    void look_from(const Path& start, std::span<const std::string> folders) {
        const std::optional<Path> place = follow_path(*index_.listings, start, folders);
        if (!place) return;
        for (std::size_t n = 0; n < file_names_.size(); ++n)
            if (const auto file = index_.listings->entry(*place, file_names_[n]))
                consider(*file, n);
    }

    void look_below(const Path& tree) {
        for (std::size_t n = 0; n < file_names_.size(); ++n)
            for (const std::string& path : index_.listings->files_named(tree, file_names_[n]))
                consider((tree / path_from_utf8(path)).make_preferred(), n);
    }

    /// Within a folder the order of the extensions decides.
    void consider(const Path& file, std::size_t name_number) {
        const auto holds_it = [&](const Path& folder) { return lies_within(file, folder); };
        if (std::ranges::any_of(index_.output_folders, holds_it)) return;
        auto& best =
            best_in_folder_.try_emplace(file.parent_path(), name_number, file).first->second;
        if (name_number < best.first) best = {name_number, file};
    }

    MatchRank rank_of(const Path& place, std::size_t name_number) const {
        std::size_t unshared = folders_.size();
        for (Path rest = place;
             unshared > 0 && case_folded(to_utf8(path_to_utf8(rest.filename()))) ==
                                 case_folded(to_utf8(folders_[unshared - 1]));
             rest = rest.parent_path())
            --unshared;
        const Path& own = above_.front();
        const auto fork = std::mismatch(own.begin(), own.end(), place.begin(), place.end());
        return {unshared, name_number > 0, std::distance(fork.first, own.end()),
                std::distance(fork.second, place.end())};
    }

    /// Those that may be read, spelt from the working folder if the model is.
    std::vector<Path> usable(const std::vector<Path>& files) const {
        const Path start = is_relative_ ? real_path(".") : Path();
        std::vector<Path> admitted;
        for (const Path& file : files)
            if (Path spelt = is_relative_ ? file.lexically_proximate(start) : file;
                find_file(spelt))
                admitted.push_back(std::move(spelt));
        return admitted;
    }

    bool are_copies(const std::vector<Path>& files) const {
        if (files.size() == 1) return true;
        try {
            const FileContents first(files.front(), options_.limits);
            return std::all_of(files.begin() + 1, files.end(), [&](const Path& file) {
                return FileContents(file, options_.limits).bytes() == first.bytes();
            });
        } catch (const Error&) {
            return false;
        }
    }

    const ReadOptions& options_;
    const TextureIndex& index_;
    std::vector<Path> above_;
    bool is_relative_;
    std::vector<std::string> file_names_;  ///< As written, and then with each other extension.
    std::vector<std::string> folders_;     ///< Those in the name.
    std::map<Path, std::pair<std::size_t, Path>> best_in_folder_;
};

}  // namespace

void index_textures(ReadOptions& options, const std::vector<Path>& trees,
                    const std::vector<Path>& output_folders) {
    TextureIndex index = options.texture_index ? *options.texture_index : TextureIndex();
    for (const Path& tree : trees) index.trees.push_back(real_path(tree));
    for (const Path& folder : output_folders) {
        const Path real = real_path(folder);
        const auto is_above = [&](const Path& tree) { return lies_within(real, tree); };
        const auto is_inside = [&](const Path& tree) { return lies_within(tree, real); };
        if (std::ranges::any_of(index.trees, is_above) &&
            std::ranges::none_of(index.trees, is_inside))
            index.output_folders.push_back(real);
    }
    options.texture_index = std::make_shared<const TextureIndex>(std::move(index));
}

TextureMatch search_widely(const Path& folder, std::string_view name, const ReadOptions& options) {
    std::vector<std::string> parts = path_parts(name);
    if (parts.empty() || name.find('\0') != std::string_view::npos) return {};
    return WideSearch(folder, std::move(parts), options).run();
}

std::vector<Path> folder_and_those_above(const Path& folder) {
    std::vector<Path> folders{real_path(folder)};
    while (folders.back().has_relative_path()) folders.push_back(folders.back().parent_path());
    return folders;
}

}  // namespace rigmill
