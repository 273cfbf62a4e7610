#include "lib/anim/attach.h"

#include <fmt/core.h>
#include <glm/gtc/quaternion.hpp>

#include "cli/commands/commands.h"
#include "cli/frame/flag_values.h"
#include "lib/core/text.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::cli {
namespace {

class Attach final : public EditCommand {
    void declare_edit(Flags& flags) override {
        flags.paths("PART", "", parts_, "The model to hang on it, in any format; or several")
            .required = true;
        flags.text("--to", "NODE", node_, "The bone or tag that carries it").required = true;
        declare_triple(flags, "--offset", offset_, "Move the part along the node's axes");
        declare_triple(flags, "--turn", degrees_,
                       "Turn the part by so many degrees about x, then y, then z");
        flags.number("--part-scale", "X", scale_, Numbers::positive, "Resize the part alone");
    }

    static void declare_triple(Flags& flags, const char* name, Vec3& target, const char* help) {
        const auto set = [name, &target](const std::string& value) {
            const std::vector<std::string> words = list_items(value);
            for (int i = 0; i < 3; ++i) {
                const auto number = words.size() == 3 ? parse_number(words[i]) : std::nullopt;
                if (!number)
                    throw usage_error(fmt::format("{} needs X,Y,Z, not '{}'", name, value));
                target[i] = static_cast<float>(*number);
            }
        };
        flags.add({name, "X,Y,Z", help, Flag::Kind::text, set});
    }

    void apply(Scene& scene, Context& context) override {
        const Index node = find_node(scene, node_);
        context.settings.read.whole_timeline = false;
        for (const Path& path : parts_) attach(scene, path, node, context);
    }

    void attach(Scene& scene, const Path& path, Index node, Context& context) const {
        Scene part = context.read_model_keeping_rate(path);
        const std::string contents = fmt::format(
            "{}, {} and {}", counted(part.meshes.size(), "mesh", "meshes"),
            counted(part.materials.size(), "material"), counted(part.clips.size(), "clip"));
        context.diagnostics.about(path_to_utf8(path), [&] {
            attach_part(scene, std::move(part), node, path_to_utf8(path.stem()),
                        {Vec3(scale_), Quat(glm::radians(degrees_)), offset_}, context.diagnostics);
        });
        context.report(fmt::format("attached {} to '{}': {}\n", printable(path_to_utf8(path)),
                                   printable(node_), contents));
    }

    std::vector<Path> parts_;
    std::string node_;
    Vec3 offset_{0};
    Vec3 degrees_{0};
    float scale_ = 1;
};

}  // namespace

CommandEntry attach_command() {
    return {"attach", "Hang another model on a bone or tag",
            "The part's origin goes to the node, and it moves with it. Its materials come along,\n"
            "and each of its clips joins the model's clip of that name or is added.",
            "rigmill attach hero.x sword.x --to RightHand -o armed.glb", make_command<Attach>};
}

}  // namespace rigmill::cli
