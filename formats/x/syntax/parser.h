#pragma once

#include "formats/x/locator.h"
#include "formats/x/syntax/lexer.h"

namespace rigmill::x {

/// Reads templates and objects into the document until the file ends.
void parse_objects(Lexer& lexer, const Locator& locate, const Limits& limits, Document& document,
                   Diagnostics& diagnostics);

}  // namespace rigmill::x
