#include "formats/gltf/packaging.h"

#include "formats/common/textures/image_cache.h"
#include "formats/common/textures/load.h"
#include "formats/gltf/container.h"
#include "formats/gltf/uri.h"
#include "formats/syntax/images/images.h"

namespace rigmill::gltf {
namespace {

Path buffer_path(const WriteJob& job) {
    return Path(job.path).replace_extension("bin");
}

// Kinds that only extensions allow, and that we cannot decode.
std::string_view extended_mime_type(std::string_view bytes) {
    if (bytes.starts_with("RIFF") && bytes.find("WEBP") == 8) return "image/webp";
    return bytes.starts_with("\xABKTX 20") ? "image/ktx2" : "";
}

}  // namespace

bool wants_glb(const WriteJob& job) {
    return extension_of(job.path) == "glb";
}

std::string buffer_uri(const WriteJob& job) {
    return wants_glb(job) ? "" : path_to_uri(path_to_utf8(buffer_path(job).filename()));
}

std::string package(const WriteJob& job, std::string json, std::string buffer,
                    std::string_view other_chunks) {
    if (wants_glb(job)) return join_glb(json, std::move(buffer), other_chunks);
    if (!other_chunks.empty()) job.dropped("unknown chunks", "only a .glb file has chunks");
    if (!buffer.empty()) job.side_files.push_back({buffer_path(job), std::move(buffer)});
    return json;
}

PackedImage pack_image(const WriteJob& job, Index index, TextureImages& images) {
    const Texture& texture = job.scene.textures[index];
    const std::string name = to_utf8(job.texture_names[index], job.scene.source.codepage);
    const bool may_refer = !wants_glb(job) && texture.embedded.empty();
    std::string bytes = texture_bytes(texture, job.options.limits);

    if (const ImageKind kind = image_kind(bytes);
        kind == ImageKind::png || kind == ImageKind::jpeg) {
        if (may_refer) return {.uri = path_to_uri(name)};
        return {std::move(bytes), kind == ImageKind::png ? "image/png" : "image/jpeg"};
    }
    if (const std::string_view type = extended_mime_type(bytes); !type.empty())
        return {.bytes = std::move(bytes), .mime_type = type, .is_usable = false};
    if (std::string png =
            as_png_once(bytes, job.options.limits, [&] { return images.image(index); });
        !png.empty())
        return {std::move(png), "image/png"};
    if (!texture.embedded.empty())
        return {.bytes = std::move(bytes), .mime_type = "image/png", .is_usable = false};

    const std::string extension = extension_of(path_from_utf8(name));
    const bool sounds_usable = extension == "png" || extension == "jpg" || extension == "jpeg";
    return {.uri = path_to_uri(name), .is_usable = may_refer && bytes.empty() && sounds_usable};
}

}  // namespace rigmill::gltf
