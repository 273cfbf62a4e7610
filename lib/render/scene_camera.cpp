#include "lib/render/scene_camera.h"

#include <cmath>

#include <fmt/core.h>
#include <glm/trigonometric.hpp>

#include "lib/anim/deform.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"
#include "lib/scene/find_name.h"

namespace rigmill::render {
namespace {

Error no_such_camera(const Scene& scene, std::string_view name) {
    std::vector<std::string> labels;
    labels.reserve(scene.cameras.size());
    for (const Camera& camera : scene.cameras) {
        const std::string& own = camera.name.empty() ? scene.nodes[camera.node].name : camera.name;
        labels.push_back(
            fmt::format("#{} '{}'", labels.size(), printable(own, scene.source.codepage)));
    }
    return {"unknown-camera",
            {},
            fmt::format("there is no camera '{}'", printable(name)),
            labels.empty() ? "the model has no cameras" : "the cameras are " + join(labels, ", ")};
}

}  // namespace

Index find_or_add_camera(Scene& scene, std::string_view name, Diagnostics& diagnostics) {
    const int codepage = scene.source.codepage;
    const Index named = position_of_name(utf8_names(scene.cameras, codepage), name);
    if (named != no_index) return named;
    const Index node = position_of_name(utf8_names(scene.nodes, codepage), name);
    for (Index i = 0; i < count_of(scene.cameras); ++i) {
        // A change of axes moves a camera to a child of its node.
        const Index holder = scene.cameras[i].node;
        if (name == fmt::format("#{}", i) || node == holder ||
            (node != no_index && node == scene.nodes[holder].parent))
            return i;
    }
    if (node == no_index) throw no_such_camera(scene, name);

    diagnostics.note("unknown-camera", {},
                     fmt::format("node '{}' holds no camera, so it is given a lens of 45 degrees",
                                 printable(name)));
    const Pose rest = rest_pose(scene);
    Box all = bounds_of(scene, rest);
    all.add(rest.world[node][3]);
    const float size = all.diagonal() > 0 ? all.diagonal() : 1;
    return append(scene.cameras, {"", node, glm::radians(45.0f), size / 1000, size * 100});
}

Lens lens_of(const Scene& scene, Index camera, const Pose& pose, Size size, float zoom) {
    Camera posed = scene.cameras[camera];
    for (const PropertyValue& changed : pose.properties)
        if (changed.property.is_of_camera() && changed.property.owner == camera)
            posed.field_of_view = changed.value.x;
    posed.field_of_view = 2 * std::atan(std::tan(posed.field_of_view / 2) / zoom);
    return {posed, pose.world[posed.node], size};
}

}  // namespace rigmill::render
