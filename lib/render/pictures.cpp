#include "lib/render/pictures.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include <fmt/core.h>

#include "lib/anim/frames.h"
#include "lib/core/encoding.h"
#include "lib/core/parallel.h"
#include "lib/image/paste.h"
#include "lib/render/colour.h"
#include "lib/render/font.h"
#include "lib/render/scene_camera.h"

namespace rigmill::render {
namespace {

// Back ends draw on an opaque background. How much of it shows through a pixel is the difference
// between the picture on white and on black (Smith and Blinn, "Blue Screen Matting", 1996).
Image draw_with_alpha(Backend& backend, DrawList list) {
    const Vec4 background = to_vec4(list.background);
    list.background = {255, 255, 255, 255};
    const Image on_white = backend.draw(list);
    list.background = {0, 0, 0, 255};
    Image picture = backend.draw(list);
    for (std::size_t i = 0; i < picture.pixels.size(); ++i) {
        const Vec4 on_black = to_vec4(picture.pixels[i]);
        const float clear = to_vec4(on_white.pixels[i]).y - on_black.y;
        const float alpha = 1 - clear + clear * background.w;
        const Vec3 colour = Vec3(on_black) + Vec3(background) * (clear * background.w);
        picture.pixels[i] = alpha > 0 ? to_rgba(Vec4(colour / alpha, alpha)) : Rgba{};
    }
    return picture;
}

Image draw_pose(Backend& backend, const Model& model, const Pose& pose, Orbit orbit,
                const PictureOptions& options) {
    orbit.distance /= options.zoom;
    const Size size = options.size;
    DrawList list =
        options.camera == no_index
            ? compose(model, pose, orbit, size, options.style)
            : compose(model, pose, lens_of(model.scene, options.camera, pose, size, options.zoom),
                      size, options.style);
    return list.background[3] == 255 ? backend.draw(list)
                                     : draw_with_alpha(backend, std::move(list));
}

// None if the pictures are taken by a camera of the scene, which needs no framing.
std::optional<Framer> framer_for(const Model& model, const PictureOptions& options) {
    if (options.camera != no_index) return std::nullopt;
    return Framer(model);
}

Orbit orbit_for(const std::optional<Framer>& framer, Index clip, const PictureOptions& options) {
    return framer ? framer->frame_clip(clip, options.direction, options.size) : Orbit();
}

void check_pixels(const PictureOptions& options, double frames) {
    options.limits.check_elements(frames * options.size.width * options.size.height,
                                  "pixels of the preview");
}

// What does not fit in `room` pixels is left out.
void write_label(Image& image, std::string_view text, Dot corner, int room, int scale, Rgba ink) {
    for (const Dot dot : dots_of(text)) {
        if ((dot.x / glyph_width + 1) * glyph_width * scale > room) break;
        for (int i = 0; i < scale * scale; ++i)
            image.at(corner.x + dot.x * scale + i % scale, corner.y + dot.y * scale + i / scale) =
                ink;
    }
}

// Enough decimals to tell the moments of a clip apart.
std::string seconds_label(double seconds, double duration) {
    return fmt::format("{:.{}f} s", seconds, duration > 0 && duration < 0.1 ? 4 : 2);
}

// The frames of a clip, if its keys show them.
struct SheetFrames {
    double first = 0;
    double per_second = 0;

    SheetFrames(const Clip& clip, double first_frame) : first(first_frame) {
        if (const std::optional<double> length = evident_frame_length(clip))
            per_second = clip.ticks_per_second / *length;
    }

    double number_at(double seconds) const {
        return first + std::round(100 * seconds * per_second) / 100;
    }

    double moment(double duration, int cell, int cells) const {
        const double even = duration * cell / (cells - 1);
        if (cell == cells - 1 || duration * per_second < cells - 1) return even;
        return std::round(even * per_second) / per_second;
    }

    std::string title(double duration) const {
        return per_second > 0 ? fmt::format("  frames {:.8g}-{:.8g}", first, number_at(duration))
                              : "";
    }

