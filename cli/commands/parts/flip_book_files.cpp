#include "cli/commands/parts/flip_book_files.h"

#include <algorithm>
#include <cmath>
#include <iterator>

#include <fmt/core.h>

#include "formats/syntax/images/images.h"
#include "lib/core/folders.h"
#include "lib/core/names.h"
#include "lib/core/text.h"
#include "lib/image/resize.h"
#include "lib/uv/atlas.h"

namespace rigmill::cli {
namespace {

/// A text that sorts as people count: fire2 before fire10.
std::string counting_key(const Path& path) {
    constexpr std::size_t padded_digits = 20;
    std::string key;
    std::size_t digits = 0;
    for (const char c : path_to_utf8(path) + '\n') {
        if (!is_digit(c) && digits > 0 && digits < padded_digits)
            key.insert(key.size() - digits, padded_digits - digits, '0');
        digits = is_digit(c) ? digits + 1 : 0;
        key += c;
    }
    return key;
}

void sort_by_number(std::vector<Path>& files) {
    std::ranges::sort(files, {}, counting_key);
}

/// A shell puts fire10.png before fire2.png, and nobody who types the names means that. Some
/// locales even put it before fire1.png, so such an order shows in the numbers alone.
bool is_in_shell_order(const std::vector<Path>& files) {
    const auto stem_of = [](const Path& file) { return path_to_utf8(file.stem()); };
    const auto stem_last = [&](const Path& file) { return stem_of(file) + '~'; };
    return !std::ranges::is_sorted(files, {}, counting_key) &&
           (std::ranges::is_sorted(files, {}, stem_of) ||
            std::ranges::is_sorted(files, {}, stem_last));
}

std::vector<Path> frame_files(std::vector<Path> given, Diagnostics& diagnostics) {
    if (is_in_shell_order(given)) {
        sort_by_number(given);
        diagnostics.note("frames", {}, "the frames are taken in the order of their numbers");
    }
    std::vector<Path> files;
    for (const Path& path : given) {
        const std::string name = path_to_utf8(path.filename());
        std::vector<Path> found;
        if (name.find_first_of("*?") != std::string::npos)
            found = files_matching(path.parent_path(), name);
        if (found.empty()) found = {path};  // Reading it will say that there is no such file.
        sort_by_number(found);
        files.insert(files.end(), found.begin(), found.end());
    }
    return files;
}

void match_sizes(std::vector<Image>& frames, Diagnostics& diagnostics) {
    const int width = frames[0].width;
    const int height = frames[0].height;
    for (Image& frame : frames) {
        if (frame.width == width && frame.height == height) continue;
        diagnostics.warn(
            "frames", {},
            fmt::format("the frames differ in size, so all get the first's {} x {} pixels", width,
                        height));
        frame = scaled_to(frame, width, height);
    }
}

}  // namespace

void FlipBookFiles::set_grid(const std::string& text) {
    const std::size_t sign = std::min(text.find_first_of("xX,"), text.size());
    const auto count = [&](std::string_view part) {
        const double number = parse_number(trim(part)).value_or(0);
        if (number < 1 || number > 1000 || number != std::floor(number))
            throw usage_error(
                fmt::format("--grid needs COLUMNSxROWS, such as 4x2, not '{}'", text));
        return static_cast<int>(number);
    };
    columns = count(std::string_view(text).substr(0, sign));
    rows = count(std::string_view(text).substr(std::min(sign + 1, text.size())));
}

std::string FlipBookFiles::stem() const {
    std::string name = to_identifier(path_to_utf8(paths[0].stem()));
    name.erase(name.find_last_not_of("0123456789_") + 1);
    return name.empty() ? "frames" : name;
}

Film FlipBookFiles::read(Context& context) const {
    const Limits& limits = context.settings.read.limits;
    Film all;
    for (const Path& file : frame_files(paths, context.diagnostics)) {
        context.diagnostics.about(path_to_utf8(file), [&] {
            const FileContents contents = context.read_file(file);
            Film part = is_avi(contents.bytes())
                            ? decode_avi(contents.bytes(), limits)
                            : Film{uv::cut_atlas(decode_image(contents.bytes(), limits), columns,
                                                 rows, context.diagnostics)};
            if (all.fps == 0) all.fps = part.fps;
            std::ranges::move(part.frames, std::back_inserter(all.frames));
            limits.check_elements(
                static_cast<double>(all.frames.size() * all.frames[0].pixels.size()),
                "pixels in the frames");
            match_sizes(all.frames, context.diagnostics);
        });
    }
    if (all.frames.size() < 2)
        throw usage_error("--frames gives only one frame",
                          "name them all, as in fire*.png, or cut up an atlas with --grid 4x4");
    return all;
}

}  // namespace rigmill::cli
