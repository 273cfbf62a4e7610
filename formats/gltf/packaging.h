#pragma once

#include <string>
#include <string_view>

#include "formats/common/format.h"
#include "lib/scene/texture_images.h"

// What goes into the output itself, and what beside it.
namespace rigmill::gltf {

bool wants_glb(const WriteJob& job);

/// Of the one buffer: empty in a .glb, and "NAME.bin" beside a .gltf.
std::string buffer_uri(const WriteJob& job);

/// The main file, after adding any side file for the buffer.
std::string package(const WriteJob& job, std::string json, std::string buffer,
                    std::string_view other_chunks = {});

/// A texture as bytes for the buffer, or else as a reference.
struct PackedImage {
    std::string bytes;
    std::string_view mime_type;
    std::string uri;
    bool is_usable = true;  ///< False if it is missing from a .glb, or neither PNG nor JPEG.
};

/// A .glb embeds every texture. A .gltf refers to PNG and JPEG files and embeds the rest.
PackedImage pack_image(const WriteJob& job, Index index, TextureImages& images);

}  // namespace rigmill::gltf
