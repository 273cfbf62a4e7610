#include "lib/scene/axes.h"

#include <glm/geometric.hpp>

#include "lib/scene/faces.h"
#include "lib/scene/movable_document.h"

namespace rigmill {
namespace {

// Applies `change` to everything that has a place or a direction. It takes a Mat4, an Srt, a Quat
// or a position, and has `direction` and `of_scale` for those.
template <class Change>
void change_mesh(Mesh& mesh, const Change& change) {
    const auto change_shape = [&](std::vector<Vec3>& positions, std::vector<Vec3>& normals) {
        for (Vec3& p : positions) p = change(p);
        for (Vec3& n : normals) n = change.direction(n);
    };
    change_shape(mesh.positions, mesh.normals.values);
    for (MorphTarget& target : mesh.targets) change_shape(target.positions, target.normals);
    for (Bone& bone : mesh.bones) bone.inverse_bind = change(bone.inverse_bind);
}

template <class Change>
void change_scene(Scene& scene, const Change& change) {
    for (Node& node : scene.nodes) std::visit([&](auto& rest) { rest = change(rest); }, node.rest);
    for (Mesh& mesh : scene.meshes) change_mesh(mesh, change);
    for (Clip& clip : scene.clips) {
        for (Track& track : clip.tracks) {
            for (Key<Vec3>& key : track.scale) key.value = change.of_scale(key.value);
            for (Key<Quat>& key : track.rotation) key.value = change(key.value);
            for (Key<Vec3>& key : track.translation) key.value = change(key.value);
            for (Key<Mat4>& key : track.matrix) key.value = change(key.value);
        }
    }
}

struct Reorientation : AxisMap {
    Vec3 direction(const Vec3& v) const { return (*this)(v); }
};

struct Scaling {
    float factor;

    Vec3 operator()(const Vec3& position) const { return position * factor; }
    Quat operator()(const Quat& q) const { return q; }
    Srt operator()(const Srt& srt) const {
        return {srt.scale, srt.rotation, srt.translation * factor};
    }
    Mat4 operator()(Mat4 m) const {
        m[3] = Vec4(Vec3(m[3]) * factor, m[3].w);
        return m;
    }
    static Vec3 direction(const Vec3& v) { return v; }
    static Vec3 of_scale(const Vec3& scale) { return scale; }
};

void reorient_tangents(Mesh& mesh, const AxisMap& map) {
    for (VertexData& data : mesh.vertex_data) {
        if (!data.is_direction()) continue;
        for (std::size_t i = 0; i < data.values.size(); i += data.width) {
            float* v = &data.values[i];
            const Vec3 turned = map(Vec3(v[0], v[1], v[2]));
            for (int axis = 0; axis < 3; ++axis) v[axis] = turned[axis];
            // A fourth number says on which side the binormal is.
            if (data.width == 4 && map.changes_hand()) v[3] = -v[3];
        }
    }
}

// Their aim is a fixed axis of their node, which the map has moved: a child node turns it back.
template <class Aimed>
void restore_aim(Scene& scene, std::vector<Aimed>& parts, const AxisMap& map) {
    const Vec3 up = map(Vec3(0, 1, 0));
    const Vec3 back = map(Vec3(0, 0, 1));
    const Mat4 turn(Mat3(cross(up, back), up, back));
    if (turn == Mat4(1)) return;
    for (Aimed& part : parts) part.node = append(scene.nodes, {.parent = part.node, .rest = turn});
}

void move_document(Source& source, float scale, const AxisMap& axes) {
    const auto* document = dynamic_cast<const MovableDocument*>(source.document.get());
    if (!document) return;
    if (auto moved = document->moved(scale, axes)) source.document = std::move(moved);
}

}  // namespace

Quat AxisMap::operator()(const Quat& q) const {
    const Vec3 axis = (*this)(Vec3(q.x, q.y, q.z));
    return {q.w, changes_hand() ? -axis : axis};
}

Mat4 AxisMap::operator()(const Mat4& m) const {
    const auto column = [&](const Vec4& c) { return Vec4((*this)(Vec3(c)), c.w); };
    return {column(m[source[0]]) * sign[0], column(m[source[1]]) * sign[1],
            column(m[source[2]]) * sign[2], column(m[3])};
}

Srt AxisMap::operator()(const Srt& srt) const {
    return {of_scale(srt.scale), (*this)(srt.rotation), (*this)(srt.translation)};
}

bool AxisMap::changes_hand() const {
    const bool swaps_two = source[1] != (source[0] + 1) % 3;
    return swaps_two != (sign[0] * sign[1] * sign[2] < 0);
}

AxisMap AxisMap::inverse() const {
    AxisMap back;
    for (int i = 0; i < 3; ++i) {
        back.source[source[i]] = i;
        back.sign[source[i]] = sign[i];
    }
    return back;
}

void change_axes(Scene& scene, const AxisMap& map) {
    change_scene(scene, Reorientation{map});
    for (Mesh& mesh : scene.meshes) {
        reorient_tangents(mesh, map);
        if (map.changes_hand()) reverse_winding(mesh);
    }
    restore_aim(scene, scene.cameras, map);
    restore_aim(scene, scene.lights, map);
    move_document(scene.source, 1, map);
}

void scale_scene(Scene& scene, float factor) {
    change_scene(scene, Scaling{factor});
    for (Light& light : scene.lights) light.range *= factor;
    for (Camera& camera : scene.cameras) {
        camera.near_clip *= factor;
        camera.far_clip *= factor;
    }
    if (scene.fog) {
        scene.fog->start *= factor;
        scene.fog->end *= factor;
        scene.fog->density /= factor;
    }
    move_document(scene.source, factor, {});
}

}  // namespace rigmill
