#pragma once

#include <map>
#include <string>

#include "formats/common/format.h"
#include "formats/common/textures/image_folder.h"

namespace rigmill::quake {

/// Gives textures names and files that a Quake engine loads. It opens paths from the game's own
/// folder, none of which may go up, and few kinds of image. Whatever else a model has is put beside
/// the output, as a TGA if need be.
class Skins {
public:
    struct Options {
        bool game_loads_jpeg = false;
        bool keeps_format = false;  ///< The model came from this format, so its skins are right.
    };

    Skins(const WriteJob& job, Options options) : job_(job), options_(options), folder_(job) {}

    /// What to call a texture, within the 63 characters of a skin or shader.
    const std::string& name_of(Index texture);

private:
    bool game_loads(std::string_view bytes, const Texture& texture) const;
    std::string placed(const Texture& texture);
    std::string within_limit(std::string path) const;

    const WriteJob& job_;
    Options options_;
    ImageFolder folder_;
    std::map<Index, std::string> names_;
};

}  // namespace rigmill::quake
