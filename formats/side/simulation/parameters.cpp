#include "formats/side/simulation/parameters.h"

#include "formats/side/file_version.h"
#include "formats/syntax/json/reader.h"

namespace rigmill::simulation {
namespace {

constexpr int file_version = 1;

/// Which keys there are depends on the shape.
Fields collider_fields(Collider& collider) {
    Fields fields{choice_field("shape", collider.kind, {"plane", "sphere", "capsule"})};
    if (collider.kind == Collider::Kind::plane) {
        fields.push_back(vector_field("point", collider.a));
        fields.push_back(vector_field("normal", collider.normal));
        return fields;
    }
    const bool is_sphere = collider.kind == Collider::Kind::sphere;
    fields.push_back(vector_field(is_sphere ? "centre" : "a", collider.a));
    if (!is_sphere) fields.push_back(vector_field("b", collider.b));
    fields.push_back(number_field("radius", collider.radius, 0));
    return fields;
}

Collider read_collider(const json::Value& object) {
    Collider collider;
    collider_fields(collider).front().read(object.at("shape"));
    Fields fields = collider_fields(collider);
    const Fields required = fields;
    fields.push_back(text_field("node", collider.node));
    read_object(object, fields);
    for (const Field& field : required) object.at(field.key);
    if (collider.normal == Vec3(0)) throw object.at("normal").mismatch("a direction");
    return collider;
}

void write_collider(json::Writer& json, Collider collider) {
    Fields fields = collider_fields(collider);
    if (!collider.node.empty()) fields.push_back(text_field("node", collider.node));
    write_object(json, fields);
}

void read_floor(const json::Value& value, Environment& environment) {
    if (value.kind() == json::Value::Kind::number) {
        environment.floor = Environment::Floor::at_height;
        environment.floor_height = value.number(-largest_number, largest_number);
    } else if (is_word(value, "none")) {
        environment.floor = Environment::Floor::none;
    } else if (is_word(value, "auto")) {
        environment.floor = Environment::Floor::automatic;
    } else {
        throw value.mismatch(R"(a height, "none" or "auto")");
    }
}

void write_floor(json::Writer& json, const Environment& environment) {
    if (environment.floor == Environment::Floor::at_height)
        json.value(environment.floor_height);
    else
        json.value(environment.floor == Environment::Floor::none ? "none" : "auto");
}

/// With the keys that say what kind of file it is.
Fields whole_file(const Fields& fields) {
    Fields all{{"$schema", [](const json::Value& /*for editors*/) {}, nullptr},
               {"version", [](const json::Value& /*checked before*/) {},
                [](json::Writer& json) { json.value(file_version); }}};
    all.insert(all.end(), fields.begin(), fields.end());
    return all;
}

}  // namespace

Fields fields_of(Environment& environment) {
    return {number_field("seconds", environment.seconds, 0.001),
            number_field("settle", environment.settle, 0),
            vector_field("gravity", environment.gravity),
            number_field("drag", environment.drag, 0),
            vector_field("wind", environment.wind),
            {"floor", [&](const json::Value& value) { read_floor(value, environment); },
             [&](json::Writer& json) { write_floor(json, environment); }},
            list_field("colliders", environment.colliders, read_collider, write_collider),
            number_field("friction", environment.friction, 0, 100),
            number_field("bounce", environment.bounce, 0, 1),
            count_field("seed", environment.seed, 0, std::int64_t{1} << 53)};
}

void read_parameters(std::string_view file, const Fields& fields, int codepage) {
    const json::Value root = json::parse(file, codepage);
    check_file_version(root, file_version, "simulation parameters need the key 'version'");
    read_object(root, whole_file(fields));
}

std::string write_parameters(const Fields& fields) {
    json::Writer json(1);
    write_object(json, whole_file(fields));
    return json.finish();
}

}  // namespace rigmill::simulation
