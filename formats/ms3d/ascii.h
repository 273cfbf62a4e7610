#pragma once

#include "formats/ms3d/document.h"

// What MilkShape exports as "MilkShape 3D ASCII", mostly under the extension .txt.
namespace rigmill::ms3d {

bool is_ascii_model(std::string_view bytes);

/// The binary file of the same model. The text states no frame rate, so it has MilkShape's usual
/// one.
Document parse_ascii(std::string_view bytes, Diagnostics& diagnostics);

}  // namespace rigmill::ms3d
