#include "cli/command.h"

#include "formats/registry.h"

namespace rigmill::cli {

void EditCommand::declare(Flags& flags, Settings& settings) {
    flags.path("IN", "", input_, "The model to read").required = true;
    flags.path("-o,--output", "OUT", output_, "The model to write; its extension picks the format")
        .required = true;
    declare_edit(flags);
    declare_reading_flags(flags, settings);
    declare_writing_flags(flags, settings);
}

Outcome EditCommand::run(Context& context) {
    format_to_write(output_);  // A wrong extension is refused before the work, not after it.
    prepare(context.settings);
    Scene scene = context.read_model(input_);
    context.diagnostics.about(path_to_utf8(input_), [&] { apply(scene, context); });
    context.write_model(std::move(scene), output_);
    return Outcome::done;
}

}  // namespace rigmill::cli
