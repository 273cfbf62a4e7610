#pragma once

#include "formats/io.h"
#include "tests/support/test.h"

namespace rigmill::test::x_texts {

inline const std::string header = "xof 0303txt 0032\n";
inline const std::string identity =
    "1.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,1.0;;";

/// A Mesh of one triangle, clockwise from -z, left open for children.
inline const std::string triangle =
    "Mesh Tri { 3; 0.0;0.0;1.0;, 0.0;1.0;1.0;, 1.0;0.0;1.0;; 1; 3;0,1,2;;\n";

/// A triangle that moves from tick 0 to `last_tick`, at 30 ticks a second.
inline std::string moving_triangle(const std::string& last_tick) {
    return header + "AnimTicksPerSecond { 30; } Frame F { " + triangle + "} }" +
           "AnimationSet S { Animation A { {F} AnimationKey { 2; 2; 0;3;0,0,0;;, " + last_tick +
           ";3;9,0,0;;; } } }";
}

constexpr XEncoding encodings[] = {XEncoding::txt, XEncoding::bin, XEncoding::tzip,
                                   XEncoding::bzip};

inline Scene decode(std::string_view file, Diagnostics& diagnostics) {
    return decode_scene(file, "test.x", diagnostics);
}

inline Scene decode(std::string_view file) {
    Diagnostics ignored;
    return decode(file, ignored);
}

inline std::string encode(const Scene& scene, Diagnostics& diagnostics,
                          const WriteOptions& options = {}) {
    return encode_scene(scene, "test.x", diagnostics, options).front().bytes;
}

inline std::string encode(const Scene& scene, const WriteOptions& options = {}) {
    Diagnostics ignored;
    return encode(scene, ignored, options);
}

/// Without white space, to compare values and separators.
inline std::string squeezed(std::string text) {
    std::erase_if(text, [](char c) { return c == ' ' || c == '\n'; });
    return text;
}

}  // namespace rigmill::test::x_texts
