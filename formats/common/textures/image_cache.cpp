#include "formats/common/textures/image_cache.h"

#include <cstdint>

#include "formats/syntax/images/images.h"
#include "lib/core/checksum.h"
#include "lib/core/memo.h"
#include "lib/core/shared_while_held.h"

namespace rigmill {

/// Pixels have a budget of their own, so that they never crowd out the smaller and dearer PNGs.
struct ImageCache {
    Memo pixels{64 << 20};
    Memo results{192 << 20};
};

namespace {

enum class ImageWork : std::uint64_t { pixels, alpha_kind, png_of_file, png_of_pixels };

/// The limits count, since what one job may decode another may not.
Memo::Key image_key(ImageWork work, std::string_view bytes, const Limits& limits) {
    return {static_cast<std::uint64_t>(work), checksum_of(bytes), limits.max_bytes,
            limits.max_elements};
}

std::string_view bytes_of_pixels(const Image& image) {
    return {reinterpret_cast<const char*>(image.pixels.data()), image.pixels.size() * sizeof(Rgba)};
}

std::shared_ptr<const Image> shared_pixels(ImageCache& cache, std::string_view bytes,
                                           const Limits& limits) {
    return cache.pixels.get<Image>(
        image_key(ImageWork::pixels, bytes, limits), [&] { return decode_image(bytes, limits); },
        [](const Image& image) { return bytes_of_pixels(image).size(); });
}

std::string shared_png(ImageCache& cache, const Memo::Key& key,
                       const std::function<std::string()>& encode) {
    return *cache.results.get<std::string>(key, encode,
                                           [](const std::string& png) { return png.size(); });
}

}  // namespace

std::shared_ptr<ImageCache> share_image_work() {
    return SharedWhileHeld<ImageCache>::hold();
}

Image decode_once(std::string_view bytes, const Limits& limits) {
    const std::shared_ptr<ImageCache> cache = SharedWhileHeld<ImageCache>::if_held();
    if (!cache) return decode_image(bytes, limits);
    return *shared_pixels(*cache, bytes, limits);
}

std::string encode_png_once(const Image& image) {
    const std::shared_ptr<ImageCache> cache = SharedWhileHeld<ImageCache>::if_held();
    if (!cache) return encode_png(image);
    const Memo::Key key{static_cast<std::uint64_t>(ImageWork::png_of_pixels),
                        checksum_of(bytes_of_pixels(image)),
                        static_cast<std::uint64_t>(image.width)};
    return shared_png(*cache, key, [&] { return encode_png(image); });
}

std::string as_png_once(std::string_view bytes, const Limits& limits,
                        const std::function<std::shared_ptr<const Image>()>& pixels) {
    const auto encode = [&] {
        const std::shared_ptr<const Image> image = pixels();
        return image->pixels.empty() ? std::string() : encode_png(*image);
    };
    const std::shared_ptr<ImageCache> cache = SharedWhileHeld<ImageCache>::if_held();
    std::string png;
    if (cache) png = shared_png(*cache, image_key(ImageWork::png_of_file, bytes, limits), encode);
    // Each caller meets a failure for itself, so that each reports it.
    return png.empty() ? encode() : png;
}

std::optional<AlphaKind> known_alpha_kind(std::string_view bytes, const Limits& limits) {
    if (lacks_alpha(bytes)) return AlphaKind::solid;
    const std::shared_ptr<ImageCache> cache = SharedWhileHeld<ImageCache>::if_held();
    if (!cache) return std::nullopt;
    try {
        return *cache->results.get<AlphaKind>(
            image_key(ImageWork::alpha_kind, bytes, limits),
            [&] { return alpha_kind_of(*shared_pixels(*cache, bytes, limits)); },
            [](AlphaKind kind) { return sizeof(kind); });
    } catch (const Error&) {
        return std::nullopt;
    }
}

}  // namespace rigmill
