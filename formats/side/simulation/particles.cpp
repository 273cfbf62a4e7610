#include "formats/side/simulation/particles.h"

#include "lib/particles/sprites.h"

namespace rigmill::simulation {
namespace {

using particles::Spread;

Spread read_spread(const json::Value& value, double least) {
    const auto number = [&](const json::Value& one) { return one.number(least, largest_number); };
    if (value.kind() != json::Value::Kind::array) return {number(value), number(value)};
    const std::vector<json::Value>& ends = value.elements();
    if (ends.size() != 2 || number(ends[0]) > number(ends[1]))
        throw value.mismatch("a number, or a list of the least and the most");
    return {number(ends[0]), number(ends[1])};
}

Field spread_field(std::string key, Spread& target, double least) {
    return {std::move(key),
            [&target, least](const json::Value& value) { target = read_spread(value, least); },
            [&target](json::Writer& json) {
                json.begin_array().value(target.least).value(target.most).end();
            }};
}

Field factors_field(std::string key, std::vector<double>& target) {
    Field field = list_field(
        std::move(key), target, [](const json::Value& factor) { return factor.number(0, 1000); },
        [](json::Writer& json, double factor) { json.value(factor); });
    field.read = [read = field.read](const json::Value& list) {
        if (list.elements().empty()) throw list.mismatch("a list of at least one number");
        read(list);
    };
    return field;
}

Field colour_field(std::string key, Vec3& target) {
    Field field = vector_field(std::move(key), target);
    field.read = [&target](const json::Value& value) {
        target = read_vector(value);
        for (const json::Value& channel : value.elements()) channel.number(0, 1);
    };
    return field;
}

}  // namespace

Fields fields_of(particles::Emitter& emitter) {
    return {text_field("at", emitter.node),
            number_field("metre", emitter.metre, 1e-6),
            toggle_field("loop", emitter.loops),
            number_field("rate", emitter.rate, 0),
            count_field("burst", emitter.burst, 0, static_cast<std::int64_t>(largest_number)),
            spread_field("life", emitter.life, 0.001),
            choice_field("shape", emitter.shape, {"ball", "box"}),
            vector_field("centre", emitter.centre),
            vector_field("reach", emitter.reach),
            vector_field("direction", emitter.direction),
            number_field("cone", emitter.cone, 0, 180),
            spread_field("speed", emitter.speed, 0),
            number_field("inherit", emitter.inherit, 0, 1),
            number_field("flutter", emitter.flutter, 0),
            toggle_field("dies_on_contact", emitter.dies_on_contact),
            choice_field("sprite", emitter.sprite, particles::sprite_names()),
            colour_field("colour", emitter.colour),
            spread_field("size", emitter.size, 0),
            factors_field("size_over_life", emitter.size_over_life),
            number_field("stretch", emitter.stretch, 1, 1000),
            number_field("spin", emitter.spin, 0, 3600),
            text_field("face", emitter.face)};
}

}  // namespace rigmill::simulation
