#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/commands/parts/timeline_ranges.h"
#include "cli/frame/flag_values.h"
#include "cli/frame/look_flags.h"
#include "formats/bake_level.h"
#include "formats/common/textures/load.h"
#include "formats/registry.h"
#include "formats/side/act/read.h"
#include "formats/syntax/gif/encode.h"
#include "formats/syntax/images/images.h"
#include "formats/syntax/images/png.h"
#include "lib/anim/assumed_rate.h"
#include "lib/anim/frames.h"
#include "lib/core/text.h"
#include "lib/render/direct3d.h"
#include "lib/render/pictures.h"
#include "lib/render/scene_camera.h"
#include "lib/scene/steps.h"

namespace rigmill::cli {
namespace {

constexpr Index clips_on_a_sheet = 32;

render::Size parse_picture_size(const std::string& text) {
    const auto sides = number_pair(to_lower(text), 'x');
    const auto fits = [](double side) { return side >= 1 && side <= 8192 && side == int(side); };
    if (!sides || !std::ranges::all_of(*sides, fits))
        throw usage_error(fmt::format(
            "--size needs a width and a height from 1 to 8192, such as 640x480, not '{}'", text));
    return {static_cast<int>((*sides)[0]), static_cast<int>((*sides)[1])};
}

render::Direction parse_view(const std::string& text) {
    constexpr std::pair<std::string_view, render::Direction> views[] = {
        {"front", {0, 0}},  {"back", {180, 0}}, {"left", {-90, 0}},
        {"right", {90, 0}}, {"top", {0, 90}},   {"bottom", {0, -90}}};
    for (const auto& [name, direction] : views)
        if (equals_ignoring_case(text, name)) return direction;
    const auto angles = number_pair(text, ',');
    if (!angles || std::abs((*angles)[0]) > 360 || std::abs((*angles)[1]) > 90)
        throw usage_error(
            fmt::format("--view needs front, back, left, right, top, bottom, or a yaw up to 360 "
                        "and a pitch up to 90 degrees such as 35,18, not '{}'",
                        text));
    return {static_cast<float>((*angles)[0]), static_cast<float>((*angles)[1])};
}

Rgba parse_background(const std::string& text) {
    constexpr std::pair<std::string_view, std::string_view> names[] = {
        {"black", "000000"}, {"white", "ffffff"}, {"grey", "808080"}, {"transparent", "00000000"}};
    std::string_view digits = text;
    for (const auto& [name, value] : names)
        if (equals_ignoring_case(text, name)) digits = value;
    if (const std::optional<Rgba> colour = parse_hex_colour(digits)) return *colour;
    throw usage_error(fmt::format(
        "--background needs RRGGBB, RRGGBBAA, black, white, grey or transparent, not '{}'", text));
}

// As the game would build it. What baking drops is no loss here, since no model is written.
Scene level_to_show(const Path& level, Diagnostics& diagnostics, const ReadOptions& options) {
    Diagnostics of_baking;
    Scene scene = bake_level(level, of_baking, {options}).scene;
    for (const Diagnostic& finding : of_baking.all())
        if (finding.rule != "dropped") diagnostics.add(finding);
    return scene;
}

class Preview final : public Command, public Step {
    enum class BackendChoice { automatic, cpu, d3d9 };

