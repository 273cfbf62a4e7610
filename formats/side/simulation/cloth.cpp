#include "formats/side/simulation/cloth.h"

namespace rigmill::simulation {
namespace {

Box read_box(const json::Value& corners) {
    if (corners.elements().size() != 2) throw corners.mismatch("a list of two opposite corners");
    Box box;
    for (const json::Value& corner : corners.elements()) box.add(read_vector(corner));
    return box;
}

void write_box(json::Writer& json, const Box& box) {
    write_vector(json.begin_array(), box.low);
    write_vector(json, box.high);
    json.end();
}

Index read_vertex(const json::Value& value) {
    return static_cast<Index>(value.integer(0, no_index - 1));
}

}  // namespace

Fields fields_of(physics::cloth::Parameters& parameters) {
    const auto write = [](json::Writer& json, const auto& value) { json.value(value); };
    const auto read_name = [](const json::Value& value) { return value.string(); };
    const auto read_mass = [](const json::Value& value) { return value.number(0, largest_number); };
    Fields fields{text_field("mesh", parameters.mesh),
                  toggle_field("loop", parameters.loops),
                  choice_field("as", parameters.output, {"morphs", "bones"}),
                  count_field("bones", parameters.bones, 1, physics::cloth::bone_limit),
                  list_field("pin_boxes", parameters.pin_boxes, read_box, write_box),
                  list_field("pin_vertices", parameters.pin_vertices, read_vertex, write),
                  list_field("pin_bones", parameters.pin_bones, read_name, write),
                  text_field("pin_to", parameters.pin_to),
                  list_field("masses", parameters.masses, read_mass, write),
                  number_field("thickness", parameters.thickness, 0)};
    if (parameters.kind == physics::cloth::Parameters::Kind::soft) {
        fields.push_back(number_field("pull", parameters.pull, 0, 100));
        fields.push_back(number_field("damping", parameters.damping, 0, 10));
        fields.push_back(number_field("stray", parameters.stray, 0.001, 1000));
        fields.push_back(toggle_field("keep_volume", parameters.keeps_volume));
        return fields;
    }
    fields.push_back(number_field("stiffness", parameters.stiffness, 1e-6));
    fields.push_back(number_field("bend", parameters.bend, 0, 1));
    fields.push_back(number_field("air", parameters.air, 0, 100));
    fields.push_back(number_field("gusts", parameters.gusts, 0, 2));
    fields.push_back(toggle_field("body", parameters.collides_with_body));
    fields.push_back(toggle_field("backs", parameters.has_backs));
    return fields;
}

}  // namespace rigmill::simulation
