#include "lib/core/folders.h"

#include <algorithm>

#include "lib/core/diagnostic.h"
#include "lib/core/text.h"

namespace rigmill {

std::vector<Path> files_below(const Path& folder, int levels) {
    using Walk = std::filesystem::recursive_directory_iterator;
    std::vector<Path> files;
    std::error_code error;
    for (Walk entry(folder.empty() ? "." : folder, error); !error && entry != Walk();
         entry.increment(error)) {
        std::error_code ignored;
        const bool is_hidden = path_to_utf8(entry->path().filename()).starts_with('.');
        if (!is_hidden && entry->is_regular_file(ignored))
            files.push_back(entry->path().lexically_normal());
        if (is_hidden || entry.depth() == levels) entry.disable_recursion_pending();
    }
    if (error)
        throw Error("cannot-read", {.file = path_to_utf8(folder)},
                    "cannot read the folder: " + error.message(), "", Fault::file_system);
    std::ranges::sort(files);
    return files;
}

bool matches_glob(std::string_view pattern, std::string_view path) {
    // fits[i]: the pattern so far fits the first i characters.
    std::vector<bool> fits(path.size() + 1);
    fits[0] = true;
    while (!pattern.empty()) {
        const std::size_t length = pattern.starts_with("**/")  ? 3
                                   : pattern.starts_with("**") ? 2
                                                               : 1;
        const char sign = pattern[0];
        std::vector<bool> next(fits.size());
        bool fitted_earlier = false;
        for (std::size_t i = 0; i < fits.size(); ++i) {
            const char last = i > 0 ? path[i - 1] : '\0';
            if (length > 1)
                next[i] = fits[i] || (fitted_earlier && (length == 2 || last == '/'));
            else if (sign == '*')
                next[i] = fits[i] || (i > 0 && next[i - 1] && last != '/');
            else
                next[i] = i > 0 && fits[i - 1] &&
                          (sign == '?' ? last != '/' : to_lower(sign) == to_lower(last));
            fitted_earlier = fitted_earlier || fits[i];
        }
        fits = std::move(next);
        pattern.remove_prefix(length);
    }
    return fits.back();
}

}  // namespace rigmill
