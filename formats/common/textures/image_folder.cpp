#include "formats/common/textures/image_folder.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/common/textures/finder.h"
#include "formats/syntax/images/images.h"
#include "formats/syntax/images/signatures.h"
#include "lib/core/checksum.h"
#include "lib/core/file_identity.h"
#include "lib/core/file_log.h"
#include "lib/core/text.h"

namespace rigmill {
namespace {

/// Windows opens a device for these, whatever follows the dot.
bool is_device_name(std::string_view stem) {
    std::string name = to_lower(trim(stem.substr(0, stem.find('.'))));
    if (name.size() == 4 && is_digit(name.back())) name.back() = '1';
    return name == "con" || name == "prn" || name == "aux" || name == "nul" || name == "com1" ||
           name == "lpt1";
}

/// `stem` as the start of an ordinary file name on every system and in every text format.
std::string harmless_stem(std::string stem) {
    constexpr std::size_t longest = 160;
    const auto continues_character = [](char c) { return (c & 0xC0) == 0x80; };
    if (stem.size() > longest) {
        std::size_t size = longest;
        while (size > 0 && continues_character(stem[size])) --size;
        stem.resize(size);
    }
    for (char& c : stem)
        if (is_control(c) || std::string_view("/\\:*?\"<>|#").find(c) != std::string_view::npos)
            c = '_';
    if (stem.find_first_of(".- ") == 0 || stem.empty() || is_device_name(stem)) stem.insert(0, "_");
    return stem;
}

enum class Occupant { none, same_bytes, the_source, other };

Occupant occupant_of(const Path& place, std::string_view bytes, const Path& source,
                     const Limits& limits) {
    namespace fs = std::filesystem;
    const FileLog::Scope no_input(nullptr);
    std::error_code error;
    const fs::file_status status = fs::symlink_status(place, error);
    if (!fs::exists(status)) return Occupant::none;
    if (are_one_file(place, source)) return Occupant::the_source;
    // A link counts as another file, since writing to it would reach outside the folder.
    const bool same = fs::is_regular_file(status) && fs::file_size(place, error) == bytes.size() &&
                      FileContents(place, limits).bytes() == bytes;
    return same ? Occupant::same_bytes : Occupant::other;
}

}  // namespace

void ImageFolder::reserve(std::string_view written_name) {
    claims_.try_emplace(to_lower(base_name(to_utf8(written_name, job_.scene.source.codepage))));
}

std::string ImageFolder::add_embedded(const Texture& texture) {
    Path name = path_from_utf8(base_name(to_utf8(texture.name, job_.scene.source.codepage)));
    const std::string named_extension = extension_of(name);
    std::string extension(usual_extension(image_kind(texture.embedded)));
    if (is_image_extension(named_extension)) name.replace_extension();
    if (extension.empty())
        extension = is_image_extension(named_extension) ? named_extension : "bin";

    // Led by the model's name, since the models of one game give many images the same one.
    const std::string stem = name.empty() ? "texture" : path_to_utf8(name);
    return add(path_to_utf8(job_.path.stem()) + '_' + stem, '.' + extension, texture.embedded, {});
}

std::string ImageFolder::add_copy(const Path& source) {
    const FileContents file(source, job_.options.limits);
    // A model can name any file that its user may read, and the copies tend to be published.
    if (!is_some_image(file.bytes())) throw Error("bad-image", {}, "the file is no image");
    const std::string name = to_utf8(path_to_utf8(source.filename()), job_.scene.source.codepage);
    if (is_image_extension(extension_of(source))) {
        const std::size_t dot = name.rfind('.');
        return add(name.substr(0, dot), name.substr(dot), file.bytes(), source);
    }
    const std::string extension(usual_extension(image_kind(file.bytes())));
    if (extension.empty()) throw Error("bad-image", {}, "the file has no image's extension");
    return add(name, '.' + extension, file.bytes(), source);
}

std::string ImageFolder::add(const std::string& stem, const std::string& extension,
                             std::string_view bytes, const Path& source) {
    const std::uint64_t checksum = checksum_of(bytes);
    const std::string plain = harmless_stem(stem);
    // A suffix that comes from the contents stays the same from run to run.
    for (const std::string& name :
         {plain + extension, fmt::format("{}_{:06x}{}", plain, checksum >> 40, extension),
          fmt::format("{}_{:016x}{}", plain, checksum, extension)}) {
        const auto claim = claims_.find(to_lower(name));
        if (claim != claims_.end()) {
            if (claim->second.checksum == checksum) return claim->second.name;
            continue;
        }
        const Path place = job_.path.parent_path() / path_from_utf8(name);
        const Occupant occupant = occupant_of(place, bytes, source, job_.options.limits);
        if (occupant == Occupant::other) continue;
        if (occupant != Occupant::the_source)
            job_.side_files.push_back({place, std::string(bytes)});
        claims_[to_lower(name)] = {name, checksum};
        return name;
    }
    throw Error("cannot-write", {}, fmt::format("other files have every name for '{}'", plain), {},
                Fault::file_system);
}

}  // namespace rigmill
