#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "formats/common/textures/generated.h"
#include "formats/common/textures/locate.h"
#include "formats/common/textures/references.h"
#include "formats/iwf/to_scene.h"
#include "formats/iwf/trees.h"
#include "formats/registry.h"
#include "formats/side/tree/parameters.h"
#include "lib/core/text.h"
#include "lib/tree/grow.h"
#include "lib/tree/presets.h"
#include "lib/tree/textures.h"

namespace rigmill::cli {
namespace {

iwf::NamedTree choose_entity(const std::vector<iwf::NamedTree>& trees, const std::string& wanted,
                             int codepage) {
    if (trees.empty()) throw Error("no-tree", {}, "the level has no tree entity");
    if (trees.size() == 1 && wanted.empty()) return trees[0];

    constexpr std::size_t most_listed = 20;
    std::vector<std::string> labels;
    for (std::size_t i = 0; i < trees.size(); ++i) {
        const std::string name = to_utf8(trees[i].name, codepage);
        const std::string number = fmt::format("#{}", i);
        if (wanted == number || (!wanted.empty() && equals_ignoring_case(wanted, name)))
            return trees[i];
        labels.push_back(fmt::format("{} '{}'", number, printable(name)));
    }
    throw Error("no-tree", {},
                wanted.empty() ? fmt::format("the level has {} trees", trees.size())
                               : fmt::format("the level has no tree '{}'", printable(wanted)),
                "--entity chooses among " + join_first(labels, most_listed));
}

class Tree final : public Command, public Step {
    void declare(Flags& flags, Settings& settings) override {
        std::vector<std::pair<std::string, const TreePreset*>> presets;
        for (const TreePreset& preset : tree_presets()) presets.emplace_back(preset.name, &preset);

        flags.path("PARAMS", "", input_,
                   "A JSON file of properties, or an .iwf with a tree entity");
        flags.output(output_, "The model to write");
        flags.choice("--preset", preset_, presets,
                     "The kind of tree, without PARAMS (default oak)");
        flags.text("--entity", "NAME", entity_, "Which tree of an .iwf, by name or as #N from 0");
        flags.number("--seed", "N", seed_, Numbers::whole, "Grow another tree of the same kind");
        flags.number("--max-bones", "N", max_bones_, Numbers::whole,
                     "Keep only the bones that carry most (0: all)");
        flags.toggle("--print-params", print_, "Print the properties, as a JSON file to edit")
            .role = Flag::Role::command_line_only;
        declare_reading_flags(flags, settings);
        declare_writing_flags(flags, settings);
    }

    Outcome run(Context& context) override {
        if (output_.empty() != print_)
            throw usage_error("tree needs either -o OUT or --print-params",
                              "for example: rigmill tree --preset oak -o oak.x");
        const bool as_entity = is_named_like_a_level(output_);
        if ((as_entity || print_) && context.settings.adjustments != Adjustments{})
            throw usage_error(
                "--scale, --axes and the flips change a grown tree, not its properties");

        const iwf::NamedTree chosen = chosen_tree(context);
        const TreeProperties& properties = chosen.properties;
        if (print_) {
            context.print(tree::write_parameters(properties));
        } else if (as_entity) {
            write_entity(chosen, context);
        } else {
            context.write_model(grow(properties, context), output_);
        }
        return Outcome::done;
    }

    Scene read(const Path& input, Context& context) override {
        input_ = input;
        return grow(chosen_tree(context).properties, context);
    }

    bool must_come_first() const override { return true; }

    iwf::NamedTree chosen_tree(Context& context) const {
        if (preset_ && !input_.empty())
            throw usage_error("give either PARAMS or --preset",
                              "a parameter file can start from one: \"preset\": \"oak\"");
        iwf::NamedTree chosen = read_tree(context);
        override_with(seed_, "--seed", chosen.properties.seed);
        override_with(max_bones_, "--max-bones", chosen.properties.extras.max_bones);
        return chosen;
    }

    iwf::NamedTree read_tree(Context& context) const {
        if (!entity_.empty() && !is_named_like_a_level(input_))
            throw usage_error("--entity needs an .iwf file to choose from");
        if (input_.empty()) {
            const TreePreset& preset = preset_ ? *preset_ : tree_presets().front();
            return {preset.name, preset.properties};
        }
        const ReadOptions& options = context.settings.read;
        Diagnostics& diagnostics = context.diagnostics;
        context.trusted_folders.add(input_.parent_path());
        const FileContents file = is_named_like_a_level(input_) ? context.read_model_file(input_)
                                                                : context.read_file(input_);
        return diagnostics.about(path_to_utf8(input_), [&]() -> iwf::NamedTree {
            if (!is_named_like_a_level(input_))
                return {path_to_utf8(input_.stem()),
                        tree::read_parameters(file.bytes(), options.codepage)};
            // Not as a model, which would warn of every texture that the rest of the level lacks.
            const Scene level = iwf::to_scene(
                iwf::read_document(file.bytes(), diagnostics, options.limits), diagnostics);
            return choose_entity(iwf::tree_entities(level), entity_, options.codepage);
        });
    }

    Scene grow(const TreeProperties& properties, Context& context) const {
        const ReadOptions& options = context.settings.read;
        return context.diagnostics.about(path_to_utf8(input_), [&] {
            Scene scene = grow_tree(properties, context.diagnostics, options.limits);
            tree::embed_generated_textures(scene);
            locate_textures(scene, {input_, {}, options, context.diagnostics, scene.source.files});

            return scene;
        });
    }

    /// An entity only names its textures, so the generated ones go beside it for a game to find.
    /// They keep their names, by which we know them.
    void write_entity(iwf::NamedTree entity, Context& context) const {
        TreeProperties& properties = entity.properties;
        properties = with_default_textures(std::move(properties));
        const Scene grown = grow(properties, context);
        std::vector<OutputFile> images;
        const std::vector<std::string> names = plan_texture_references(
            Format{.keeps = {Feature::embedded_textures}},
            {grown, output_, context.settings.write, context.diagnostics, images});
        for (const Texture& texture : grown.textures)
            if (!texture.embedded.empty())
                images.push_back({output_.parent_path() / texture.name, texture.embedded});
        properties.bark_texture = names.front();
        if (grown.materials.size() > 1) properties.frond_textures[0] = names.back();

        context.write_model(iwf::level_with_tree(entity), output_);
        for (OutputFile& image : images) context.write_and_report(std::move(image));
    }

    template <class Count>
    static void override_with(std::optional<std::uint64_t> given, const char* flag, Count& count) {
        constexpr Count most = std::numeric_limits<Count>::max();
        if (given > most) throw usage_error(fmt::format("{} can be at most {}", flag, most));
        if (given) count = static_cast<Count>(*given);
    }

    Path input_;
    Path output_;
    std::string entity_;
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
