#include "cli/frame/look_flags.h"

#include <charconv>

#include <fmt/core.h>

#include "lib/core/disk.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

Restyling::AlphaChoice parse_alpha_choice(std::string_view text) {
    using enum Material::Alpha;
    constexpr std::pair<std::string_view, Material::Alpha> modes[] = {
        {"auto", automatic}, {"opaque", opaque}, {"mask", cut_out}, {"blend", blend}};
    const std::size_t equals = text.rfind('=');
    const bool is_for_all = equals == std::string_view::npos;
    const std::string_view word = is_for_all ? text : text.substr(equals + 1);
    for (const auto& [name, alpha] : modes)
        if (equals_ignoring_case(word, name))
            return {std::string(is_for_all ? "" : text.substr(0, equals)), alpha};
    throw usage_error(fmt::format("--alpha takes auto, opaque, mask or blend, not '{}'", word));
}

/// A file's own name may hold an equals sign.
Restyling::TextureChoice parse_texture_choice(std::string_view text) {
    const std::size_t equals = text.find('=');
    if (text.empty() || equals + 1 == text.size())
        throw usage_error(fmt::format("--texture needs FILE or MATERIAL=FILE, not '{}'", text));
    if (equals == std::string_view::npos || is_ordinary_file(path_from_utf8(text)))
        return {"", path_from_utf8(text)};
    return {std::string(text.substr(0, equals)), path_from_utf8(text.substr(equals + 1))};
}

Rgba parse_colour_key(std::string_view text) {
    if (const std::optional<Rgba> colour = parse_hex_colour(text)) return *colour;
    throw usage_error(fmt::format("--colour-key needs RRGGBB, not '{}'", text),
                      "magenta is FF00FF, and black 000000");
}

}  // namespace

std::optional<Rgba> parse_hex_colour(std::string_view text) {
    std::string digits(text.substr(text.starts_with('#') ? 1 : 0));
    if (digits.size() == 6) digits += "ff";
    std::uint32_t bits = 0;
    const char* end = digits.data() + digits.size();
    if (digits.size() != 8 || std::from_chars(digits.data(), end, bits, 16).ptr != end)
        return std::nullopt;
    const auto byte = [bits](int shift) { return static_cast<std::uint8_t>(bits >> shift); };
    return Rgba{byte(24), byte(16), byte(8), byte(0)};
}

void declare_look_flags(Flags& flags, Settings& settings) {
    Restyling& restyling = settings.restyling;
    flags.start_group("Materials");
    const auto add_texture = [&settings](const std::string& value) {
        const auto& choice = settings.restyling.textures.emplace_back(parse_texture_choice(value));
        settings.read.retextured_materials.push_back(choice.material);
    };
    Flag& texture = flags.add({"--texture", "[MATERIAL=]FILE",
                               "Use this diffuse map, for all materials or for one",
                               Flag::Kind::path, add_texture});
    texture.repeats = texture.path_has_label = true;
    flags
        .add({"--alpha", "[MATERIAL=]MODE",
              "How a texture's alpha counts: auto, opaque, mask or blend", Flag::Kind::text,
              [&restyling](const std::string& value) {
                  restyling.alpha.push_back(parse_alpha_choice(value));
              }})
        .repeats = true;
    flags.add({"--color-key,--colour-key", "RRGGBB", "This colour of a texture is clear",
               Flag::Kind::text, [&restyling](const std::string& value) {
                   restyling.colour_key = parse_colour_key(value);
               }});
    flags.toggle("--untinted", restyling.untinted, "White in place of the colour under a texture");
    flags.add({"--raw-colours", "", "Colours go to and from glTF as numbers, unconverted",
               Flag::Kind::toggle, [&settings](const std::string&) {
                   settings.read.raw_colours = settings.write.raw_colours = true;
               }});
}

}  // namespace rigmill::cli
