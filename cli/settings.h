#pragma once

#include "cli/flags.h"
#include "formats/options.h"
#include "lib/scene/adjust.h"

namespace rigmill::cli {

/// What the flags that commands share have said.
struct Settings {
    ReadOptions read;
    WriteOptions write;
    Adjustments adjustments;
    bool strict = false;
    bool quiet = false;
};

void declare_reading_flags(Flags& flags, Settings& settings);
void declare_writing_flags(Flags& flags, Settings& settings);
void declare_general_flags(Flags& flags, Settings& settings);

}  // namespace rigmill::cli
