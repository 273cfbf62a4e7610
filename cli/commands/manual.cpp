#include "cli/commands/commands.h"
#include "cli/frame/manuals.h"
#include "cli/jobs/schema.h"

namespace rigmill::cli {
namespace {

class Manual final : public Command {
    void declare(Flags& flags, Settings& /*settings*/) override {
        Flag& kind = flags.choice("KIND", write_,
                                  {{"man", man_page},
                                   {"markdown", markdown_reference},
                                   {"bash", bash_completion},
                                   {"zsh", zsh_completion},
                                   {"fish", fish_completion},
                                   {"schema", manifest_schema}},
                                  "What to print");
        kind.required = true;
    }

    Outcome run(Context& context) override {
        context.print(write_());
        return Outcome::done;
    }

    std::string (*write_)() = nullptr;
};

}  // namespace

CommandEntry manual_command() {
    return {"manual", "Print the man page, shell completions or the manifest's schema",
            "An installed rigmill has these in their usual places already.", "rigmill manual bash",
            make_command<Manual>};
}

}  // namespace rigmill::cli
