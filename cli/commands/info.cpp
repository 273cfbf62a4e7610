#include <cmath>

#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/frame/model_facts.h"
#include "cli/frame/table.h"
#include "formats/syntax/json/writer.h"
#include "lib/anim/frames.h"
#include "lib/core/text.h"
#include "lib/scene/hierarchy.h"
#include "lib/scene/statistics.h"

namespace rigmill::cli {
namespace {

/// As split counts them. Both are NaN, which JSON calls null, if the keys do not show a frame.
struct FramesOfClip {
    double count = NAN;
    double per_second = NAN;

    explicit FramesOfClip(const Clip& clip) {
        if (const std::optional<double> length = evident_frame_length(clip)) {
            count = whole_frames(clip, *length);
            per_second = clip.ticks_per_second / *length;
        }
    }
};

std::string info_json(const Scene& scene) {
    const Statistics statistics = statistics_of(scene);
    const auto utf8 = [&](const std::string& name) { return to_utf8(name, scene.source.codepage); };
    json::Writer json;
    json.begin_object()
        .field("format", scene.source.format)
        .field("encoding", scene.source.encoding);
    put_counts_of(scene, statistics, json);
    json.field("cameras", scene.cameras.size())
        .field("lights", scene.lights.size())
        .field("property_tracks", statistics.property_tracks)
        .field("events", statistics.events);
    put_textures_of(scene, json);
    json.key("clips").begin_array();
    for (const Clip& clip : scene.clips) {
        const FramesOfClip frames(clip);
        json.begin_object()
            .field("name", utf8(clip.name))
            .field("seconds", seconds_of(clip))
            .field("ticks_per_second", clip.ticks_per_second)
            .field("key_kind", key_kind_of(clip))
            .field("keys", key_count(clip))
            .field("frames", frames.count)
            .field("fps", frames.per_second)
            .end();
    }
    json.end().key("details").begin_array();
    for (const auto& [label, text] : scene.source.details)
        json.begin_object().field("label", label).field("text", utf8(text)).end();
    return json.end().end().finish();
}

std::string info_facts(const Scene& scene) {
    const Source& source = scene.source;
    const Statistics statistics = statistics_of(scene);
    TableRows rows{
        {"format", source.format + (source.encoding.empty() ? "" : ", " + source.encoding)}};
    const auto add_count = [&](const char* label, std::size_t count, bool always = true) {
        if (always || count > 0) rows.push_back({label, std::to_string(count)});
    };
    add_count("nodes", scene.nodes.size());
    add_count("meshes", scene.meshes.size());
    add_count("vertices", statistics.vertices);
    add_count("triangles", statistics.triangles);
    add_count("materials", scene.materials.size());
    add_count("bones", statistics.bones);
    add_count("morph targets", statistics.morph_targets, false);
    add_count("cameras", scene.cameras.size(), false);
    add_count("lights", scene.lights.size(), false);
    add_count("property tracks", statistics.property_tracks, false);
    add_count("events", statistics.events, false);
    for (const Texture& texture : scene.textures) {
        const char* state = texture.file.empty() ? " (missing)" : "";
        if (!texture.embedded.empty()) state = " (embedded)";
        rows.push_back({"texture", printable(texture.name, source.codepage) + state});
    }
    for (const auto& [label, text] : source.details)
        rows.push_back({label, printable(text, source.codepage)});
    if (!source.unmodelled.empty())
        rows.push_back({"also holds", printable(join(source.unmodelled, ", "), source.codepage)});
    return format_table(rows, "ll");
}

std::string info_clips(const Scene& scene) {
    if (scene.clips.empty()) return "";
    TableRows rows{
        {"#", "clip", "seconds", "last tick", "ticks/s", "keys", "kind", "frames", "fps"}};
    for (const Clip& clip : scene.clips) {
        const FramesOfClip frames(clip);
        const bool has_frames = !std::isnan(frames.count);
        rows.push_back(
            {std::to_string(rows.size() - 1), printable(clip.name, scene.source.codepage),
             fmt::format("{:.3f}", seconds_of(clip)), fmt::format("{:.10g}", last_tick(clip)),
             fmt::format("{:.6g}{}", clip.ticks_per_second,
                         clip.rate_is_assumed ? " (assumed)" : ""),
             std::to_string(key_count(clip)), key_kind_of(clip),
             has_frames ? fmt::format("0-{:.0f}", frames.count - 1) : "?",
             has_frames ? fmt::format("{:.6g}", frames.per_second) : "?"});
    }
    return '\n' + format_table(rows, "rlrrrrlrr");
}

std::string info_tree(const Scene& scene) {
    constexpr std::size_t deepest_indent = 40;
    const auto children = children_of_nodes(scene);
    std::vector<std::pair<Index, std::size_t>> pending;
    for (Index node = count_of(scene.nodes); node-- > 0;)
        if (scene.nodes[node].parent == no_index) pending.emplace_back(node, 1);

    std::string text = "\n";
    while (!pending.empty()) {
        const auto [index, depth] = pending.back();
        pending.pop_back();
        const Node& node = scene.nodes[index];
        text.append(2 * std::min(depth, deepest_indent), ' ');
        text += node.name.empty() ? "(no name)" : printable(node.name, scene.source.codepage);
        if (!node.meshes.empty())
            text += " [" + counted(node.meshes.size(), "mesh", "meshes") + "]";
        text += '\n';
        for (std::size_t i = children[index].size(); i-- > 0;)
            pending.emplace_back(children[index][i], depth + 1);
    }
    return text;
}

class Info final : public Command {
    void declare(Flags& flags, Settings& settings) override {
        flags.path("FILE", "", file_, "The model to describe").required = true;
        flags.toggle("--json", json_, "Print JSON");
        flags.toggle("--nodes", nodes_, "List the nodes as a tree");
        declare_reading_flags(flags, settings);
    }

    Outcome run(Context& context) override {
        context.settings.read.only_to_inspect = true;
        const Scene scene = context.read_model(file_);
        if (json_)
            context.print(info_json(scene));
        else
            context.print(printable(path_to_utf8(file_)) + '\n' + info_facts(scene) +
                          info_clips(scene) + (nodes_ ? info_tree(scene) : ""));
        return Outcome::done;
    }

    Path file_;
    bool json_ = false;
    bool nodes_ = false;
};

}  // namespace

CommandEntry info_command() {
    return {"info", "Say what is in a model",
            "Counts each mesh once, and polygons as fans of triangles.",
            "rigmill info hero.x --json", make_command<Info>};
}

}  // namespace rigmill::cli
