#include "formats/syntax/gif/encode.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/syntax/gif/palette.h"
#include "lib/core/bytes.h"

namespace rigmill::gif {
namespace {

using Bytes = std::vector<std::uint8_t>;

// GIF's variant of Lempel-Ziv-Welch, for 8-bit symbols: codes grow from 9 to 12 bits.
class Compressor {
public:
    std::string compress(const Bytes& symbols) {
        restart();
        unsigned run = symbols.front();
        for (const std::uint8_t symbol : std::span(symbols).subspan(1)) {
            const unsigned key = run << 8 | symbol;
            if (longer_run_[key] != 0) {
                run = longer_run_[key];
                continue;
            }
            put(run);
            define(key);
            run = symbol;
        }
        put(run);
        define(0);  // The decoder defines a code here too, which may widen the last one.
        put(end_code);
        if (pending_bits_ > 0) bytes_ += static_cast<char>(pending_);
        pending_ = pending_bits_ = 0;
        width_ = 9;
        return std::exchange(bytes_, {});
    }

private:
    static constexpr unsigned clear_code = 256;
    static constexpr unsigned end_code = 257;
    static constexpr unsigned code_limit = 4096;

    void put(unsigned code) {
        pending_ |= code << pending_bits_;
        for (pending_bits_ += width_; pending_bits_ >= 8; pending_bits_ -= 8, pending_ >>= 8)
            bytes_ += static_cast<char>(pending_ & 0xFF);
    }

    void define(unsigned key) {
        const std::size_t code = end_code + 1 + keys_.size();
        if (code == code_limit) return restart();
        if (code == 1u << width_) ++width_;
        longer_run_[key] = static_cast<std::uint16_t>(code);
        keys_.push_back(key);
    }

    void restart() {
        put(clear_code);
        for (const unsigned key : keys_) longer_run_[key] = 0;
        keys_.clear();
        width_ = 9;
    }

    // By a run's code and the next symbol: the code of both together, or 0.
    std::vector<std::uint16_t> longer_run_ = std::vector<std::uint16_t>(code_limit << 8);
    std::vector<unsigned> keys_;
    unsigned width_ = 9;
    unsigned pending_ = 0;
    unsigned pending_bits_ = 0;
    std::string bytes_;
};

void write_size(ByteWriter& out, const Image& image) {
    out.write(static_cast<std::uint16_t>(image.width));
    out.write(static_cast<std::uint16_t>(image.height));
}

void write_header(ByteWriter& out, const Image& first, std::vector<Rgba> colours) {
    constexpr std::uint8_t has_256_colours = 0xF7;
    out.append("GIF89a");
    write_size(out, first);
    out.write_array(Bytes{has_256_colours, Palette::clear_index, 0});
    colours.resize(256);
    for (const Rgba& colour : colours) out.write_array(std::span(colour).first(3));
    out.append("\x21\xFF\x0BNETSCAPE2.0");
    out.write_array(Bytes{3, 1, 0, 0, 0});  // Loop without end.
}

// What happens to a frame when its time is up.
enum class Disposal { keep = 1, erase = 2 };

void write_frame(ByteWriter& out, const Image& frame, std::string_view compressed,
                 double hundredths, Disposal disposal) {
    const auto flags = static_cast<std::uint8_t>(static_cast<int>(disposal) << 2 | 1);
    out.write_array(Bytes{0x21, 0xF9, 4, flags});
    out.write(static_cast<std::uint16_t>(std::clamp(hundredths, 2.0, 65535.0)));
    out.write_array(Bytes{Palette::clear_index, 0});

    out.write_array(Bytes{0x2C, 0, 0, 0, 0});
    write_size(out, frame);
    out.write_array(Bytes{0, 8});  // No palette of its own; 8 bits a symbol.
    for (std::size_t start = 0; start < compressed.size(); start += 255) {
        const std::string_view block = compressed.substr(start, 255);
        out.write(static_cast<std::uint8_t>(block.size()));
        out.append(block);
    }
    out.write(std::uint8_t{0});
}

}  // namespace

std::string encode(std::span<const Image> frames, double seconds) {
    const Palette palette(frames);
    const bool has_holes = std::ranges::any_of(
        frames, [](const Image& frame) { return std::ranges::any_of(frame.pixels, is_clear); });
    const auto start_of = [&](std::size_t i) {
        return std::round(100 * seconds * static_cast<double>(i) /
                          static_cast<double>(frames.size()));
    };

    ByteWriter out;
    write_header(out, frames.front(), palette.colours());
    Compressor compressor;
    Bytes shown(frames.front().pixels.size(), Palette::clear_index);
    Bytes symbols(shown.size());
    for (std::size_t i = 0; i < frames.size(); ++i) {
        // Where frames lie on top of each other, what has not changed is left clear.
        for (std::size_t p = 0; p < symbols.size(); ++p) {
            const std::uint8_t index = palette.index_of(frames[i].pixels[p]);
            symbols[p] = has_holes || index != shown[p] ? index : Palette::clear_index;
            shown[p] = index;
        }
        write_frame(out, frames[i], compressor.compress(symbols), start_of(i + 1) - start_of(i),
                    has_holes ? Disposal::erase : Disposal::keep);
    }
    out.append(";");
    return out.finish();
}

}  // namespace rigmill::gif
