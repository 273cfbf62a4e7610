#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/commands/parts/flip_book_files.h"
#include "cli/commands/parts/moving_materials.h"
#include "cli/commands/parts/new_clip_name.h"
#include "cli/frame/flag_values.h"
#include "formats/common/look/retexture.h"
#include "formats/syntax/images/images.h"
#include "lib/core/text.h"
#include "lib/uv/atlas.h"
#include "lib/uv/copies.h"
#include "lib/uv/tracks.h"

namespace rigmill::cli {
namespace {

/// Slower than this, a loop lasts for days; faster, it is over within a tick.
bool is_usable_uv_rate(double loops_a_second) {
    return std::abs(loops_a_second) >= 1e-5 && std::abs(loops_a_second) <= 1000;
}

Vec2 parse_scroll(const std::string& text) {
    const auto speeds = number_pair(text, ',');
    if (!speeds) throw usage_error(fmt::format("--scroll needs U,V, such as 0,-2, not '{}'", text));
    const auto [u, v] = *speeds;
    if (!is_usable_uv_rate(std::max(std::abs(u), std::abs(v))))
        throw usage_error("--scroll needs a speed from 0.00001 to 1000 along u or v");
    return {u, v};
}

class Uv final : public EditCommand {
    void declare_edit(Flags& flags) override {
        flags.texts("--material", "M", material_names_,
                    "A material to move, by name or as #N (default: all with a texture)");
        flags.text("--scroll", "U,V", scroll_text_,
                   "Add this to the UVs each second; the picture moves the other way");
        flags.number("--spin", "DEGREES", spin_, Numbers::any,
                     "Turn the picture clockwise about its middle by this each second");
        flags.paths("--frames", "FILE...", book_.paths,
                    "Flip through these images, or the frames of an uncompressed AVI");
        flags.text("--grid", "CxR", grid_text_,
                   "Each image is an atlas of so many columns and rows of frames");
        flags.number("--fps", "N", fps_, Numbers::positive,
                     "Frames a second (default: the film's, 10 for images, up to 30 for copies)");
        flags.toggle("--copies", as_copies_,
                     "Show a copy of the faces for each frame, which plays in any viewer");
        flags.text("--clip", "C", clip_name_, "Add the motion to this clip, by name or as #N");
        flags.text("--name", "NAME", name_,
                   "The new clip's name (default: scroll, spin or frames)");
    }

    void prepare(Settings& settings) override {
        if (!fps_ && settings.write.fps > 0) fps_ = settings.write.fps;
        if (int{!scroll_text_.empty()} + int{spin_.has_value()} + int{is_flip_book()} != 1)
            throw usage_error("give one of --scroll, --spin and --frames");
        if (!scroll_text_.empty()) scroll_ = parse_scroll(scroll_text_);
        if (spin_ && !is_usable_uv_rate(*spin_ / 360))
            throw usage_error("--spin needs from 0.01 to 360000 degrees a second, either way");
        if (fps_ && !is_usable_uv_rate(*fps_))
            throw usage_error("--fps needs from 0.00001 to 1000 frames a second");
        if (!grid_text_.empty() && !is_flip_book()) throw usage_error("--grid goes with --frames");
        if (!grid_text_.empty()) book_.set_grid(grid_text_);
        if (!name_.empty() && !clip_name_.empty())
            throw usage_error("--name is for a new clip, and --clip for one that is there");
    }

    void apply(Scene& scene, Context& context) override {
        materials_ = choose_moving_materials(scene, material_names_, is_flip_book());
        clip_ = clip_name_.empty() ? add_clip(scene, context) : find_clip(scene, clip_name_);
        const std::string how = is_flip_book() ? flip(scene, context) : glide(scene, context);
        context.report(fmt::format("the clip {} moves {}: {:.3f} s, {}\n", clip_label(scene, clip_),
                                   material_labels(scene, materials_),
                                   seconds_of(scene.clips[clip_]), how));
    }

    bool is_flip_book() const { return !book_.paths.empty(); }

    Index add_clip(Scene& scene, Context& context) const {
        const char* usual = is_flip_book() ? "frames" : spin_ ? "spin" : "scroll";
        std::string name = new_clip_name(scene, name_.empty() ? usual : name_, context.diagnostics);
        return append(
            scene.clips,
            {.name = std::move(name), .ticks_per_second = 4800, .playback = Playback::loop});
    }

