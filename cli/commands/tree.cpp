#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "formats/textures/references.h"
#include "formats/tree/parameters.h"
#include "formats/tree/scene.h"
#include "lib/core/text.h"
#include "lib/scene/statistics.h"
#include "lib/tree/presets.h"

namespace rigmill::cli {
namespace {

class Tree final : public Command {
    void declare(Flags& flags, Settings& settings) override {
        std::vector<std::pair<std::string, const TreePreset*>> presets;
        for (const TreePreset& preset : tree_presets()) presets.emplace_back(preset.name, &preset);

        flags.path("PARAMS", "", input_,
                   "A JSON file of properties, or an .iwf with a tree entity");
        flags.path("-o,--output", "OUT", output_, "The model to write");
        flags.choice("--preset", preset_, presets,
                     "The kind of tree, without PARAMS (default oak)");
        flags.number("--seed", "N", seed_, Numbers::whole, "Grow another tree of the same kind");
        flags.number("--max-bones", "N", max_bones_, Numbers::whole,
                     "Keep only the bones that carry most (0: all)");
        flags.toggle("--print-params", print_, "Print the properties, as a JSON file to edit");
        declare_reading_flags(flags, settings);
        declare_writing_flags(flags, settings);
    }

    Outcome run(Context& context) override {
        if (output_.empty() && !print_)
            throw usage_error("tree needs -o OUT or --print-params",
                              "for example: rigmill tree --preset oak -o oak.x");
        if (preset_ && !input_.empty())
            throw usage_error("give either PARAMS or --preset",
                              "a parameter file can start from one: \"preset\": \"oak\"");

        TreeProperties properties = read_properties(context);
        override_with(seed_, "--seed", properties.seed);
        override_with(max_bones_, "--max-bones", properties.extras.max_bones);
        if (!output_.empty()) write_tree(properties, context);
        if (print_) context.print(tree::write_parameters(properties));
        return Outcome::done;
    }

    TreeProperties read_properties(Context& context) const {
        if (input_.empty()) return (preset_ ? *preset_ : tree_presets().front()).properties;
        const FileContents file = context.read_file(input_);
        return context.diagnostics.about(path_to_utf8(input_), [&] {
            return tree::read_parameters(file.bytes(), context.settings.read.codepage);
        });
    }

    void write_tree(const TreeProperties& properties, Context& context) const {
        const ReadOptions& options = context.settings.read;
        Scene scene = context.diagnostics.about(path_to_utf8(input_), [&] {
            Scene grown = grow_tree(properties, context.diagnostics, options.limits);
            tree::embed_generated_textures(grown);
            locate_textures(grown, {input_, {}, options, context.diagnostics, grown.source.files});
            return grown;
        });
        context.write_model(std::move(scene), output_);
    }

    template <class Count>
    static void override_with(std::optional<std::uint64_t> given, const char* flag, Count& count) {
        constexpr Count most = std::numeric_limits<Count>::max();
        if (given > most) throw usage_error(fmt::format("{} can be at most {}", flag, most));
        if (given) count = static_cast<Count>(*given);
    }

    Path input_;
    Path output_;
    const TreePreset* preset_ = nullptr;
    std::optional<std::uint64_t> seed_;
    std::optional<std::uint64_t> max_bones_;
    bool print_ = false;
};

}  // namespace

CommandEntry tree_command() {
    return {"tree", "Grow a skinned tree that sways in the wind",
            "The same properties and seed give the same tree everywhere. An .iwf output holds a\n"
            "tree entity for bake to grow; any other format holds the grown tree.",
            "rigmill tree --preset willow --seed 7 -o willow.x", make_command<Tree>};
}

}  // namespace rigmill::cli
