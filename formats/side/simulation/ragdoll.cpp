#include "formats/side/simulation/ragdoll.h"

#include "lib/core/text.h"

namespace rigmill::simulation {
namespace {

Fields push_fields(RagdollPush& push) {
    return {text_field("node", push.node), vector_field("velocity", push.velocity)};
}

RagdollPush read_push(const json::Value& object) {
    RagdollPush push;
    const Fields fields = push_fields(push);
    read_object(object, fields);
    for (const Field& field : fields) object.at(field.key);
    return push;
}

void write_push(json::Writer& json, RagdollPush push) {
    write_object(json, push_fields(push));
}

/// Which keys there are depends on the kind.
Fields joint_fields(RagdollJoint& joint) {
    Fields fields{text_field("node", joint.node),
                  choice_field("kind", joint.kind, {"cone", "hinge", "fixed"})};
    if (joint.kind == RagdollJoint::Kind::fixed) return fields;
    fields.push_back(vector_field("axis", joint.axis));
    if (joint.kind == RagdollJoint::Kind::cone) {
        fields.push_back(number_field("swing", joint.swing, 0, 180));
        fields.push_back(number_field("twist", joint.twist, 0, 180));
    } else {
        fields.push_back(number_field("least", joint.least, -360, 360));
        fields.push_back(number_field("most", joint.most, -360, 360));
    }
    return fields;
}

RagdollJoint read_joint(const json::Value& object) {
    RagdollJoint joint;
    for (const Field& field : joint_fields(joint))
        if (field.key == "node" || field.key == "kind") field.read(object.at(field.key));
    read_object(object, joint_fields(joint));
    if (joint.axis == Vec3(0)) throw object.at("axis").mismatch("a direction");
    if (joint.least && joint.most && joint.most < joint.least)
        throw object.at("most").mismatch("an angle that is not below 'least'");
    return joint;
}

void write_joint(json::Writer& json, RagdollJoint joint) {
    write_object(json, joint_fields(joint));
}

/// A line for each, since a doll has too many to edit on one.
void write_joints(json::Writer& json, const std::vector<RagdollJoint>& joints) {
    std::vector<std::string> lines;
    lines.reserve(joints.size());
    for (const RagdollJoint& joint : joints) {
        json::Writer line(0);
        write_joint(line, joint);
        lines.emplace_back(trim(line.finish()));
    }
    json.verbatim(lines.empty() ? "[]" : "[\n    " + join(lines, ",\n    ") + "\n  ]");
}

}  // namespace

Fields fields_of(RagdollParameters& parameters) {
    Field joints = list_field("joints", parameters.joints, read_joint, write_joint);
    joints.write = [&parameters](json::Writer& json) { write_joints(json, parameters.joints); };
    return {number_field("tone", parameters.tone, 0),
            number_field("stiffness", parameters.stiffness, 0, 100),
            list_field("pushes", parameters.pushes, read_push, write_push), std::move(joints)};
}

}  // namespace rigmill::simulation
