#pragma once

#include <string_view>

#include "formats/x/document.h"

// Objects of the templates that programs declare for themselves, which a scene does not model.
namespace rigmill::x {

/// Programs know a template by its GUID, and people by its name. Either will do.
struct CustomType {
    std::string_view name;
    std::string_view guid;  ///< Empty if only the name is known.
};

constexpr CustomType sphere_type{"CollisionSphere", "06CAA882-D5F1-480A-9653-21935B5D371B"};
constexpr CustomType plane_type{"CollisionPlane", "1E007565-0C2F-417F-B899-5D38C89BE67F"};
constexpr CustomType capsule_type{"CollisionCapsule", "ABB39369-7B77-4F6D-A931-1E76737499F9"};

/// Whether it is a data object of that type. Its values may be laid out in any way, or be loose.
bool is_of_type(const Object& object, const CustomType& type);

}  // namespace rigmill::x
