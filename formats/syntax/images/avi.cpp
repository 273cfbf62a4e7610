#include "formats/syntax/images/avi.h"

#include <algorithm>
#include <cstdlib>
#include <optional>

#include <fmt/core.h>

#include "lib/core/bytes.h"
#include "lib/core/diagnostic.h"
#include "lib/core/text.h"

namespace rigmill {
namespace {

/// Windows's BITMAPINFOHEADER.
struct AviBitmap {
    std::uint32_t header_size;
    std::int32_t width;
    std::int32_t height;  ///< Negative if the top row comes first.
    std::uint16_t planes;
    std::uint16_t bits;
    std::array<char, 4> codec;
    std::array<std::uint32_t, 5> unused;
};

class AviReader {
public:
    explicit AviReader(const Limits& limits) : limits_(limits) {}

    // Lists only group chunks, and the order alone tells what a chunk belongs to. So this steps
    // into each list as if its chunks came next.
    Film read(ByteReader file) {
        constexpr std::size_t chunk_header = 8;
        while (file.remaining() >= chunk_header) {
            const std::string_view id = file.take(4);
            const auto size = file.read<std::uint32_t>();
            if (id == "RIFF" || id == "LIST") {
                file.checked_count(size, 1, "bytes of a list");
                file.take(4, "the kind of a list");
                continue;
            }
            read_chunk(id, file.sub_reader(size, "a chunk"));
            if (size % 2 == 1 && !file.at_end()) file.take(1);
        }
        if (film_.frames.empty()) throw Error("bad-film", {}, "the film has no frames");
        return std::move(film_);
    }

private:
    void read_chunk(std::string_view id, ByteReader chunk) {
        if (id == "strh")
            read_stream_header(chunk);
        else if (id == "strf" && !stream_.empty() && !bitmap_)
            read_format(chunk);
        else if (bitmap_ && (id == stream_ + "db" || id == stream_ + "dc"))
            read_frame(chunk);
        else if (bitmap_ && id == stream_ + "pc")
            throw Error("bad-film", at_offset(chunk.offset()), "the film changes its palette",
                        export_hint);
    }

    void read_stream_header(ByteReader& chunk) {
        const int number = streams_++;
        if (!stream_.empty() || chunk.take(4, "the kind of a stream") != "vids") return;
        stream_ = fmt::format("{:02}", number);
        chunk.take(16, "the header of a stream");
        const auto scale = chunk.read<std::uint32_t>("the frame rate");
        const auto rate = chunk.read<std::uint32_t>("the frame rate");
        if (scale > 0) film_.fps = static_cast<double>(rate) / scale;
    }

    void read_format(ByteReader& chunk) {
        const Location where = at_offset(chunk.offset());
        const auto bitmap = chunk.read<AviBitmap>("the format of the frames");
        std::string codec(bitmap.codec.begin(), bitmap.codec.end());
        if (codec != std::string(4, '\0') && codec != "DIB " && codec != "RGB " &&
            codec != "RAW ") {
            const bool is_word =
                std::ranges::all_of(codec, [](char c) { return is_ascii(c) && !is_control(c); });
            codec = is_word ? fmt::format("'{}'", codec)
                            : fmt::format("number {}", std::bit_cast<std::uint32_t>(bitmap.codec));
            throw Error("bad-film", where, "the film is compressed, with the codec " + codec,
                        export_hint);
        }
        if (bitmap.width <= 0 || bitmap.height == 0 || bitmap.bits % 8 != 0 || bitmap.bits < 8 ||
            bitmap.bits > 32)
            throw Error("bad-film", where,
                        fmt::format("frames of {} x {} pixels with {} bits each cannot be read",
                                    bitmap.width, bitmap.height, bitmap.bits),
                        export_hint);
        bitmap_ = bitmap;
        for (Rgba& colour : palette_) {
            const Rgba stored = chunk.remaining() >= 4 ? chunk.read<Rgba>() : Rgba{};
            colour = {stored[2], stored[1], stored[0], 255};
        }
    }

    void read_frame(ByteReader& chunk) {
        const std::int64_t width = bitmap_->width;
        const std::int64_t height = std::abs(std::int64_t{bitmap_->height});
        limits_.check_elements(
            static_cast<double>(width * height) * static_cast<double>(film_.frames.size() + 1),
            "pixels in the film");
        if (chunk.at_end()) {  // A frame that is like the one before.
            if (!film_.frames.empty()) film_.frames.push_back(film_.frames.back());
            return;
        }
        // Rows are padded to 4 bytes, though some writers forget it.
        const auto tight = static_cast<std::uint64_t>(width * (bitmap_->bits / 8));
        const std::uint64_t stride =
            chunk.remaining() == tight * height ? tight : (tight + 3) / 4 * 4;
        const std::string_view rows = chunk.take(stride * height, "a frame");

        Image& frame = film_.frames.emplace_back(static_cast<int>(width), static_cast<int>(height));
        for (int y = 0; y < frame.height; ++y) {
            const int row = bitmap_->height < 0 ? y : frame.height - 1 - y;
            const auto* pixel = reinterpret_cast<const std::uint8_t*>(&rows[row * stride]);
            for (int x = 0; x < frame.width; ++x, pixel += bitmap_->bits / 8)
                frame.at(x, y) = colour_at(pixel);
        }
    }

    Rgba colour_at(const std::uint8_t* pixel) const {
        if (bitmap_->bits == 8) return palette_[*pixel];
        if (bitmap_->bits > 16)
            return {pixel[2], pixel[1], pixel[0],
                    bitmap_->bits == 32 ? pixel[3] : std::uint8_t{255}};
        const auto five_bits = [&](int shift) {
            return static_cast<std::uint8_t>(((pixel[0] | pixel[1] << 8) >> shift & 31) * 255 / 31);
        };
        return {five_bits(10), five_bits(5), five_bits(0), 255};
    }

    static constexpr const char* export_hint =
        "export the frames as images, as in: ffmpeg -i film.avi frame%03d.png";

    const Limits& limits_;
    Film film_;
    int streams_ = 0;
    std::string stream_;  // The two digits that the video's chunks start with.
    std::optional<AviBitmap> bitmap_;
    std::array<Rgba, 256> palette_{};
};

/// The fourth byte of a pixel is alpha only if some pixel has it set.
void fill_unused_alpha(Film& film) {
    for (const Image& frame : film.frames)
        for (const Rgba& pixel : frame.pixels)
            if (pixel[3] != 0) return;
    for (Image& frame : film.frames)
        for (Rgba& pixel : frame.pixels) pixel[3] = 255;
}

}  // namespace

bool is_avi(std::string_view bytes) {
    return bytes.size() >= 12 && bytes.starts_with("RIFF") && bytes.substr(8, 4) == "AVI ";
}

Film decode_avi(std::string_view bytes, const Limits& limits) {
    if (!is_avi(bytes)) throw Error("bad-signature", at_offset(0), "this is no AVI file");
    Film film = AviReader(limits).read(ByteReader(bytes));
    fill_unused_alpha(film);
    return film;
}

}  // namespace rigmill
