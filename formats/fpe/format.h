#pragma once

#include "formats/common/format.h"

namespace rigmill::fpe {

using ModelReader = Scene (*)(const Path&, Diagnostics&, const ReadOptions&);

/// An entity is its model, which may be of any format, as the game shows it.
Format format(ModelReader read_model);

}  // namespace rigmill::fpe
