#include "cli/action_files.h"
#include "cli/commands/commands.h"

namespace rigmill::cli {
namespace {

class Convert final : public EditCommand {
    void declare_edit(Flags& /*flags*/) override {}
    void apply(Scene& /*scene*/, Context& /*context*/) override {}

    Outcome run(Context& context) override {
        if (!involves_action_files(input(), output())) return EditCommand::run(context);
        convert_action_file(input(), output(), context);
        return Outcome::done;
    }
};

}  // namespace

CommandEntry convert_command() {
    return {"convert", "Write a model in another format or encoding",
            "In the same format everything comes through, custom data included. Across formats,\n"
            "each kind of thing that is dropped gives a warning. .ACT and .CBD files convert to\n"
            "and from .json.",
            "rigmill convert hero.x -o hero.glb", make_command<Convert>};
}

}  // namespace rigmill::cli
