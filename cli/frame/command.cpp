#include "cli/frame/command.h"

namespace rigmill::cli {

void EditCommand::declare(Flags& flags, Settings& settings) {
    flags.path("IN", "", input_, "The model to read").required = true;
    flags.output(output_).required = !offers_dry_run();
    declare_edit(flags);
    if (offers_dry_run())
        flags.toggle("--dry-run", is_dry_run_, "Only print the table; then -o is not needed").role =
            Flag::Role::command_line_only;
    declare_reading_flags(flags, settings);
    declare_writing_flags(flags, settings);
}

Outcome EditCommand::run(Context& context) {
    if (!output_.empty() || !offers_dry_run()) context.expect_output(output_);
    prepare(context.settings);
    if (output_.empty() && !is_dry_run_)
        throw usage_error("--output is required", "give -o OUT, or --dry-run to write nothing");
    Scene scene = read(input_, context);
    context.diagnostics.about(path_to_utf8(input_), [&] { apply(scene, context); });
    if (!is_dry_run_) context.write_model(std::move(scene), output_);
    return Outcome::done;
}

}  // namespace rigmill::cli
