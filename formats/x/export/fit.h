#pragma once

#include "formats/x/document.h"

namespace rigmill::x {

/// Declares, at the top, the templates that the objects need and that not every program registers.
void declare_templates(Document& document);

/// Makes the objects fit the document's flavour, and reports what that costs. `source` is the
/// flavour that they were read in, if any.
void fit_to_flavour(Document& document, const Flavour* source, Diagnostics& diagnostics);

}  // namespace rigmill::x
