#pragma once

#include "formats/x/templates.h"

namespace rigmill::x {

/// One of the templates that a file may use without declaring them; null if there is none.
TemplatePtr find_standard_template(std::string_view name);

/// The standard template of that meaning.
const TemplatePtr& standard_template(Meaning meaning);

/// Whether it is a standard template that programs do not register, so that a file should declare
/// it.
bool needs_declaring(const Template& type);

}  // namespace rigmill::x
