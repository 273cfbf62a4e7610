#include "formats/syntax/images/signatures.h"

#include <algorithm>
#include <cstdint>

#include "formats/syntax/images/images.h"
#include "lib/core/bytes.h"
#include "lib/core/text.h"

namespace rigmill {
namespace {

using namespace std::string_view_literals;

struct ImageSignature {
    std::string_view start;
    std::string_view at_byte_8;  ///< For containers that hold other things too.
};

constexpr ImageSignature undecoded_signatures[] = {
    {"GIF87a"},       {"GIF89a"},          {"8BPS\0"sv},     {"II*\0"sv},
    {"MM\0*"sv},      {"\xABKTX "},        {"v/1\x01"},   // OpenEXR
    {"#?RADIANCE"},   {"#?RGBE"},          {"\x01\xDA"},  // SGI
    {"\x19\x91"},                                         // Autodesk's CEL
    {"VTF\0"sv},      {"RIFF", "WEBP"},    {"FORM", "ILBM"}, {"FORM", "PBM "},
    {"FOR4", "CIMG"}, {"\0\0\0"sv, "avif"}};

/// 0 past the end.
std::uint64_t header_word(std::string_view bytes, std::size_t offset) {
    return bytes.size() < offset + 4 ? 0 : ByteReader(bytes.substr(offset)).read<std::uint32_t>();
}

bool is_bitmap_header_size(std::uint64_t size) {
    constexpr std::uint64_t sizes[] = {12, 16, 40, 52, 56, 64, 108, 124};
    return std::ranges::count(sizes, size) > 0;
}

/// "P6", a line break or a blank, and then a width or a comment.
bool is_portable_anymap(std::string_view bytes) {
    if (bytes.size() < 8 || bytes[0] != 'P' || !is_space(bytes[2])) return false;
    const std::string_view rest = trim(bytes.substr(3, 16));
    return "123456Ff"sv.find(bytes[1]) != std::string_view::npos && !rest.empty() &&
           (is_digit(rest[0]) || rest[0] == '#');
}

/// Quake's LMP and WAL and a bare DIB have no signature, only sizes that fit.
bool is_unsigned_image(std::string_view bytes) {
    const std::uint64_t lump_pixels = header_word(bytes, 0) * header_word(bytes, 4);
    const std::uint64_t wall_pixels = header_word(bytes, 32) * header_word(bytes, 36);
    return (lump_pixels > 0 && lump_pixels + 8 == bytes.size()) ||
           (wall_pixels > 0 && wall_pixels < bytes.size() && header_word(bytes, 40) == 100) ||
           (header_word(bytes, 0) == 40 && (header_word(bytes, 12) & 0xFFFF) == 1);
}

}  // namespace

bool is_some_image(std::string_view bytes) {
    const ImageKind kind = image_kind(bytes);
    // These two signatures are letters, with which a text may start as well.
    if (kind == ImageKind::bmp) return is_bitmap_header_size(header_word(bytes, 14));
    if (kind == ImageKind::dds) return bytes.size() >= 128 && header_word(bytes, 4) <= 128;
    const auto fits = [&](const ImageSignature& signature) {
        return bytes.size() > 12 && bytes.starts_with(signature.start) &&
               bytes.substr(8).starts_with(signature.at_byte_8);
    };
    return kind != ImageKind::unknown || std::ranges::any_of(undecoded_signatures, fits) ||
           is_portable_anymap(bytes) || is_unsigned_image(bytes);
}

}  // namespace rigmill
