#include "lib/scene/adjust.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/core/diagnostic.h"
#include "lib/core/text.h"
#include "lib/scene/faces.h"

namespace rigmill {

void adjust(Scene& scene, const Adjustments& adjustments) {
    if (adjustments.scale != 1) scale_scene(scene, adjustments.scale);
    if (adjustments.axes != AxisMap{}) change_axes(scene, adjustments.axes);
    for (Mesh& mesh : scene.meshes) {
        if (adjustments.flip_normals) turn_inside_out(mesh);
        if (adjustments.flip_winding != adjustments.flip_normals) reverse_winding(mesh);
        if (!adjustments.flip_v) continue;
        for (Attribute<Vec2>& uvs : mesh.uv_sets)
            for (Vec2& uv : uvs.values) uv.y = 1 - uv.y;
    }
}

AxisMap parse_axes(std::string_view text) {
    AxisMap map;
    std::size_t count = 0;
    bool well_formed = true;
    for (const char c : to_lower(text)) {
        if (c == ',' || c == ' ' || c == '+') continue;
        well_formed = well_formed && count < 3 && (c == '-' || (c >= 'x' && c <= 'z'));
        if (!well_formed) break;
        if (c == '-')
            map.sign[count] = -1;
        else
            map.source[count++] = c - 'x';
    }
    if (!well_formed || count != 3 || !std::ranges::is_permutation(map.source, AxisMap{}.source))
        throw usage_error(fmt::format("'{}' does not name each of x, y and z once", text),
                          "for example, x,-z,y stands up a z-up .X model, x,z,-y a z-up OBJ, and "
                          "x,y,-z mirrors z");
    return map;
}

}  // namespace rigmill
