#include <string>

#include <fmt/core.h>

#include "formats/assimp/bridge/mend.h"

namespace rigmill::assimp {
namespace {

// The text between `opening` and the next quote.
std::string_view quoted_after(std::string_view text, std::string_view opening) {
    const std::size_t found = text.find(opening);
    if (found == std::string_view::npos) return {};
    text.remove_prefix(found + opening.size());
    return text.substr(0, text.find('"'));
}

// Puts `prefix` before every id that the text declares or refers to.
std::string with_ids_prefixed(std::string_view text, std::string_view prefix) {
    std::string result;
    for (std::size_t at = 0; (at = text.find("=\"")) != std::string_view::npos;) {
        const bool declares = text.substr(0, at).ends_with(" id");
        const bool refers = text.substr(0, at).ends_with(" source");
        const std::size_t start = at + (refers ? 3 : 2);  // A reference starts with '#'.
        result += text.substr(0, start);
        if (declares || refers) result += prefix;
        text.remove_prefix(start);
    }
    return result += text;
}

void fix_collada_dates(std::string& dae) {
    constexpr std::string_view date = "2000-01-01T00:00:00";
    for (const std::string_view label : {"<created>", "<modified>"})
        if (const std::size_t found = dae.find(label); found != std::string::npos)
            dae.replace(found + label.size(), date.size(), date);
}

}  // namespace

std::string mended_collada(std::string_view dae, const Scene& scene) {
    constexpr std::string_view library_end = "</library_animations>\n";
    std::string result;
    std::string clips;
    for (std::size_t i = 0; i < scene.clips.size(); ++i) {
        const std::size_t start = dae.find("<animation ");
        const std::size_t end = dae.find("</animation>", start);
        if (end == std::string_view::npos) break;
        const std::string animation =
            with_ids_prefixed(dae.substr(start, end - start), fmt::format("clip{}-", i));
        clips += fmt::format(
            "    <animation_clip id=\"clip{}\" name=\"{}\" start=\"0\" end=\"{}\">\n"
            "      <instance_animation url=\"#{}\"/>\n"
            "    </animation_clip>\n",
            i, quoted_after(animation, " name=\""), static_cast<float>(seconds_of(scene.clips[i])),
            quoted_after(animation, " id=\""));
        result.append(dae.substr(0, start)).append(animation);
        dae.remove_prefix(end);
    }
    result += dae;
    if (const std::size_t end = result.find(library_end);
        end != std::string::npos && !clips.empty())
        result.insert(end + library_end.size(),
                      "  <library_animation_clips>\n" + clips + "  </library_animation_clips>\n");
    fix_collada_dates(result);
    return result;
}

}  // namespace rigmill::assimp
