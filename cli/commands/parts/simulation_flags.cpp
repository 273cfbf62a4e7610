#include "cli/commands/parts/simulation_flags.h"

#include <fmt/core.h>

#include "cli/commands/parts/new_clip_name.h"
#include "cli/frame/standard_streams.h"
#include "formats/side/simulation/parameters.h"
#include "formats/x/simulation_objects.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

using simulation::largest_number;

/// A percentage on a terminal's last line, which is wiped when the work ends, well or badly.
class ProgressLine {
public:
    explicit ProgressLine(const Context& context)
        : stream_(context.console.err),
          is_wanted_(stream_.is_terminal && !context.settings.quiet && !context.is_one_of_many) {}
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;
    ~ProgressLine() {
        if (shown_ >= 0) stream_.write("\r               \r");
    }

    void show(double fraction) {
        const int percent = static_cast<int>(100 * fraction);
        if (is_wanted_ && percent != std::exchange(shown_, percent))
            stream_.write(fmt::format("\rsimulating {:3}%", percent));
    }

private:
    const Stream& stream_;
    bool is_wanted_;
    int shown_ = -1;
};

void set_floor(Environment& environment, const std::string& text) {
    environment.floor = Environment::Floor::none;
    if (equals_ignoring_case(text, "none")) return;
    if (!parse_number(text))
        throw usage_error(fmt::format("--floor needs a height, or none, not '{}'", text));
    environment.floor = Environment::Floor::at_height;
    environment.floor_height = number_within("--floor", text, -largest_number, largest_number);
}

Collider parse_sphere(const std::string& text) {
    const std::vector<double> n = parse_numbers("--sphere", "X,Y,Z,R", text);
    if (n[3] <= 0) throw usage_error(fmt::format("--sphere needs a radius above 0 in '{}'", text));
    return {.a = Vec3(n[0], n[1], n[2]), .radius = static_cast<float>(n[3])};
}

}  // namespace

void SimulateCommand::declare(Flags& flags, Settings& settings) {
    flags.path("IN", "", input_, needs_input() ? "The model to read" : "A model to add them to");
    flags.output(output_);
    declare_own(flags);
    flags.text("--clip", "CLIP", clip_choice_, "The model's own motion, by name or as #N");
    declare_environment(flags);
    flags.text("--name", "NAME", clip_name_,
               fmt::format("The new clip's name (default: {})", clip_name_));
    flags.path("--params", "FILE.json", parameter_file_, "Parameters, which flags override");
    flags.toggle("--print-params", prints_parameters_, "Print the parameters, as a file to edit")
        .role = Flag::Role::command_line_only;
    declare_reading_flags(flags, settings);
    declare_writing_flags(flags, settings);
}

void SimulateCommand::declare_environment(Flags& flags) {
    using enum Flag::Kind;
    using Text = const std::string&;
    Environment& to = environment_;
    const auto add = [&](Flag flag) -> Flag& { return overriding(flags.add(std::move(flag))); };
    number_flag(flags, "--seconds", "S", to.seconds, 0.001, largest_number,
                "How long the new clip lasts");
    number_flag(flags, "--settle", "S", to.settle, 0, largest_number, "Run so long before time 0");
    add({"--gravity", "X,Y,Z", "In units a second squared (default: to suit the model's size)",
         text, [&to](Text value) { to.gravity = parse_vector("--gravity", value); }});
    number_flag(flags, "--drag", "K", to.drag, 0, largest_number,
                "How fast the air slows things, per second");
    add({"--wind", "X,Y,Z", "The air's velocity, in units a second", text,
         [&to](Text value) { to.wind = parse_vector("--wind", value); }});
    add({"--floor", "Y|none", "The height of a level floor", text,
         [&to](Text value) { set_floor(to, value); }});
    add({"--sphere", "X,Y,Z,R", "A solid ball", text,
         [&to](Text value) { to.colliders.push_back(parse_sphere(value)); }})
        .repeats = true;
    overriding(flags.number("--seed", "N", environment_.seed, Numbers::whole,
                            "Picks whatever is left to chance"));
}

Flag& SimulateCommand::overriding(Flag& flag) {
    flag.set = [this, set = flag.set](const std::string& value) {
        set(value);
        overrides_.emplace_back([set, value] { set(value); });
    };
    return flag;
}

bool SimulateCommand::output_lacks(Feature feature) const {
    return is_known_to_lack(output_, feature);
}

simulation::Fields SimulateCommand::all_fields() {
    simulation::Fields fields = own_fields(environment_);
    for (simulation::Field& field : simulation::fields_of(environment_))
        fields.push_back(std::move(field));
    return fields;
}

void SimulateCommand::load_parameters(Context& context) {
    environment_ = {};
    reset_parameters(environment_);
    if (!parameter_file_.empty()) {
        const FileContents file = context.read_file(parameter_file_);
        context.diagnostics.about(path_to_utf8(parameter_file_), [&] {
            simulation::read_parameters(file.bytes(), all_fields(), context.settings.read.codepage);
        });
    }
    for (const std::function<void()>& set_again : overrides_) set_again();
    finish_parameters();
}

void SimulateCommand::print_parameters(Context& context) {
    load_parameters(context);
    if (!input_.empty()) {
        const Scene scene = read(input_, context);
        context.diagnostics.about(path_to_utf8(input_),
                                  [&] { fill_defaults(scene, environment_); });
    }
    context.print(simulation::write_parameters(all_fields()));
}

Outcome SimulateCommand::run(Context& context) {
    if (prints_parameters_) {
        print_parameters(context);
        if (output_.empty()) return Outcome::done;
    }
    if (input_.empty() && needs_input()) throw usage_error("IN is missing");
    if (output_.empty())
        throw usage_error("--output is required", "give -o OUT, or --print-params");
    context.expect_output(output_);
    prepare(context.settings);
    Scene scene = input_.empty() ? Scene() : read(input_, context);
    context.diagnostics.about(path_to_utf8(input_), [&] { apply(scene, context); });
    context.write_model(std::move(scene), output_);
    return Outcome::done;
}

void SimulateCommand::apply(Scene& scene, Context& context) {
    load_parameters(context);
    const bool chooses_gravity = !environment_.gravity;
    if (const double fps = context.settings.write.fps; fps > 0)
        environment_.frames_per_second = fps;
    fill_defaults(scene, environment_);
    if (const std::optional<Vec3> gravity = environment_.gravity; gravity && chooses_gravity)
        context.report(fmt::format("chose --gravity {:.4g},{:.4g},{:.4g}\n", gravity->x, gravity->y,
                                   gravity->z));
    for (Collider& collider : x::use_colliders(scene, context.diagnostics))
        environment_.colliders.push_back(std::move(collider));

    ProgressLine line(context);
    const Progress progress = [&line](double fraction) { line.show(fraction); };
    add_clip(scene, simulate(scene, environment_, progress, context), context);
}

void SimulateCommand::add_clip(Scene& scene, Clip clip, Context& context) const {
    clip.name = new_clip_name(scene, clip_name_, context.diagnostics);
    context.report(fmt::format("added '{}': {:.3f} s, {}\n", printable(clip.name), seconds_of(clip),
                               counted(track_count(clip), "track")));
    scene.clips.push_back(std::move(clip));
}

}  // namespace rigmill::cli
