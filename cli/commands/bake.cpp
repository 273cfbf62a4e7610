#include "cli/commands/commands.h"
#include "cli/frame/standard_streams.h"
#include "formats/bake_level.h"
#include "lib/core/file_identity.h"

namespace rigmill::cli {
namespace {

class Bake final : public Command, public Step {
    void declare(Flags& flags, Settings& settings) override {
        flags.path("LEVEL", "", level_, "The IWF level to read").required = true;
        flags.output(output_).required = true;
        flags.path("--split-trees", "DIR", tree_folder_,
                   "Write each tree to this folder instead, named after the node it leaves");
        declare_reading_flags(flags, settings);
        declare_writing_flags(flags, settings);
    }

    Outcome run(Context& context) override {
        context.expect_output(output_);
        context.write_model(read(level_, context), output_);
        write_trees(context);
        return Outcome::done;
    }

    Scene read(const Path& level, Context& context) override {
        BakedLevel baked =
            bake_read_level(context.read_model(level), is_standard_stream(level) ? "stdin" : level,
                            context.diagnostics, {context.settings.read, !tree_folder_.empty()});

        trees_ = std::move(baked.trees);
        return std::move(baked.scene);
    }

    bool must_come_first() const override { return true; }
    void apply(Scene& /*scene*/, Context& context) override { write_trees(context); }

    /// In the level's format; a step has no output of its own, and writes them as .X.
    void write_trees(Context& context) {
        const Path extension = output_.has_extension() ? output_.extension() : ".x";
        for (BakedLevel::Tree& tree : trees_) {
            const Path file = tree_folder_ / Path(tree.name).replace_extension(extension);
            if (!output_.empty() && absolute_path(file) == absolute_path(output_))
                throw usage_error("the tree '" + tree.name + "' would replace the level's output",
                                  "give --split-trees another folder");
            context.write_model(std::move(tree.scene), file);
        }
    }

    std::vector<BakedLevel::Tree> trees_;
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
