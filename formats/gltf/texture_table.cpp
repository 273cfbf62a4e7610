#include "formats/gltf/texture_table.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/common/textures/image_cache.h"
#include "formats/gltf/constants.h"

namespace rigmill::gltf {
namespace {

template <class Parts, class WriteMembers>
void write_after_carried(Output& out, std::string_view key, const Parts& parts,
                         WriteMembers write_members) {
    if (parts.empty() && out.carried.count(key) == 0) return;
    out.json.key(key).begin_array();
    out.carried.write_items(out.json, key, out.extensions);
    for (const auto& part : parts) {
        out.json.begin_object();
        write_members(part);
        out.json.end();
    }
    out.json.end();
}

/// Whether looking for the texture or decoding it has given a warning already.
bool is_reported(const Texture& texture, const Diagnostics& diagnostics) {
    return std::ranges::any_of(diagnostics.all(), [&](const Diagnostic& finding) {
        if (texture.file.empty())
            return texture.embedded.empty() && finding.rule == "missing-texture";
        return finding.rule == "bad-texture" && finding.where.file == texture.file;
    });
}

}  // namespace

TextureTable::TextureTable(Output& out, TextureImages& pixels)
    : out_(out), pixels_(pixels), image_of_(out.job.scene.textures.size()) {
    // Materials that are carried over point at the source's textures, and those at its images.
    for (Index i = 0; i < out_.carried.count("images"); ++i)
        image_of_[i] = add_image(i, pack_image(out_.job, i, pixels_));
}

Index TextureTable::image_for(Index texture) {
    std::optional<Index>& image = image_of_[texture];
    if (image) return *image;
    PackedImage packed = pack_image(out_.job, texture, pixels_);
    if (packed.is_usable) return image.emplace(add_image(texture, std::move(packed)));
    const Scene& scene = out_.job.scene;
    if (is_reported(scene.textures[texture], out_.job.diagnostics)) return image.emplace(no_index);
    out_.job.dropped(fmt::format("the texture '{}'",
                                 to_utf8(scene.textures[texture].name, scene.source.codepage)),
                     "glTF needs it as PNG or JPEG, and it is missing or cannot be decoded");
    return image.emplace(no_index);
}

Index TextureTable::image_for(const Recipe& recipe, Index named_after,
                              const std::function<Image()>& make) {
    const auto [entry, is_new] = made_images_.try_emplace(recipe, no_index);
    if (!is_new) return entry->second;
    if (const Image image = make(); !image.pixels.empty())
        entry->second = add_image(named_after, {encode_png_once(image), "image/png"});
    return entry->second;
}

Index TextureTable::texture_for(Index image, TextureMap::Wrap wrap) {
    // The source's own has its name and its filters.
    if (const Index kept = out_.carried.texture_for(image, wrap); kept != no_index) return kept;
    const auto [entry, is_new] = texture_of_.try_emplace({image, wrap});
    if (is_new) entry->second = out_.carried.count("textures") + append(textures_, entry->first);
    return entry->second;
}

Index TextureTable::add_image(Index texture, PackedImage packed) {
    const Index view = packed.bytes.empty() ? no_index : out_.buffer.add_view(packed.bytes);
    return append(images_, {base_name(out_.job.scene.textures[texture].name), view,
                            packed.mime_type, std::move(packed.uri)});
}

void TextureTable::write() {
    json::Writer& json = out_.json;
    std::vector<TextureMap::Wrap> wraps;
    write_after_carried(out_, "textures", textures_, [&](const WrappedImage& texture) {
        json.field("source", texture.first);
        if (texture.second == TextureMap::Wrap::repeat) return;
        json.field("sampler", out_.carried.count("samplers") + append(wraps, texture.second));
    });
    write_after_carried(out_, "samplers", wraps, [&](TextureMap::Wrap wrap) {
        const unsigned code = wrap_codes[static_cast<int>(wrap)];
        json.field("wrapS", code).field("wrapT", code);
    });
    write_objects(json, "images", images_, [&](const ImageEntry& image) {
        const auto index = static_cast<Index>(&image - images_.data());
        if (const Element source = out_.carried.item("images", index);
            index < out_.carried.count("images"))
            copy_member(json, source, "name");
        else
            out_.write_name(image.name);
        if (image.view == no_index)
            json.field("uri", image.uri);
        else
            json.field("bufferView", image.view).field("mimeType", image.mime_type);
    });
}

}  // namespace rigmill::gltf
