#include "formats/mdl/skins.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/common/quake/reading.h"
#include "formats/syntax/images/images.h"
#include "lib/core/parallel.h"

namespace rigmill::mdl {
namespace {

Image image_of(const StudioFile& file, const TextureRecord& texture) {
    constexpr std::size_t transparent = 255;
    ByteReader in = file.bytes.at(texture.pixels_offset, "a texture's pixels");
    const std::string_view indices =
        in.take(std::int64_t{texture.width} * texture.height, "a texture's pixels");
    std::array<Rgba, 256> palette{};
    for (Rgba& colour : palette) {
        const auto rgb = in.read<std::array<std::uint8_t, 3>>("a palette");
        colour = {rgb[0], rgb[1], rgb[2], 255};
    }
    if (texture.flags & TextureRecord::masked) palette[transparent] = {};

    Image image(texture.width, texture.height);
    for (std::size_t i = 0; i < indices.size(); ++i)
        image.pixels[i] = palette[static_cast<unsigned char>(indices[i])];
    return image;
}

void add_materials(Scene& scene, const StudioFile& file, const std::vector<TextureRecord>& textures,
                   Budget& budget) {
    constexpr double cost_of_a_file = 1000;
    for (const TextureRecord& texture : textures) {
        if (texture.width <= 0 || texture.height <= 0) {
            throw Error("wrong-count", {},
                        fmt::format("texture '{}' is {} by {} pixels",
                                    printable(texture.name.text()), texture.width, texture.height));
        }
        budget.spend(static_cast<double>(texture.width) * texture.height + cost_of_a_file);
        Material& material = scene.materials[quake::add_skin_material(scene, texture.name.text())];
        scene.textures.back().name = material.name + ".png";
        material.unlit = texture.flags & TextureRecord::full_bright;
        if (texture.flags & TextureRecord::masked) material.alpha = Material::Alpha::cut_out;
    }
    parallel_for(textures.size(), [&](std::size_t i) {
        scene.textures[i].embedded = encode_png(image_of(file, textures[i]));
    });

    const auto any_has = [&](std::int32_t flag) {
        return std::ranges::any_of(textures,
                                   [&](const TextureRecord& t) { return t.flags & flag; });
    };
    if (any_has(TextureRecord::chrome))
        scene.source.unmodelled.emplace_back("chrome that follows the view");
    if (any_has(TextureRecord::additive)) scene.source.unmodelled.emplace_back("additive blending");
}

// Each family is called after the first texture in which it differs from another.
std::vector<std::string> family_names(const std::vector<std::uint16_t>& table, std::size_t slots,
                                      const std::vector<TextureRecord>& textures) {
    std::vector<std::string> names;
    for (std::size_t first = 0; first < table.size(); first += slots) {
        const std::size_t other = first == 0 && table.size() > slots ? slots : 0;
        std::size_t slot = 0;
        while (slot < slots && table[first + slot] == table[other + slot]) ++slot;
        const std::size_t texture = table[first + slot % slots];
        names.push_back(texture < textures.size() ? textures[texture].name.text() : "");
    }
    return names;
}

std::vector<SkinSlot> read_skins_from(Scene& scene, const ReadJob& job, const StudioFile& file,
                                      Budget& budget) {
    const Header& header = file.header;
    const auto textures = file.read<TextureRecord>(header.textures, "textures");
    add_materials(scene, file, textures, budget);

    const std::int64_t slot_count = std::max(header.skin_slots, 0);
    const auto table =
        quake::read_section<std::uint16_t>(file.bytes, header.skin_table_offset,
                                           slot_count * header.skin_families, "skin table entries");
    const std::vector<std::string> families = family_names(table, slot_count, textures);
    const std::optional<Index> family =
        job.options.skin.empty() ? 0 : quake::find_skin(families, job.options.skin);
    if (!family) throw quake::unknown_skin(families, job.options.skin);
    if (families.size() > 1) {
        for (std::size_t i = 0; i < families.size(); ++i)
            scene.source.details.emplace_back(fmt::format("skin {}", i), families[i]);
        scene.source.unmodelled.emplace_back("the skin families that --skin did not pick");
    }

    std::vector<SkinSlot> slots(table.empty() ? textures.size() : slot_count);
    for (Index slot = 0; slot < count_of(slots); ++slot) {
        const Index index = table.empty() ? slot : table[*family * slots.size() + slot];
        if (index >= textures.size()) continue;
        const TextureRecord& texture = textures[index];
        slots[slot] = {index, Vec2(texture.width, texture.height),
                       (texture.flags & TextureRecord::chrome) != 0,
                       (texture.flags & TextureRecord::float_uvs) != 0};
    }
    return slots;
}

}  // namespace

std::vector<SkinSlot> read_skins(Scene& scene, const ReadJob& job, const StudioFile& main,
                                 Budget& budget) {
    if (main.header.textures.count != 0) return read_skins_from(scene, job, main, budget);
    const std::optional<Companion> companion =
        read_companion(job, "T", "textures, and with UVs for ones of 256 by 256");
    if (!companion) return {};
    return job.diagnostics.about(companion->path, [&] {
        return read_skins_from(scene, job, StudioFile(companion->contents.bytes()), budget);
    });
}

}  // namespace rigmill::mdl
