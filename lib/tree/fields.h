#pragma once

#include <variant>

#include "lib/core/diagnostic.h"
#include "lib/tree/properties.h"

namespace rigmill {

/// One property by name, for whatever reads, prints or checks them all.
struct TreeField {
    const char* name;
    std::variant<bool*, std::uint16_t*, std::uint32_t*, float*, Vec3*, std::string*,
                 std::vector<std::string>*>
        value;
    double least = 0;  ///< Of a number, or of each number in a vector.
    double most = 0xFFFF;
};

/// The fields point into the argument. Those of the properties include those of their extras.
std::vector<TreeField> fields_of(TreeProperties& tree);
std::vector<TreeField> fields_of(TreeExtras& extras);

/// With a warning for each property that had to change.
TreeProperties brought_into_range(TreeProperties tree, Diagnostics& diagnostics);

}  // namespace rigmill
