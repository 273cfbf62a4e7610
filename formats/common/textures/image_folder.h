#pragma once

#include <map>
#include <string>
#include <string_view>

#include "formats/common/format.h"

namespace rigmill {

/// Adds images to a job's side files. Whatever the model calls them, each lands directly in the
/// output's folder under an image's extension, and never replaces a file that has other contents.
class ImageFolder {
public:
    explicit ImageFolder(const WriteJob& job) : job_(job) {}

    /// Keeps any image from taking the name of one that is missing.
    void reserve(std::string_view written_name);

    // Each returns the name of the file in UTF-8, and throws an Error if there can be none.
    std::string add_embedded(const Texture& texture);
    std::string add_copy(const Path& source);

private:
    struct Claim {
        std::string name;
        std::optional<std::uint64_t> checksum;  ///< None for a reserved name.
    };

    std::string add(const std::string& stem, const std::string& extension, std::string_view bytes,
                    const Path& source);

    const WriteJob& job_;
    std::map<std::string, Claim> claims_;  ///< By name in lower case.
};

}  // namespace rigmill
