#pragma once

#include <string>
#include <vector>

#include "tests/formats/iwf/files.h"

// AVI files put together byte by byte.
namespace rigmill::test {

struct AviRecipe {
    int width = 1;
    int height = 2;
    std::uint16_t bits = 24;
    std::string codec = std::string(4, '\0');
    std::string palette;
    std::vector<std::string> frames;
};

/// At 25 frames a second, with a stream of sound before the pictures.
inline std::string avi_file(const AviRecipe& recipe) {
    using iwf_bytes::pack;
    const auto chunk = [](const std::string& id, const std::string& data) {
        return id + pack(std::uint32_t(data.size())) + data + std::string(data.size() % 2, '\0');
    };
    const std::string sound = chunk("strh", "auds" + std::string(52, '\0')) + chunk("strf", "odd");
    const std::string pictures =
        chunk("strh", "vidsDIB " + pack(0, 0, 0, 2, 50)) +
        chunk("strf", pack(40, recipe.width, recipe.height, std::uint16_t(1), recipe.bits) +
                          recipe.codec + std::string(20, '\0') + recipe.palette);
    std::string movie = "movi";
    for (const std::string& frame : recipe.frames)
        movie += chunk("LIST", "rec " + chunk("00wb", "hum") + chunk("01db", frame));
    return chunk("RIFF", "AVI " +
                             chunk("LIST", "hdrl" + chunk("LIST", "strl" + sound) +
                                               chunk("LIST", "strl" + pictures)) +
                             chunk("LIST", movie));
}

}  // namespace rigmill::test
