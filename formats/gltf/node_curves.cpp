#include "formats/gltf/node_curves.h"

#include "lib/anim/key_forms.h"
#include "lib/anim/sample.h"
#include "lib/scene/decompose.h"
#include "lib/scene/steps.h"

namespace rigmill::gltf {
namespace {

Curve curve_at(std::vector<float> seconds, NodePath path) {
    Curve curve{{std::move(seconds)}};
    curve.values.resize(curve.seconds.size() * width_of(path));
    return curve;
}

void set_key(Curve& curve, std::size_t key, const Vec3& v) {
    for (int i = 0; i < 3; ++i) curve.values[3 * key + i] = v[i];
}

void set_key(Curve& curve, std::size_t key, const Quat& q) {
    float* values = &curve.values[4 * key];
    for (const float number : {q.x, q.y, q.z, q.w}) *values++ = number;
}

NodeCurves matrix_curves(const Channel<Mat4>& keys, double ticks_per_second, Srt previous) {
    const std::vector<float> seconds = seconds_of_keys(keys, ticks_per_second);
    NodeCurves curves;
    for (const NodePath path : node_paths) curves[path] = curve_at(seconds, path);
    for (std::size_t i = 0; i < keys.size(); ++i) {
        previous = decompose(keys[i].value, previous).srt;
        set_key(curves[NodePath::translation], i, previous.translation);
        set_key(curves[NodePath::rotation], i, previous.rotation);
        set_key(curves[NodePath::scale], i, previous.scale);
        if (const float shear = shear_of(keys[i].value); shear > curves.shear.amount)
            curves.shear = {.amount = shear, .tick = keys[i].tick};
    }
    return curves;
}

// A mirrored rest matrix splits into components in more than one way. Where the node was written
// with another value than this track assumes, a channel without keys needs one after all.
template <class T>
Channel<T> keys_or_rest(const Channel<T>& keys, const T& assumed, const T& written) {
    return keys.empty() && assumed != written ? Channel<T>{{0, assumed}} : keys;
}

Curve vector_curve(const Channel<Vec3>& keys, double ticks_per_second, NodePath path) {
    Curve curve = curve_at(seconds_of_keys(keys, ticks_per_second), path);
    for (std::size_t i = 0; i < keys.size(); ++i) set_key(curve, i, keys[i].value);
    return curve;
}

// Neighbours go on one side, since some players would turn the long way.
Curve rotation_curve(const Channel<Quat>& keys, double ticks_per_second) {
    Curve curve = curve_at(seconds_of_keys(keys, ticks_per_second), NodePath::rotation);
    Quat previous = keys.empty() ? Srt().rotation : keys.front().value;
    for (std::size_t i = 0; i < keys.size(); ++i) {
        previous = on_side_of(unit(keys[i].value), previous);
        set_key(curve, i, previous);
    }
    return curve;
}

NodeCurves linear_curves(const Scene& scene, const Track& track, double rate, const Srt& written) {
    if (!track.matrix.empty()) return matrix_curves(track.matrix, rate, written);
    Srt assumed = rest_values(track, rest_of(scene, track));
    assumed.rotation = on_side_of(assumed.rotation, written.rotation);
    NodeCurves curves;
    curves[NodePath::translation] = vector_curve(track.translation, rate, NodePath::translation);
    curves[NodePath::rotation] =
        rotation_curve(keys_or_rest(track.rotation, assumed.rotation, written.rotation), rate);
    curves[NodePath::scale] = vector_curve(keys_or_rest(track.scale, assumed.scale, written.scale),
                                           rate, NodePath::scale);
    return curves;
}

NodeCurves stepped_curves(const Scene& scene, const Track& track, double rate, const Srt& written) {
    Track steps = track.matrix.empty() ? track : as_components(track, written, rate);
    drop_holds(steps, rate);
    NodeCurves curves = linear_curves(scene, steps, rate, written);
    curves[NodePath::translation].stepped = steps.stepped.translation;
    curves[NodePath::rotation].stepped = steps.stepped.rotation;
    curves[NodePath::scale].stepped = steps.stepped.scale;
    curves.shear = linear_curves(scene, track, rate, written).shear;
    return curves;
}

}  // namespace

NodeCurves curves_of(const Scene& scene, const Layout& layout, const Track& track,
                     double ticks_per_second) {
    const Index node = layout.node_of(track);
    const auto convert = track.stepped == SteppedChannels{} ? linear_curves : stepped_curves;
    NodeCurves curves = convert(scene, track, ticks_per_second, layout.nodes[node].rest);
    curves.node = node;
    return curves;
}

}  // namespace rigmill::gltf
