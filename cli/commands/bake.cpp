#include "cli/commands/commands.h"
#include "formats/bake_level.h"
#include "formats/registry.h"

namespace rigmill::cli {
namespace {

class Bake final : public Command {
    void declare(Flags& flags, Settings& settings) override {
        flags.path("LEVEL", "", level_, "The IWF level to read").required = true;
        flags
            .path("-o,--output", "OUT", output_,
                  "The model to write; its extension picks the format")
            .required = true;
        flags.path("--split-trees", "DIR", tree_folder_,
                   "Write each tree to this folder instead, named after the node it leaves");
        declare_reading_flags(flags, settings);
        declare_writing_flags(flags, settings);
    }

    Outcome run(Context& context) override {
        format_to_write(output_);
        BakedLevel baked =
            bake_level(level_, context.diagnostics, {context.settings.read, !tree_folder_.empty()});
        context.depend_on_sources(baked.scene);
        context.write_model(std::move(baked.scene), output_);
        for (BakedLevel::Tree& tree : baked.trees) {
            const Path file = tree_folder_ / Path(tree.name).replace_extension(output_.extension());
            if (absolute(file).lexically_normal() == absolute(output_).lexically_normal())
                throw usage_error("the tree '" + tree.name + "' would replace the level's output",
                                  "give --split-trees another folder");
            context.write_model(std::move(tree.scene), file);
        }
        return Outcome::done;
    }

    Path level_;
    Path output_;
    Path tree_folder_;
};

}  // namespace

CommandEntry bake_command() {
    return {
        "bake", "Turn an IWF level into one scene",
        "Merges the surfaces by material, places the referenced models, meshes the terrain and\n"
        "grows the trees. The first clip plays everything that moves.",
        "rigmill bake level.iwf -o level.glb", make_command<Bake>};
}

}  // namespace rigmill::cli
