#pragma once

#include <string>
#include <string_view>

// The binary container, .glb: a header, a chunk of JSON, and usually a chunk of data.
namespace rigmill::gltf {

struct Chunks {
    std::string_view json;
    std::string_view binary;
    std::string_view others;  ///< Any further chunks, with their headers.
};

bool is_glb(std::string_view bytes);
Chunks split_glb(std::string_view bytes);

/// Builds the file around `binary`, in place if that has the capacity.
std::string join_glb(std::string_view json, std::string binary, std::string_view others = {});

/// Chunks and buffer views start at multiples of four bytes.
inline void pad_to_word(std::string& bytes, char filler = '\0') {
    bytes.append((4 - bytes.size() % 4) % 4, filler);
}

}  // namespace rigmill::gltf
