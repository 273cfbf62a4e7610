#include "formats/side/splat_terrain.h"

#include <cmath>

#include <fmt/core.h>

#include "formats/syntax/ini/profile.h"
#include "lib/core/text.h"

namespace rigmill {
namespace {

/// One section, whose wrong values are errors with a place.
class TerrainSection {
public:
    TerrainSection(const ini::Document& document, const ini::Profile& profile, std::string name)
        : document_(document), section_(profile.section(name)), name_(std::move(name)) {}

    /// A remark may follow it, after a blank.
    std::string file_name(std::string_view key) const {
        const std::string value = section_.get_string(key, "", 1024);
        std::string_view name = value;
        for (const char* remark : {" ;", "\t;", " # ", "\t#"})
            name = name.substr(0, name.find(remark));
        name = ini::unquoted(trim(name));
        if (!name.empty()) return std::string(name);
        throw Error("bad-terrain",
                    section_.lines().empty() ? Location() : at_line(section_.lines()[0].number),
                    fmt::format("[{}] needs {}=FILE", name_, key));
    }

    /// As many as `usual` has, which stands for a key that is absent. A remark may follow them.
    std::vector<float> numbers(std::string_view key, std::vector<float> usual) const {
        const ini::Line* line = section_.find(key);
        if (!line) return usual;
        std::string_view rest = ini::unquoted(line->value);
        for (float& number : usual) {
            const auto scanned = ini::scan_number(trim(rest));
            if (!scanned) refuse(key, counted(usual.size(), "number"));
            number = static_cast<float>(scanned->value);
            rest = trim(scanned->rest);
            if (rest.starts_with(',')) rest.remove_prefix(1);
        }
        if (ini::scan_number(trim(rest))) refuse(key, counted(usual.size(), "number"));
        return usual;
    }

    std::vector<float> counts(std::string_view key, std::vector<float> usual, float least,
                              float most) const {
        std::vector<float> values = numbers(key, std::move(usual));
        for (const float value : values)
            if (value < least || value > most || value != std::floor(value))
                refuse(key, fmt::format("whole and from {} to {}", least, most));
        return values;
    }

private:
    [[noreturn]] void refuse(std::string_view key, std::string_view wanted) const {
        const ini::Line& line = *section_.find(key);
        throw Error(
            "bad-terrain", document_.locate(line, line.value),
            fmt::format("{} must be {}, not '{}'", key, wanted, document_.decode(line.value)));
    }

    const ini::Document& document_;
    const ini::Section& section_;
    std::string name_;
};

SplatTiling read_tiling(const TerrainSection& layer) {
    const std::vector<float> translation = layer.numbers("Translation", {0, 0});
    const std::vector<float> scale = layer.numbers("Scale", {1, 1});
    return {
        layer.numbers("Rotation", {0})[0], {translation[0], translation[1]}, {scale[0], scale[1]}};
}

}  // namespace

SplatTerrain read_splat_terrain(std::string_view file, int codepage) {
    // Windows would miss a heading behind a byte order mark, but nobody means that.
    std::string storage;
    const ini::Document document(plain_text(file, storage), codepage);
    const ini::Profile profile(document);
    const TerrainSection general(document, profile, "General");
    const TerrainSection textures(document, profile, "Textures");

    const std::vector<float> size = general.counts("TerrainSize", {257, 257}, 2, 65536);
    const std::vector<float> scale = general.numbers("Scale", {1, 1, 1});
    SplatTerrain terrain{general.file_name("Heightmap"),
                         static_cast<Index>(size[0]),
                         static_cast<Index>(size[1]),
                         {scale[0], scale[1], scale[2]}};
    terrain.layers.resize(static_cast<std::size_t>(general.counts("LayerCount", {1}, 1, 64)[0]));
    for (std::size_t i = 0; i < terrain.layers.size(); ++i) {
        const TerrainSection layer(document, profile,
                                   i == 0 ? "Base Layer" : fmt::format("Layer {}", i));
        const float texture = layer.counts("TextureIndex", {0}, 0, 65535)[0];
        terrain.layers[i] = {textures.file_name(fmt::format("Texture[{}]", texture)),
                             i == 0 ? "" : layer.file_name("LayerMap"), read_tiling(layer)};
    }
    return terrain;
}

}  // namespace rigmill