    /// These two return a few words on what they made.
    std::string glide(Scene& scene, Context& context) const {
        const Limits& limits = context.settings.read.limits;
        const uv::Loop loop =
            spin_ ? uv::spinning(*spin_)
                  : uv::scrolling(scroll_, period_of_images(scene, context), context.diagnostics);
        const uv::Run run = uv::run_through(scene.clips[clip_], loop, context.diagnostics);
        if (!as_copies_) {
            for (const Index material : materials_)
                uv::add_glide(scene, scene.clips[clip_], material, loop, run, limits);
            return "as keys of the texture's placement";
        }
        constexpr double usual_most_copies = 60;
        const double count =
            std::max(std::round(fps_ ? loop.seconds * *fps_
                                     : std::min(loop.seconds * 30, usual_most_copies)),
                     2.0);
        limits.check_elements(count * sizeof(Track), "numbers for the copies");
        return copy(scene, run, uv::stills_of(loop, static_cast<Index>(count)), limits);
    }

    std::string flip(Scene& scene, Context& context) const {
        const Limits& limits = context.settings.read.limits;
        const Film film = book_.read(context);
        const Index count = count_of(film.frames);
        const double fps = fps_.value_or(is_usable_uv_rate(film.fps) ? film.fps : 10);
        const uv::Run run = uv::run_through(scene.clips[clip_], {count / fps}, context.diagnostics);
        if (as_copies_) return copy(scene, run, add_frame_textures(scene, film), limits);

        Box uvs;
        for (const Index material : materials_) {
            const Box own = uv_bounds(scene, material);
            uvs.add(own.low);
            uvs.add(own.high);
        }
        const uv::Atlas atlas =
            uv::pack_atlas(film.frames, uvs, wrap_of(scene, materials_[0]), context.diagnostics);
        set_diffuse_map(scene, materials_, texture_of("atlas", atlas.image));
        const Channel<Index> steps = steps_of(scene, run, count, limits);
        for (const Index material : materials_)
            uv::add_flips(scene, scene.clips[clip_], material, atlas.cells, steps);
        return fmt::format("{} frames in an atlas of {} x {} pixels", count, atlas.image.width,
                           atlas.image.height);
    }

    std::string copy(Scene& scene, const uv::Run& run, const std::vector<uv::Still>& stills,
                     const Limits& limits) const {
        uv::add_copies(scene, clip_, materials_, stills,
                       steps_of(scene, run, count_of(stills), limits), limits);
        return fmt::format("as {} copies of the faces", stills.size());
    }

    Channel<Index> steps_of(Scene& scene, const uv::Run& run, Index count,
                            const Limits& limits) const {
        if (clip_name_.empty()) scene.clips[clip_].ticks_per_frame = run.last_tick / count;
        return uv::frame_steps(run, count, limits);
    }

    std::vector<uv::Still> add_frame_textures(Scene& scene, const Film& film) const {
        set_diffuse_map(scene, materials_, texture_of("0", film.frames[0]));
        std::vector<uv::Still> stills(film.frames.size());
        for (std::size_t i = 1; i < stills.size(); ++i)
            stills[i].texture =
                append(scene.textures, texture_of(std::to_string(i), film.frames[i]));
        return stills;
    }

    Texture texture_of(std::string_view suffix, const Image& image) const {
        return {.name = fmt::format("{}_{}.png", book_.stem(), suffix),
                .embedded = encode_png(image)};
    }

    static TextureMap::Wrap wrap_of(const Scene& scene, Index material) {
        const TextureMap* map = scene.materials[material].map(TextureMap::Role::diffuse);
        return map ? map->wrap : TextureMap::Wrap::repeat;
    }

    /// After how many widths all the images look the same again.
    float period_of_images(const Scene& scene, Context& context) const {
        float period = 1;
        for (const Index material : materials_) {
            if (wrap_of(scene, material) == TextureMap::Wrap::mirror) period = 2;
            if (wrap_of(scene, material) == TextureMap::Wrap::clamp)
                context.diagnostics.warn(
                    "loop-speed", {},
                    fmt::format("the texture of {} does not repeat, so it scrolls out of sight",
                                material_labels(scene, {material})));
        }
        return period;
    }

    std::vector<std::string> material_names_;
    std::string scroll_text_;
    std::string grid_text_;
    std::string clip_name_;
    std::string name_;
    Vec2 scroll_{0};
    std::optional<double> spin_;
    std::optional<double> fps_;
    FlipBookFiles book_;
    bool as_copies_ = false;

    std::vector<Index> materials_;
    Index clip_ = no_index;
};

}  // namespace

CommandEntry uv_command() {
    return {"uv", "Make a texture scroll, spin or flip through frames",
            "Adds a clip that loops without a seam. glTF gets KHR_animation_pointer, .X a\n"
            "UvAnimation, and MD3 a Quake III shader. Few viewers play those; all play --copies.",
            "rigmill uv water.x --material falls --scroll 0,-2 -o water.glb", make_command<Uv>};
}

}  // namespace rigmill::cli