    // The time gives way where there is no room for both.
    std::string label(double seconds, double duration, int room) const {
        std::string time = seconds_label(seconds, duration);
        if (per_second == 0) return time;
        const std::string frame = fmt::format("frame {:.8g}", number_at(seconds));
        const std::string both = frame + ", " + time;
        return static_cast<int>(both.size()) * glyph_width <= room ? both : frame;
    }
};

// A strip with the clip's title, then lines of frames, each above its number and time.
Image draw_sheet_row(Backend& backend, const Model& model, Index clip, const Orbit& orbit,
                     int columns, int lines, const PictureOptions& options) {
    constexpr int margin = 5;
    const auto [width, height] = options.size;
    const int scale = width * columns >= 480 ? 2 : 1;
    const int title_height = glyph_height * scale + 2 * margin;
    const Rgba background = options.style.background;
    const Rgba ink = ink_on(background);
    const double duration = seconds_of(model.scene.clips[clip]);
    const SheetFrames frames(model.scene.clips[clip],
                             clip < options.first_frames.size() ? options.first_frames[clip] : 0);

    const int line_height = height + glyph_height + margin;
    const int gutter = lines > 1 ? margin : 0;  // Or the scenery of one frame runs into the next.
    Image row((width + gutter) * columns - gutter, title_height + line_height * lines, background);
    const Vec4 strip = to_vec4(background) * 0.86f + to_vec4(ink) * 0.14f;
    paste(row, Image(row.width, title_height, to_rgba(Vec4(Vec3(strip), 1))), 0, 0);
    write_label(row,
                clip_title(model.scene, clip) + "  " + seconds_label(duration, duration) +
                    frames.title(duration),
                {margin, margin + 1}, row.width - margin, scale, ink);

    for (int cell = 0; cell < (duration > 0 ? columns * lines : 1); ++cell) {
        const double seconds = frames.moment(duration, cell, columns * lines);
        const Dot corner{cell % columns * (width + gutter),
                         title_height + cell / columns * line_height};
        paste(row, draw_pose(backend, model, pose_of(model, clip, seconds), orbit, options),
              corner.x, corner.y);
        const std::string label = frames.label(seconds, duration, width);
        const int indent = std::max((width - static_cast<int>(label.size()) * glyph_width) / 2, 0);
        write_label(row, label, {corner.x + indent, corner.y + height}, width - indent, 1, ink);
    }
    return row;
}

}  // namespace

Image draw_still(Backend& backend, const Model& model, Index clip, double seconds,
                 const PictureOptions& options) {
    check_pixels(options, 1);
    const Orbit orbit = orbit_for(framer_for(model, options), clip, options);
    return draw_pose(backend, model, pose_of(model, clip, seconds), orbit, options);
}

void draw_contact_sheet(Backend& backend, const Model& model, std::span<const Index> clips,
                        const PictureOptions& options, const RowTaker& take_row) {
    const bool is_storyboard = options.camera != no_index && clips.size() == 1;
    const int columns = is_storyboard ? 4 : 6;
    const int lines = is_storyboard ? 4 : 1;
    check_pixels(options, static_cast<double>(clips.size()) * columns * lines);
    const std::optional<Framer> framer = framer_for(model, options);
    const auto draw_row = [&](std::size_t i) {
        const Orbit orbit = orbit_for(framer, clips[i], options);
        take_row(i, draw_sheet_row(backend, model, clips[i], orbit, columns, lines, options));
    };
    parallel_for(clips.size(), draw_row, backend.serves_many_threads() ? 0 : 1);
}

Film draw_clip_film(Backend& backend, const Model& model, Index clip,
                    const PictureOptions& options) {
    Film film{.seconds = seconds_of(model.scene.clips[clip])};
    const int frames = static_cast<int>(std::clamp(std::round(film.seconds * 25), 2.0, 250.0));
    check_pixels(options, frames);
    const Orbit orbit = orbit_for(framer_for(model, options), clip, options);
    for (int i = 0; i < frames; ++i) {
        const Pose pose = pose_of(model, clip, film.seconds * i / frames);
        film.frames.push_back(draw_pose(backend, model, pose, orbit, options));
    }
    return film;
}

Film draw_turntable(Backend& backend, const Model& model, Index clip, double seconds,
                    const PictureOptions& options) {
    constexpr int frames = 48;
    check_pixels(options, frames);
    const Pose pose = pose_of(model, clip, seconds);
    const auto direction_at = [&](int frame) {
        return Direction{options.direction.yaw - 360.0f * static_cast<float>(frame) / frames,
                         options.direction.pitch};
    };

    // About the centre, and far enough for the side that needs most room.
    Orbit orbit;
    if (const std::optional<Framer> framer = framer_for(model, options)) {
        orbit = framer->frame_pose(pose, options.direction, options.size);
        orbit.target = orbit.subject.centre();
        for (int i = 0; i < frames; i += 4) {
            const Orbit side = framer->frame_pose(pose, direction_at(i), options.size);
            orbit.distance = std::max(orbit.distance, centred(side, options.size).distance);
        }
    }

    Film film{.seconds = frames * 0.08};
    for (int i = 0; i < frames; ++i) {
        orbit.direction = direction_at(i);
        film.frames.push_back(draw_pose(backend, model, pose, orbit, options));
    }
    return film;
}

std::string clip_title(const Scene& scene, Index clip) {
    const std::string& name = scene.clips[clip].name;
    return fmt::format("#{}{}{}", clip, name.empty() ? "" : " ",
                       printable(name, scene.source.codepage));
}

}  // namespace rigmill::render