    void declare(Flags& flags, Settings& settings) override {
        const auto parsed = [&](const char* name, const char* value_name, auto& target, auto parse,
                                const char* help) {
            flags.add({name, value_name, help, Flag::Kind::text,
                       [&target, parse](const std::string& text) { target = parse(text); }});
        };
        render::Style& style = options_.style;
        flags.path("IN", "", input_, "The model to look at").required = true;
        flags.path("-o,--output", "OUT", output_, "A .png or .gif to write, in place of a window")
            .role = Flag::Role::own_output;
        flags.text("--clip", "C", clip_name_, "The clip to show, by name or as #N from 0");
        flags.number("--time", "SECONDS", seconds_, Numbers::not_negative,
                     "One moment of that clip, or of the first");
        flags.number("--frame", "N", frame_, Numbers::any,
                     "The same, as a frame that split counts");
        flags.toggle("--auto", finds_ranges_, "Show the timeline as the clips that 'cuts' finds");
        flags.path("--ranges", "FILE", list_, "Show it as the clips of a range list");
        declare_frame_flags(flags, counting_);
        flags.number("--page", "N", page_, Numbers::positive,
                     "Which sheet to draw, if there are more than 32 clips (default 1)");
        flags.toggle("--rest", at_rest_, "The model as it is without any clip");
        parsed("--size", "WxH", size_, parse_picture_size,
               "Pixels of each frame (default 640x480; GIF 400x300; sheet 160x160, or 240x180 with "
               "--camera)");
        parsed("--view", "VIEW", view_, parse_view,
               "front, back, left, right, top, bottom, or YAW,PITCH (default 35,18)");
        flags.text("--camera", "NAME", camera_name_,
                   "Look through the scene's camera, by its name, its node's, or as #N from 0");
        parsed("--axes", "X,Y,Z", adjustments_.axes, parse_axes,
               "Turn it as convert would. A z-up model stands up with x,-z,y if its format is "
               "left-handed (.X, IWF), and x,z,-y otherwise");
        flags.number("--zoom", "X", options_.zoom, Numbers::positive,
                     "Move the camera X times as near");
        parsed("--background", "COLOUR", style.background, parse_background,
               "RRGGBB, RRGGBBAA, black, white, grey or transparent");
        flags.toggle("--skeleton", style.skeleton, "Draw the joints over the model");
        flags.toggle("--wireframe", style.wireframe, "Draw edges in place of faces");
        flags.toggle("--back-faces", style.back_faces, "Show the backs of faces in magenta");
        flags.path("--actions", "FILE", actions_, "An .ACT file for the window's A key to play")
            .role = Flag::Role::command_line_only;
        flags.choice("--backend", backend_,
                     {{"cpu", BackendChoice::cpu}, {"d3d9", BackendChoice::d3d9}},
                     "What draws (default: d3d9 on Windows, else cpu)");
        declare_reading_flags(flags, settings);
        declare_look_flags(flags, settings);
    }

    Outcome run(Context& context) override {
        check_flags();
        context.settings.read.whole_timeline = cuts_timeline() || (frame_ && clip_name_.empty());
        context.settings.read.counts_seconds = actions_.empty();
        Scene scene = read(input_, context);
        context.diagnostics.about(path_to_utf8(input_), [&] { show(std::move(scene), context); });
        return Outcome::done;
    }

    void prepare(Settings& /*settings*/) override {
        if (output_.empty()) throw usage_error("a preview step needs an \"output\"");
        check_flags();
    }

    void apply(Scene& scene, Context& context) override {
        Scene shown = scene;
        assume_usable_rate(shown.clips);
        show(std::move(shown), context);
    }

    void show(Scene scene, Context& context) {
        options_.limits = context.settings.read.limits;
        const std::unique_ptr<render::Backend> backend =
            output_.empty() ? nullptr : make_backend(context.diagnostics);
        if (!camera_name_.empty())
            options_.camera = render::find_or_add_camera(scene, camera_name_, context.diagnostics);
        adjust(scene, adjustments_);
        count_frames(scene, context);
        const Index clip = chosen_clip(scene, context.diagnostics);
        context.restyle(scene);
        const render::Model model = drawable(std::move(scene), context.diagnostics);
        options_.direction = view_ ? *view_ : render::natural_direction(model);
        if (!backend)
            open_window(model, clip, context);
        else if (extension_of(output_) == "gif")
            write_gif(*backend, model, clip, context);
        else
            write_png(*backend, model, clip, context);
    }

    bool cuts_timeline() const { return finds_ranges_ || !list_.empty(); }

    // Cuts the timeline if asked to. Either way, frames keep the numbers that split gives them.
    void count_frames(Scene& scene, Context& context) {
        options_.first_frames.assign(scene.clips.size(), counting_.first_frame);
        if (!cuts_timeline()) {
            for (Clip& clip : scene.clips) {
                if (counting_.fps == 0) break;
                set_tick_rate(clip, tick_rate_given_fps(clip, counting_.fps));
                clip.ticks_per_frame = clip.ticks_per_second / counting_.fps;
            }
            return;
        }
        const ranges::RangeList list =
            finds_ranges_
                ? ranges::RangeList{propose_clips(scene, input_, counting_, context).ranges()}
                : read_ranges(list_, scene, context);
        if (scene.clips.size() > 1) counting_.clip = list.source_clip;
        const SplitResult result = split_clip(scene, list.ranges, counting_, context.diagnostics);
        options_.first_frames.resize(scene.clips.size(), counting_.first_frame);
        for (const Cut& cut : result.cuts)
            if (cut.frame_length > 0 && !cut.reversed)
                options_.first_frames[cut.clip] += cut.first_tick / cut.frame_length;
    }

