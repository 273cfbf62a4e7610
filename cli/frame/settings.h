#pragma once

#include <optional>

#include "cli/frame/flags.h"
#include "formats/common/look/restyle.h"
#include "formats/options.h"
#include "lib/core/rules.h"
#include "lib/scene/adjust.h"

namespace rigmill::cli {

/// What the writing flags ask of the geometry.
struct GeometryChanges : Adjustments {
    std::optional<float> crease_degrees;  ///< Asks for new normals.
    bool weld = false;
};

void adjust(Scene& scene, const GeometryChanges& changes);

/// What the flags that commands share have said.
struct Settings {
    ReadOptions read;
    WriteOptions write;
    GeometryChanges adjustments;
    Restyling restyling;
    std::string stdin_format;
    std::string stdout_format;
    Path depfile;
    Path confining_folder;
    RuleSet ignored;
    bool strict = false;
    bool quiet = false;
};

/// A flag whose value is a file extension, which is stored in lower case and without its dot.
Flag& declare_extension(Flags& flags, const char* name, std::string& target, const char* help);

void declare_reading_flags(Flags& flags, Settings& settings);
void declare_writing_flags(Flags& flags, Settings& settings);

/// --ignore, which refuses a name that is nearly that of a rule.
void declare_ignore_flag(Flags& flags, RuleSet& ignored);

/// --strict and --ignore.
void declare_strictness_flags(Flags& flags, Settings& settings);

/// Comes last: a command that has an output by then gets --depfile too.
void declare_general_flags(Flags& flags, Settings& settings);

}  // namespace rigmill::cli
