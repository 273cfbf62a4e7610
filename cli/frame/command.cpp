#include "cli/frame/command.h"

namespace rigmill::cli {

void EditCommand::declare(Flags& flags, Settings& settings) {
    flags.path("IN", "", input_, "The model to read").required = true;
    flags.output(output_).required = true;
    declare_edit(flags);
    declare_reading_flags(flags, settings);
    declare_writing_flags(flags, settings);
}

Outcome EditCommand::run(Context& context) {
    context.check_output(output_);
    prepare(context.settings);
    Scene scene = read(input_, context);
    context.diagnostics.about(path_to_utf8(input_), [&] { apply(scene, context); });
    context.write_model(std::move(scene), output_);
    return Outcome::done;
}

}  // namespace rigmill::cli