    void check_flags() const {
        const bool has_moment = seconds_ || frame_;
        if (seconds_ && frame_) throw usage_error("--time cannot go with --frame");
        if (finds_ranges_ && !list_.empty()) throw usage_error("--auto cannot go with --ranges");
        if (at_rest_ && (has_moment || !clip_name_.empty()))
            throw usage_error("--rest cannot go with --clip, --time or --frame");
        if (page_ &&
            (at_rest_ || has_moment || !clip_name_.empty() || extension_of(output_) != "png"))
            throw usage_error(
                "--page is for a .png of all clips, so it cannot go with --clip, --time, --frame "
                "or --rest");
        if (!camera_name_.empty() && (view_ || output_.empty()))
            throw usage_error(view_ ? "--camera cannot go with --view"
                                    : "--camera is for pictures, so it needs -o");
        if (!actions_.empty() && !output_.empty())
            throw usage_error("--actions is for the window, so it cannot go with -o",
                              "'rigmill act play -o' bakes actions into a clip to preview");
        if (output_.empty() && (!render::has_direct3d || backend_ == BackendChoice::cpu))
            throw usage_error("a window needs the d3d9 back end, which is for Windows",
                              "ask for a picture with -o OUT.png or -o OUT.gif");
        if (!output_.empty() && extension_of(output_) != "png" && extension_of(output_) != "gif")
            throw usage_error(
                fmt::format("a preview is a .png or a .gif, not '{}'", path_to_utf8(output_)));
    }

    std::unique_ptr<render::Backend> make_backend(Diagnostics& diagnostics) const {
        if (backend_ == BackendChoice::d3d9) return render::make_d3d9_backend();
        if (backend_ == BackendChoice::automatic && render::has_direct3d) {
            try {
                return render::make_d3d9_backend();
            } catch (const Error& error) {  // As on a build server.
                diagnostics.note("no-direct3d", {},
                                 fmt::format("{}; drawing with the cpu back end", error.what()));
            }
        }
        return render::make_cpu_backend();
    }

    Scene read(const Path& input, Context& context) override {
        if (!is_named_like_a_level(input)) return context.read_model(input);
        context.name_model(input);
        return level_to_show(input, context.diagnostics, context.settings.read);
    }

    double seconds_of_frame(const Scene& scene, Index clip) const {
        const double first = options_.first_frames[clip];
        if (*frame_ < first)
            throw usage_error(fmt::format("there is no frame {}: clip {} starts at frame {:.8g}",
                                          *frame_, clip_label(scene, clip), first));
        const Clip& shown = scene.clips[clip];
        return (*frame_ - first) * ticks_in_frame(shown, counting_) / shown.ticks_per_second;
    }

    // Also turns --frame into a time of that clip.
    Index chosen_clip(const Scene& scene, Diagnostics& diagnostics) {
        if (clip_name_.empty() && (at_rest_ || scene.clips.empty())) return no_index;
        const Index clip = clip_name_.empty() ? 0 : find_clip(scene, clip_name_);
        if (frame_) seconds_ = seconds_of_frame(scene, clip);
        const double duration = seconds_of(scene.clips[clip]);
        if (seconds_.value_or(0) > duration + 0.005)
            diagnostics.warn("time-past-end", {},
                             fmt::format("clip {} ends at {:.4g} s, so this is its last pose",
                                         clip_label(scene, clip), duration));
        return clip;
    }

    render::Model drawable(Scene scene, Diagnostics& diagnostics) const {
        render::Model model = render::prepare_model(std::move(scene), [&](const Texture& texture) {
            return load_texture(texture, diagnostics, options_.limits).value_or(Image());
        });
        for (const render::Surface& surface : model.surfaces)
            report_doubt(surface.doubt, to_utf8(surface.material.name, model.scene.source.codepage),
                         Level::note, diagnostics);
        if (!model.has_faces)
            diagnostics.warn("nothing-to-draw", {},
                             "the model has no faces, so the preview shows only its nodes",
                             "'rigmill merge' puts the clips of such a file on a model");
        return model;
    }

    std::vector<Index> clips_on_page(const Scene& scene, Diagnostics& diagnostics) const {
        const Index count = count_of(scene.clips);
        const Index pages = (count + clips_on_a_sheet - 1) / clips_on_a_sheet;
        const double page = page_.value_or(1);
        if (page > pages || page != std::floor(page))
            throw usage_error(
                fmt::format("there is no page {}: the sheet has {}", page, counted(pages, "page")));

        const Index first = static_cast<Index>(page - 1) * clips_on_a_sheet;
        std::vector<Index> clips(std::min(count - first, clips_on_a_sheet));
        std::iota(clips.begin(), clips.end(), first);
        if (pages > 1 && !page_)
            diagnostics.note(
                "more-pages", {},
                fmt::format("the sheet shows the first {} of {} clips", clips.size(), count),
                fmt::format("--page N, from 2 to {}, shows the others", pages));
        return clips;
    }

