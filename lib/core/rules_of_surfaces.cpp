#include "lib/core/rule_tables.h"

namespace rigmill {

std::span<const Rule> rules_of_surfaces() {
    return {};
}

}  // namespace rigmill
