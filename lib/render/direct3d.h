#pragma once

#include <memory>

#include "lib/render/backend.h"
#include "lib/render/viewer.h"

// What the d3d9 folder offers. It is compiled for Windows alone; elsewhere each function throws.
namespace rigmill::render {

#ifdef _WIN32
constexpr bool has_direct3d = true;
#else
constexpr bool has_direct3d = false;
#endif

/// Draws off screen. Throws an Error if there is no device.
std::unique_ptr<Backend> make_d3d9_backend();

/// Shows the viewer in a window until that is closed. `title` is in UTF-8.
void show_window(Viewer& viewer, Size size, const std::string& title);

}  // namespace rigmill::render
