#include "formats/gltf/fog.h"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "formats/gltf/constants.h"

namespace rigmill::gltf {
namespace {

/// In the order of Fog::Kind.
constexpr std::array<std::string_view, 3> fog_types{"linear", "exponential", "exponentialSquared"};

Fog to_fog(const Element& fog) {
    const auto type = std::ranges::find(fog_types, fog["type"].required().text());
    if (type == fog_types.end()) fog["type"].fail("is no type of fog");
    const Fog usual;
    return {static_cast<Fog::Kind>(type - fog_types.begin()), fog["color"].reals(usual.colour),
            fog["start"].real(usual.start), fog["end"].real(usual.end),
            fog["density"].real(usual.density)};
}

}  // namespace

std::optional<Fog> read_fog(const Element& scene, Diagnostics& diagnostics) {
    const Element ours = scene.extras_object(timing_extra);
    if (!ours["fog"]) return std::nullopt;
    try {
        if (ours["version"].number(0) != timing_version)
            ours["version"].fail("is not one that this rigmill knows");
        return to_fog(ours["fog"]);
    } catch (const Error& error) {
        diagnostics.warn("bad-fog", error.diagnostic().where,
                         fmt::format("the fog is left out: {}", error.what()));
        return std::nullopt;
    }
}

void write_fog(json::Writer& json, const Fog& fog) {
    json.key("extras").begin_object().key(timing_extra).begin_object();
    json.field("version", timing_version).key("fog").begin_object();
    json.field("type", fog_types[static_cast<std::size_t>(fog.kind)]);
    json.key("color").begin_array().value(fog.colour.r).value(fog.colour.g).value(fog.colour.b);
    json.end().field("start", fog.start).field("end", fog.end).field("density", fog.density);
    json.end().end().end();
}

}  // namespace rigmill::gltf
