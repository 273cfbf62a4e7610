#pragma once

#include <string_view>
#include <vector>

#include "formats/x/custom_objects.h"
#include "lib/route/route.h"

namespace rigmill::x {

constexpr CustomType route_type{"Route", "18AA1C92-16AB-47A3-B002-6178F9D2D12F"};
constexpr CustomType path_type{"Path", "F8569BED-53B6-4923-AF0B-59A09271D556"};

/// The Route objects of an .X file in any encoding, in the scene's space. One that lies within
/// Frames is placed by their matrices. Throws an Error if one is not laid out as a Route.
std::vector<route::Route> read_routes(std::string_view bytes, const Limits& limits,
                                      Diagnostics& diagnostics);

}  // namespace rigmill::x
