#pragma once

#include "formats/common/format.h"

namespace rigmill::ms3d {

/// Whether the bytes start as a binary or an ASCII model does.
bool recognises(std::string_view bytes);

Scene read_model(const ReadJob& job);

}  // namespace rigmill::ms3d
