#include "formats/common/quake/skins.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/common/quake/records.h"
#include "formats/common/textures/load.h"
#include "formats/syntax/images/images.h"

namespace rigmill::quake {
namespace {

/// The engines take true colour with its rows from the bottom, and ignore what the header says.
bool is_plain_tga(std::string_view bytes) {
    constexpr int from_the_top = 0x20;
    return image_kind(bytes) == ImageKind::tga && bytes[1] == 0 &&
           (bytes[2] == 2 || bytes[2] == 10) && bytes[16] >= 24 && (bytes[17] & from_the_top) == 0;
}

bool is_one_plane_pcx(std::string_view bytes) {
    return image_kind(bytes) == ImageKind::pcx && bytes[3] == 8 && bytes[65] == 1;
}

/// "models/ogre/" for an output in "baseq3/models/ogre", and nothing outside such a folder.
std::string folder_in_game(const Path& output) {
    std::string folder;
    for (const Path& part : output.lexically_normal().parent_path()) {
        const std::string name = path_to_utf8(part);
        if (name == "models") folder.clear();
        if (name == "models" || !folder.empty()) folder += name + '/';
    }
    return folder;
}

}  // namespace

const std::string& Skins::name_of(Index texture) {
    const auto [entry, is_new] = names_.try_emplace(texture);
    if (is_new) entry->second = within_limit(placed(job_.scene.textures[texture]));
    return entry->second;
}

bool Skins::game_loads(std::string_view bytes, const Texture& texture) const {
    // They pick the decoder by the extension. An embedded image gets the right one.
    const std::string named = extension_of(path_from_utf8(texture.file));
    const ImageKind kind = image_kind(bytes);
    if (!texture.file.empty() && named != usual_extension(kind)) return false;
    return is_plain_tga(bytes) || is_one_plane_pcx(bytes) ||
           (options_.game_loads_jpeg && kind == ImageKind::jpeg);
}

std::string Skins::placed(const Texture& texture) {
    const std::string bytes = texture_bytes(texture, job_.options.limits);
    const bool is_own = options_.keeps_format && texture.embedded.empty();
    if (is_own && (bytes.empty() || !job_.options.copy_textures)) return texture.name;

    const std::string folder = folder_in_game(job_.path);
    if (image_kind(bytes) != ImageKind::unknown && (is_own || game_loads(bytes, texture))) {
        return folder + (texture.file.empty() ? folder_.add_embedded(texture)
                                              : folder_.add_copy(path_from_utf8(texture.file)));
    }
    if (const auto image = load_texture(texture, job_.diagnostics, job_.options.limits))
        return folder +
               folder_.add_embedded({.name = texture.name, .embedded = encode_tga(*image)});

    // It is missing, and the user has been told. A path that the game could open is left as it is.
    const bool is_games_own = texture.name.find_first_of("\\:") == std::string::npos &&
                              texture.name.find("..") == std::string::npos &&
                              !texture.name.starts_with('/');
    return is_games_own ? texture.name : folder + std::string(base_name(texture.name));
}

std::string Skins::within_limit(std::string path) const {
    constexpr std::size_t longest = FixedText<64>::longest;
    if (path.size() <= longest) return path;
    std::string name(base_name(path).substr(0, longest));
    job_.diagnostics.warn(
        "texture-path", {},
        fmt::format("the path of a texture is over the limit of {} characters, so "
                    "it is written as '{}'",
                    longest, printable(name, job_.scene.source.codepage)),
        "shorter names for the output and the texture would fit");
    return name;
}

}  // namespace rigmill::quake
