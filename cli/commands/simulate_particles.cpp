#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/commands/parts/simulation_flags.h"
#include "formats/side/simulation/particles.h"
#include "formats/syntax/images/images.h"
#include "lib/core/text.h"
#include "lib/particles/bake.h"
#include "lib/particles/sprites.h"

namespace rigmill::cli {
namespace {

class SimulateParticles final : public SimulateCommand {
public:
    SimulateParticles() : SimulateCommand("particles") {}

private:
    bool needs_input() const override { return false; }

    void declare_own(Flags& flags) override {
        using simulation::largest_number;
        std::vector<std::pair<std::string, const particles::Preset*>> presets;
        for (const particles::Preset& preset : particles::presets())
            presets.emplace_back(preset.name, &preset);

        flags.choice("--preset", preset_flag_, presets, "What to start from (default: smoke)");
        flags.number("--rate", "N", rate_, Numbers::not_negative, "Particles born each second");
        flags.number("--burst", "N", burst_, Numbers::whole_positive,
                     "Particles born at once; then no more are, unless --rate is given");
        number_flag(flags, "--life", "S", life_, 0.001, largest_number, "How long each one lives");
        overriding(flags.text("--at", "NODE", emitter_.node, "The node that they come from"));
        overriding(flags.toggle("--loop", emitter_.loops, "End exactly as the clip starts"));
        overriding(flags.text("--face", "CAMERA", emitter_.face,
                              "Turn single quads to this camera or node (default: cross quads)"));
        flags.path("--sprite", "FILE", sprite_file_,
                   "A picture of your own; if it has no alpha, black is clear");
        number_flag(flags, "--metre", "N", emitter_.metre, 1e-6, largest_number,
                    "Units in a metre, which scales the effect (default: to suit IN)");
    }

    void reset_parameters(Environment& /*environment*/) override {
        start_from(preset_flag_ ? *preset_flag_ : particles::presets().front());
    }

    void start_from(const particles::Preset& preset) {
        preset_ = &preset;
        emitter_ = preset.emitter;
    }

    simulation::Fields own_fields(Environment& /*environment*/) override {
        simulation::Fields fields = simulation::fields_of(emitter_);
        fields.insert(fields.begin(),
                      {"preset", [this](const json::Value& value) { read_preset(value); },
                       [this](json::Writer& json) { json.value(preset_->name); }});
        return fields;
    }

    void read_preset(const json::Value& value) {
        std::vector<std::string> names;
        for (const particles::Preset& preset : particles::presets()) names.push_back(preset.name);
        const std::size_t named = simulation::read_word(value, names);
        if (!preset_flag_) start_from(particles::presets()[named]);
    }

    void finish_parameters() override {
        if (burst_) emitter_.burst = *burst_;
        if (burst_ || rate_) emitter_.rate = rate_.value_or(0);
        if (life_) emitter_.life = {*life_, *life_};
    }

    void fill_defaults(const Scene& scene, Environment& environment) override {
        particles::fill_defaults(*preset_, metre_of(scene), emitter_, environment);
    }

    Texture sprite(Context& context) const {
        if (sprite_file_.empty()) {
            const auto name = particles::sprite_names()[static_cast<std::size_t>(emitter_.sprite)];
            return {.name = fmt::format("rigmill_{}.png", name),
                    .embedded = encode_png(particles::draw_sprite(emitter_.sprite))};
        }
        const FileContents file = context.read_model_file(sprite_file_);
        Image image = context.diagnostics.about(path_to_utf8(sprite_file_), [&] {
            return decode_image(file.bytes(), context.settings.read.limits);
        });
        return {.name = path_to_utf8(sprite_file_.stem()) + "_sprite.png",
                .embedded = encode_png(particles::with_alpha_from_brightness(std::move(image)))};
    }

    Clip simulate(Scene& scene, const Environment& environment, const Progress& progress,
                  Context& context) override {
        if (environment.wind != Vec3(0) && environment.drag == 0)
            context.diagnostics.warn("unused-option", {},
                                     "the wind has no effect, since only drag carries particles");
        particles::Baked baked =
            particles::bake_particles(scene,
                                      {emitter_, environment, clip_choice(), sprite(context),
                                       context.settings.read.limits, progress},
                                      context.diagnostics);
        context.report(fmt::format("{} on {}\n", counted(baked.particles, "particle"),
                                   counted(baked.nodes, "node")));
        return std::move(baked.clip);
    }

    const particles::Preset* preset_flag_ = nullptr;
    const particles::Preset* preset_ = nullptr;
    particles::Emitter emitter_;
    std::optional<double> rate_;
    std::optional<std::uint64_t> burst_;
    std::optional<double> life_;
    Path sprite_file_;
};

}  // namespace

CommandEntry simulate_particles_command() {
    return {"simulate particles", "Bake smoke, fire, sparks, rain or snow",
            "Each particle is a node with a textured quad, at scale 0 while it is dead. With IN,\n"
            "they are added to that model and can follow one of its nodes through a clip.",
            "rigmill simulate particles --preset fire --seconds 2 --loop -o fire.glb",
            make_command<SimulateParticles>};
}

}  // namespace rigmill::cli
