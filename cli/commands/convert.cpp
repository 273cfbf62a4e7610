#include "cli/commands/commands.h"

namespace rigmill::cli {
namespace {

class Convert final : public EditCommand {
    void declare_edit(Flags& /*flags*/) override {}
    void apply(Scene& /*scene*/, Context& /*context*/) override {}
};

}  // namespace

CommandEntry convert_command() {
    return {"convert", "Write a model in another format or encoding",
            "In the same format everything comes through, custom data included. Across formats,\n"
            "each kind of thing that is dropped gives a warning.",
            "rigmill convert hero.x -o hero.glb", make_command<Convert>};
}

}  // namespace rigmill::cli