    void write_png(render::Backend& backend, const render::Model& model, Index clip,
                   Context& context) {
        std::vector<Index> clips;
        if (clip != no_index && !seconds_)
            clips = clip_name_.empty() ? clips_on_page(model.scene, context.diagnostics)
                                       : std::vector{clip};
        const bool is_sheet = clips.size() > 1 || (!clips.empty() && page_.value_or(1) > 1) ||
                              (clips.size() == 1 && seconds_of(model.scene.clips[clip]) > 0);
        const render::Size cell =
            camera_name_.empty() ? render::Size{160, 160} : render::Size{240, 180};
        options_.size = size_.value_or(is_sheet ? cell : options_.size);
        if (!is_sheet) {
            const Image still = draw_still(backend, model, clip, seconds_.value_or(0), options_);
            return write(encode_png(still), options_.size, "one frame", context);
        }
        png::Stack sheet(clips.size(), options_.style.background[3] < 255);
        draw_contact_sheet(backend, model, clips, options_,
                           [&](std::size_t place, const Image& row) { sheet.put(place, row); });
        write(sheet.file(), {sheet.width(), sheet.height()},
              "a contact sheet of " + counted(clips.size(), "clip"), context);
    }

    void write_gif(render::Backend& backend, const render::Model& model, Index clip,
                   Context& context) {
        options_.size = size_.value_or(render::Size{400, 300});
        const bool moves = clip != no_index && !seconds_ && seconds_of(model.scene.clips[clip]) > 0;
        if (!moves && !camera_name_.empty()) {
            const Image still = draw_still(backend, model, clip, seconds_.value_or(0), options_);
            return write(gif::encode(std::span(&still, 1), 1), options_.size, "one frame", context);
        }
        const render::Film film =
            moves ? draw_clip_film(backend, model, clip, options_)
                  : draw_turntable(backend, model, clip, seconds_.value_or(0), options_);
        write(gif::encode(film.frames, film.seconds), options_.size,
              fmt::format("{} of {}", counted(film.frames.size(), "frame"),
                          moves ? "clip " + clip_label(model.scene, clip) : "a turntable"),
              context);
    }

    void write(std::string bytes, render::Size size, std::string_view what, Context& context) {
        context.write_file({output_, std::move(bytes)});
        context.report(fmt::format("wrote {} ({}x{}): {}\n", printable(path_to_utf8(output_)),
                                   size.width, size.height, what));
    }

    std::vector<action::Action> read_actions(Context& context) const {
        if (actions_.empty()) return {};
        const ini::Document document(context.read_file(actions_).bytes(),
                                     context.settings.read.codepage);
        return context.diagnostics.about(path_to_utf8(actions_),
                                         [&] { return act::read_actions(document); });
    }

    void open_window(const render::Model& model, Index clip, Context& context) {
        options_.size = size_.value_or(render::Size{800, 600});
        render::Viewer viewer(model, clip, options_, read_actions(context));
        if (seconds_) viewer.pause_at(*seconds_);
        context.finish();  // Warnings belong before the window, not after it has closed.
        render::show_window(viewer, options_.size, path_to_utf8(input_.filename()));
    }

    Path input_;
    Path output_;
    Path actions_;
    std::string clip_name_;
    std::string camera_name_;
    std::optional<double> seconds_;
    std::optional<double> frame_;
    bool finds_ranges_ = false;
    Path list_;
    SplitOptions counting_;
    std::optional<double> page_;
    bool at_rest_ = false;
    std::optional<render::Size> size_;
    std::optional<render::Direction> view_;
    Adjustments adjustments_;
    render::PictureOptions options_;
    BackendChoice backend_ = BackendChoice::automatic;
};

}  // namespace

CommandEntry preview_command() {
    return {"preview", "Draw a model: a picture, a contact sheet, a GIF or a window",
            "A .png of an animated model is a contact sheet with a row for each clip, or with\n"
            "--time or --frame one frame. A .gif loops one clip, or circles a model that stands\n"
            "still. Without -o, the Windows program plays the model in a window.",
            "rigmill preview hero.x -o sheet.png", make_command<Preview>};
}

}  // namespace rigmill::cli
