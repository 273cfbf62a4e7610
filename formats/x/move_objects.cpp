// Keeps routes and colliders with the meshes when a scene is scaled or given other axes.
#include <algorithm>
#include <set>

#include "formats/x/custom_objects.h"
#include "formats/x/routes.h"
#include "lib/core/text.h"

namespace rigmill::x {
namespace {

/// `pattern` has a letter for each FLOAT, and repeats over an array: "ppp" is a point, "ddd" a
/// direction, and "l" a length.
struct SpatialType {
    CustomType type;
    std::string_view pattern;
};

constexpr SpatialType spatial_types[] = {
    {route_type, "ppp"},  {path_type, "ppp"},        {sphere_type, "pppl"},
    {plane_type, "dddl"}, {capsule_type, "ppppppl"},
};

bool has_vectors(const Template& type) {
    return std::ranges::any_of(type.members, [](const Member& member) {
        return equals_ignoring_case(member.type, "Vector") ||
               equals_ignoring_case(member.type, "Matrix4x4");
    });
}

/// `axes` are the scene's, and the numbers are left-handed. Adding zero turns -0 into 0.
template <class Real>
void move_reals(std::vector<Real>& reals, std::string_view pattern, float scale,
                const AxisMap& axes) {
    for (std::size_t i = 0; i < reals.size();) {
        const char kind = pattern[i % pattern.size()];
        if (kind == 'l') {
            reals[i++] *= scale;
            continue;
        }
        const Real old[] = {reals[i], reals[i + 1], -reals[i + 2]};
        for (int axis = 0; axis < 3; ++axis)
            reals[i++] = old[axes.source[axis]] * axes.sign[axis] * mirror_z.sign[axis] *
                             (kind == 'p' ? scale : 1) +
                         0;
    }
}

/// Null if it is of none of the types.
const SpatialType* spatial_type_of(const Object& object) {
    for (const SpatialType& spatial : spatial_types)
        if (is_of_type(object, spatial.type)) return &spatial;
    return nullptr;
}

bool fits_pattern(const Object& object, std::string_view pattern) {
    const Values& values = *object.values;
    return object.type && values.loose.empty() && values.reals.size() % pattern.size() == 0;
}

}  // namespace

std::shared_ptr<const SourceDocument> Document::moved(float scale, const AxisMap& axes) const {
    std::shared_ptr<Document> copy;
    std::set<std::string> unknown(left_behind.begin(), left_behind.end());
    for (std::size_t i = 0; i < objects.size(); ++i) {
        const Object& object = objects[i];
        if (!object.is_foreign()) continue;
        const SpatialType* spatial = spatial_type_of(object);
        if (!spatial && !(object.type && has_vectors(*object.type))) continue;
        if (!copy) copy = std::make_shared<Document>(*this);
        if (!spatial || !fits_pattern(object, spatial->pattern)) {
            unknown.insert(object.type_name);
            continue;
        }
        Values values = *object.values;
        move_reals(values.reals, spatial->pattern, scale, axes);
        move_reals(values.exact_reals, spatial->pattern, scale, axes);
        copy->objects[i].values = std::make_shared<const Values>(std::move(values));
    }
    if (copy) copy->left_behind.assign(unknown.begin(), unknown.end());
    return copy;
}

}  // namespace rigmill::x
