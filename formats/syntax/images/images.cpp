#include "formats/syntax/images/images.h"

#include <fmt/core.h>

#include "formats/syntax/images/decoders.h"
#include "lib/core/files.h"

namespace rigmill {
namespace {

bool is_one_of(char byte, std::initializer_list<int> values) {
    for (const int value : values)
        if (byte == value) return true;
    return false;
}

bool looks_like_pcx(std::string_view bytes) {
    return bytes.size() >= 128 && bytes[0] == 10 && is_one_of(bytes[1], {0, 2, 3, 4, 5}) &&
           is_one_of(bytes[2], {0, 1}) && is_one_of(bytes[3], {1, 2, 4, 8});
}

/// TGA has no signature: only a colour map flag, an image type and a depth that make sense.
bool looks_like_tga(std::string_view bytes) {
    return bytes.size() >= 18 && is_one_of(bytes[1], {0, 1}) &&
           is_one_of(bytes[2], {1, 2, 3, 9, 10, 11}) && is_one_of(bytes[16], {8, 15, 16, 24, 32});
}

}  // namespace

Error images::bad_image(std::string message) {
    return {"bad-image", {}, std::move(message)};
}

void images::check_size(std::int64_t width, std::int64_t height, const Limits& limits) {
    constexpr std::int64_t longest_side = 1 << 24;
    if (width < 1 || height < 1 || width > longest_side || height > longest_side)
        throw bad_image(fmt::format("the image claims to be {} by {} pixels", width, height));
    limits.check_elements(static_cast<double>(width * height), "pixels");
    limits.check_bytes(width * height * sizeof(Rgba), "the decoded image");
}

ImageKind image_kind(std::string_view bytes) {
    if (bytes.starts_with("\x89PNG")) return ImageKind::png;
    if (bytes.starts_with("\xFF\xD8\xFF")) return ImageKind::jpeg;
    if (bytes.starts_with("DDS ")) return ImageKind::dds;
    if (bytes.starts_with("BM")) return ImageKind::bmp;
    if (looks_like_tga(bytes)) return ImageKind::tga;
    if (looks_like_pcx(bytes)) return ImageKind::pcx;
    return ImageKind::unknown;
}

std::string_view usual_extension(ImageKind kind) {
    constexpr std::string_view extensions[] = {"", "png", "jpg", "tga", "bmp", "pcx", "dds"};
    return extensions[static_cast<int>(kind)];
}

Image decode_image(std::string_view bytes, const Limits& limits) {
    const ImageKind kind = image_kind(bytes);
    if (kind == ImageKind::unknown)
        throw images::bad_image("this is no PNG, JPEG, TGA, BMP, PCX or DDS image");
    if (kind == ImageKind::bmp) return images::decode_bmp(bytes, limits);
    if (kind == ImageKind::pcx) return images::decode_pcx(bytes, limits);
    if (kind == ImageKind::dds) return images::decode_dds(bytes, limits);
    return images::decode_with_stb(bytes, kind, limits);
}

std::optional<Image> load_texture(const Texture& texture, Diagnostics& diagnostics,
                                  const Limits& limits) {
    try {
        if (!texture.embedded.empty()) return decode_image(texture.embedded, limits);
        if (!texture.file.empty())
            return decode_image(FileContents(path_from_utf8(texture.file), limits).bytes(), limits);
    } catch (const Error& error) {
        diagnostics.warn("bad-texture", {.file = texture.file},
                         fmt::format("cannot use the texture '{}': {}", texture.name, error.what()),
                         error.diagnostic().hint);
    }
    return std::nullopt;
}

}  // namespace rigmill
