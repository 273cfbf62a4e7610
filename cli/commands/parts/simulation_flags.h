#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/frame/command.h"
#include "cli/frame/flag_values.h"
#include "formats/common/features.h"
#include "formats/side/simulation/fields.h"
#include "lib/anim/environment.h"
#include "lib/anim/simulation.h"

namespace rigmill::cli {

/// What every `simulate` command does around its own system. Parameters start as the command's
/// defaults, then --params changes some, and then the flags do.
class SimulateCommand : public Command, public Step {
public:
    void declare(Flags& flags, Settings& settings) final;
    Outcome run(Context& context) final;
    void apply(Scene& scene, Context& context) final;

protected:
    /// `clip_name` is the default of --name.
    explicit SimulateCommand(std::string clip_name) : clip_name_(std::move(clip_name)) {}

    /// Pass each flag that sets a parameter to overriding().
    virtual void declare_own(Flags& flags) = 0;

    /// Sets the system's own parameters to their defaults.
    virtual void reset_parameters(Environment& environment) = 0;

    /// The system's own keys in a parameter file.
    virtual simulation::Fields own_fields(Environment& environment) = 0;

    /// For flags that do more than set one parameter. It runs after the file and the other flags.
    virtual void finish_parameters() {}

    /// Chooses what the user left open and depends on the model, such as gravity.
    virtual void fill_defaults(const Scene& scene, Environment& environment) = 0;

    /// Returns the new clip, which is then named and added. The colliders include an .X file's.
    virtual Clip simulate(Scene& scene, const Environment& environment, const Progress& progress,
                          Context& context) = 0;

    /// What --clip says. Empty if it is not given.
    const std::string& clip_choice() const { return clip_choice_; }

    /// Whether OUT's format is known and cannot hold that. In a manifest it is not known.
    bool output_lacks(Feature feature) const;

    virtual bool needs_input() const { return true; }

    /// Has the flag take effect again once the parameter file has been read.
    Flag& overriding(Flag& flag);

    /// Declares an overriding flag for a number within a range. `T` is a double, or an optional
    /// one.
    template <class T>
    Flag& number_flag(Flags& flags, const char* name, const char* value_name, T& target,
                      double least, double most, const char* help) {
        return overriding(flags.add({name, value_name, help, Flag::Kind::number,
                                     [name, &target, least, most](const std::string& text) {
                                         target = number_within(name, text, least, most);
                                     }}));
    }

private:
    void declare_environment(Flags& flags);
    simulation::Fields all_fields();
    void load_parameters(Context& context);
    void print_parameters(Context& context);
    void add_clip(Scene& scene, Clip clip, Context& context) const;

    Path input_;
    Path output_;
    Path parameter_file_;
    bool prints_parameters_ = false;
    std::string clip_choice_;
    std::string clip_name_;
    Environment environment_;
    std::vector<std::function<void()>> overrides_;
};

}  // namespace rigmill::cli
