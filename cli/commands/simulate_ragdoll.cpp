#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/commands/parts/simulation_flags.h"
#include "formats/side/simulation/ragdoll.h"
#include "lib/anim/choose_clip.h"
#include "lib/core/text.h"
#include "lib/physics/ragdoll/ragdoll.h"

namespace rigmill::cli {
namespace {

/// Reads NODE=X,Y,Z. A node's own name may hold an equals sign.
RagdollPush parse_push(const std::string& text) {
    const std::size_t sign = text.rfind('=');
    if (sign == std::string::npos || sign == 0)
        throw usage_error(fmt::format("--push needs NODE=X,Y,Z, not '{}'", text));
    return {text.substr(0, sign), parse_vector("--push", text.substr(sign + 1))};
}

class SimulateRagdoll final : public SimulateCommand {
public:
    SimulateRagdoll() : SimulateCommand("ragdoll") {}

private:
    void declare_own(Flags& flags) override {
        flags.number("--time", "T", time_, Numbers::not_negative,
                     "Fall from this moment of --clip, as it moves then (default 0)");
        overriding(flags.add({"--push", "NODE=X,Y,Z",
                              "A blow: the velocity that a bone gains, in units a second",
                              Flag::Kind::text,
                              [this](const std::string& value) {
                                  parameters_.pushes.push_back(parse_push(value));
                              }}))
            .repeats = true;
    }

    void reset_parameters(Environment& /*environment*/) override { parameters_ = {}; }

    simulation::Fields own_fields(Environment& /*environment*/) override {
        return simulation::fields_of(parameters_);
    }

    void fill_defaults(const Scene& scene, Environment& environment) override {
        const RagdollStart start = start_in(scene);
        environment = ragdoll_environment(scene, start, environment);
        parameters_.joints = ragdoll_joints(scene, start, parameters_.joints);
    }

    Clip simulate(Scene& scene, const Environment& environment, const Progress& progress,
                  Context& context) override {
        RagdollFall fall =
            bake_ragdoll(scene, start_in(scene), environment, parameters_, context.diagnostics,
                         context.settings.read.limits, progress);
        context.report(fmt::format(
            "{}, {}; {}\n", counted(fall.bodies, "body", "bodies"),
            fall.is_person ? "with a person's joints" : "with no knees or elbows recognised",
            fall.rest_seconds ? fmt::format("at rest after {:.2f} s", *fall.rest_seconds)
                              : "still moving at the end"));
        return std::move(fall.clip);
    }

    RagdollStart start_in(const Scene& scene) const {
        if (clip_choice().empty() && !time_) return {};
        return {choose_clip(scene, clip_choice()), time_.value_or(0)};
    }

    RagdollParameters parameters_;
    std::optional<double> time_;
};

}  // namespace

CommandEntry simulate_ragdoll_command() {
    return {
        "simulate ragdoll", "Add a clip in which a skinned character falls limp",
        "Bodies, masses and joint limits come from the skin and the skeleton. Without --push it\n"
        "topples by itself: forwards with an odd --seed, backwards with an even one. It has a\n"
        "floor at its feet, and unless --seconds is given the clip ends when it lies still.",
        "rigmill simulate ragdoll hero.x --clip walk --time 0.4 --name death -o out.x",
        make_command<SimulateRagdoll>};
}

}  // namespace rigmill::cli
