#include "formats/syntax/images/images.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/syntax/images/decoders.h"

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

std::string encode_tga(const Image& image) {
    constexpr int longest_side = 0xFFFF;
    if (std::max(image.width, image.height) > longest_side)
        throw images::bad_image("a TGA image has at most 65,535 pixels a side");
    const bool has_alpha = !is_opaque(image);
    std::string bytes(12, '\0');
    bytes[2] = 2;
    for (const int side : {image.width, image.height})
        bytes += {static_cast<char>(side & 0xFF), static_cast<char>(side >> 8)};
    bytes += {static_cast<char>(has_alpha ? 32 : 24), static_cast<char>(has_alpha ? 8 : 0)};
    for (int y = image.height - 1; y >= 0; --y) {
        for (int x = 0; x < image.width; ++x) {
            for (const int channel : {2, 1, 0}) bytes += static_cast<char>(image.at(x, y)[channel]);
            if (has_alpha) bytes += static_cast<char>(image.at(x, y)[3]);
        }
    }
    return bytes;
}

bool lacks_alpha(std::string_view bytes) {
    constexpr std::size_t png_colour_type = 25;
    const ImageKind kind = image_kind(bytes);
    if (kind != ImageKind::png) return kind == ImageKind::jpeg;
    return bytes.size() > png_colour_type && (bytes[png_colour_type] & 4) == 0 &&
           bytes.find("tRNS") == std::string_view::npos;
}

}  // namespace rigmill
