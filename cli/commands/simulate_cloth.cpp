#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/commands/parts/simulation_flags.h"
#include "formats/side/simulation/cloth.h"
#include "formats/x/simulation_objects.h"
#include "lib/core/text.h"
#include "lib/physics/cloth/bake.h"

namespace rigmill::cli {
namespace {

namespace cloth = physics::cloth;

Box parse_pin_box(const std::string& text) {
    const std::vector<double> n = parse_numbers("--pin-box", "X,Y,Z,X,Y,Z", text);
    Box box;
    box.add(Vec3(n[0], n[1], n[2]));
    box.add(Vec3(n[3], n[4], n[5]));
    return box;
}

/// Of several meshes, the one that a list of masses is for needs no naming.
MeshInstance mesh_to_simulate(const Scene& scene, const std::string& name) {
    std::vector<MeshInstance> listed =
        name.empty() ? mesh_instances(scene) : std::vector<MeshInstance>();
    std::erase_if(listed, [&](MeshInstance one) { return !x::has_cloth_masses(scene, one.mesh); });
    return listed.size() == 1 ? listed[0] : cloth::choose_mesh(scene, name);
}

std::string bake_summary(const cloth::Baked& baked) {
    std::string text = fmt::format("{}, {} pinned", counted(baked.points, "point"), baked.pins);
    if (baked.body_capsules > 0)
        text += ", on a body of " + counted(baked.body_capsules, "capsule");
    if (const std::optional<cloth::FitError>& fit = baked.fit)
        text += fmt::format(
            "\nfitted {}: the error is {:.3g} on average, and at most {:.3g} at {:.2f} s",
            counted(fit->bones, "bone"), fit->mean, fit->worst, fit->worst_seconds);
    return text + '\n';
}

class SimulateMesh : public SimulateCommand {
protected:
    SimulateMesh(const char* name, cloth::Parameters::Kind kind)
        : SimulateCommand(name), kind_(kind) {}

private:
    void declare_own(Flags& flags) override {
        using enum cloth::Parameters::Output;
        cloth::Parameters& to = parameters_;
        overriding(
            flags.text("--mesh", "M", to.mesh, "Which mesh, by its or its node's name, or #N"));
        overriding(
            flags.add(
                {"--pin-box", "X,Y,Z,X,Y,Z",
                 "Pin the vertices between two opposite corners, at rest", Flag::Kind::text,
                 [&to](const std::string& text) { to.pin_boxes.push_back(parse_pin_box(text)); }}))
            .repeats = true;
        overriding(flags.texts("--pin-bone", "NODE", to.pin_bones,
                               "Pin the vertices that this bone moves most"));
        overriding(flags.text("--pin-to", "NODE", to.pin_to,
                              "What the pins follow (default: the mesh's skin or node)"));
        overriding(flags.toggle("--loop", to.loops, "End exactly as the clip starts"));
        overriding(flags.choice(
            "--as", to.output, {{"morphs", morphs}, {"bones", bones}},
            "A morph target for each frame (the default, if OUT can hold them), or a skin"));
        overriding(flags.number("--bones", "N", to.bones, Numbers::whole_positive,
                                "The most bones in that skin (default: 40)"));
        number_flag(flags, "--thickness", "N", to.thickness, 0, simulation::largest_number,
                    "How far it stays from colliders");
        if (kind_ == cloth::Parameters::Kind::soft) {
            number_flag(flags, "--pull", "HZ", to.pull, 0, 100,
                        "How many times a second it wobbles; more is firmer (default: 2.5)");
            number_flag(flags, "--damping", "X", to.damping, 0, 10,
                        "0 wobbles for ever, and 1 not at all (default: 0.15)");
            number_flag(flags, "--stray", "X", to.stray, 0.001, 1000,
                        "The share of its size at which the pull hardens (default: 0.1)");
            return;
        }
        flags.toggle("--backs", wants_backs_,
                     "Add back faces (the default, if OUT has no two-sided materials)");
        number_flag(flags, "--stiffness", "K", to.stiffness, 1e-6, simulation::largest_number,
                    "Make the edges springs of this stiffness (default: they do not stretch)");
        number_flag(flags, "--bend", "X", to.bend, 0, 1,
                    "Stiffness against bending: 0.01 is silk and 0.2 leather (default: 0.03)");
    }

    void reset_parameters(Environment& /*environment*/) override {
        parameters_ = {.kind = kind_};
        if (output_lacks(Feature::morph_animation) && !output_lacks(Feature::skin))
            parameters_.output = cloth::Parameters::Output::bones;
    }

    void finish_parameters() override {
        if (parameters_.bones > cloth::bone_limit)
            throw usage_error(fmt::format("--bones can be at most {}", cloth::bone_limit));
        if (wants_backs_ || (!parameters_.has_backs && output_lacks(Feature::two_sided)))
            parameters_.has_backs = true;
    }

    simulation::Fields own_fields(Environment& /*environment*/) override {
        return simulation::fields_of(parameters_);
    }

    void fill_defaults(const Scene& scene, Environment& environment) override {
        cloth::fill_defaults(scene, parameters_, environment);
    }

    Clip simulate(Scene& scene, const Environment& environment, const Progress& progress,
                  Context& context) override {
        if (parameters_.output != cloth::Parameters::Output::bones &&
            parameters_.bones != cloth::Parameters().bones)
            context.diagnostics.warn("unused-option", {},
                                     "--bones has no effect without --as bones");
        const MeshInstance instance = mesh_to_simulate(scene, parameters_.mesh);
        x::ClothObjects stored = x::use_cloth_objects(scene, instance.mesh, context.diagnostics);
        if (parameters_.masses.empty()) parameters_.masses = std::move(stored.masses);
        parameters_.springs = std::move(stored.springs);
        cloth::Baked baked = cloth::bake_mesh(
            scene, instance,
            {parameters_, environment, clip_choice(), context.settings.read.limits, progress},
            context.diagnostics);
        context.report(bake_summary(baked));
        return std::move(baked.clip);
    }

    cloth::Parameters::Kind kind_;
    cloth::Parameters parameters_;
    bool wants_backs_ = false;
};

struct SimulateCloth final : SimulateMesh {
    SimulateCloth() : SimulateMesh("cloth", cloth::Parameters::Kind::cloth) {}
};

struct SimulateSoft final : SimulateMesh {
    SimulateSoft() : SimulateMesh("soft", cloth::Parameters::Kind::soft) {}
};

}  // namespace

CommandEntry simulate_cloth_command() {
    return {"simulate cloth", "Bake a mesh's motion as a flag, a cape or a sheet",
            "Pins come from boxes, the skin or an .X file's ClothMasses. They follow the model\n"
            "through a clip, and the cloth collides with capsules fitted to a skinned body.",
            "rigmill simulate cloth flag.x --pin-box 0,0,-1,0,3,1 --wind 6,0,1 --loop -o flag.glb",
            make_command<SimulateCloth>};
}

CommandEntry simulate_soft_command() {
    return {"simulate soft", "Bake a mesh's wobble as it moves",
            "Springs pull the mesh to its animated shape, and a closed mesh keeps its volume.",
            "rigmill simulate soft hero.x --clip wave --pull 4 -o wobbly.glb",
            make_command<SimulateSoft>};
}

}  // namespace rigmill::cli
