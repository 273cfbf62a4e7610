#include "formats/x/custom_objects.h"

#include "lib/core/text.h"

namespace rigmill::x {

bool is_of_type(const Object& object, const CustomType& type) {
    if (!object.is_foreign()) return false;
    return equals_ignoring_case(object.type_name, type.name) ||
           (object.type && object.type->guid && object.type->guid == parse_guid(type.guid));
}

}  // namespace rigmill::x
