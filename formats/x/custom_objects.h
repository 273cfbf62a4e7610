#pragma once

#include <string_view>

#include "formats/x/document.h"

// Objects of the templates that programs declare for themselves, which a scene does not model.
namespace rigmill::x {

/// Programs know a template by its GUID, and people by its name. Either will do.
struct CustomType {
    std::string_view name;
    std::string_view guid;
};

/// Whether it is a data object of that type. Its values may be laid out in any way, or be loose.
bool is_of_type(const Object& object, const CustomType& type);

}  // namespace rigmill::x
