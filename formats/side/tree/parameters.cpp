#include "formats/side/tree/parameters.h"

#include <algorithm>

#include "formats/side/file_version.h"
#include "formats/syntax/json/reader.h"
#include "formats/syntax/json/writer.h"
#include "lib/core/text.h"
#include "lib/tree/fields.h"
#include "lib/tree/presets.h"

namespace rigmill::tree {
namespace {

constexpr int parameters_version = 1;

const std::string& file_name_in(const json::Value& value) {
    // "textures\bark.png" is good JSON, but it holds a backspace.
    if (std::ranges::any_of(value.string(), is_control))
        throw value.mismatch("a file name", "in a path, write / or \\\\");
    return value.string();
}

/// Visits a field to set it from a value.
struct FieldReader {
    const json::Value& value;
    const TreeField& field;

    void operator()(bool* flag) const { *flag = value.boolean(); }
    void operator()(std::string* name) const { *name = file_name_in(value); }
    void operator()(float* number) const {
        *number = static_cast<float>(value.number(field.least, field.most));
    }

    template <class Count>
    void operator()(Count* count) const {
        *count = static_cast<Count>(value.integer(static_cast<std::int64_t>(field.least),
                                                  static_cast<std::int64_t>(field.most)));
    }

    void operator()(Vec3* vector) const { *vector = value.vector(field.least, field.most); }

    void operator()(std::vector<std::string>* names) const {
        names->clear();
        for (const json::Value& name : value.elements()) names->push_back(file_name_in(name));
    }
};

struct FieldWriter {
    json::Writer& json;

    template <class Scalar>
    void operator()(Scalar* scalar) const {
        json.value(*scalar);
    }

    void operator()(Vec3* vector) const {
        // Adding 0 turns the -0 that mirroring leaves into 0.
        json.begin_array().value(vector->x + 0).value(vector->y + 0).value(vector->z + 0).end();
    }

    void operator()(std::vector<std::string>* names) const {
        json.begin_array();
        for (const std::string& name : *names) json.value(name);
        json.end();
    }
};

TreeProperties starting_properties(const json::Value& root) {
    const json::Value* name = root.find("preset");
    if (!name) return {};
    if (const TreePreset* preset = find_tree_preset(name->string())) return preset->properties;
    std::vector<std::string> names;
    for (const TreePreset& preset : tree_presets()) names.push_back(preset.name);
    throw name->mismatch("one of " + join(names, ", "));
}

}  // namespace

TreeProperties read_parameters(std::string_view file, int codepage) {
    const json::Value root = json::parse(file, codepage);
    check_file_version(root, parameters_version, "tree parameters need the key 'version'");
    TreeProperties properties = starting_properties(root);
    const std::vector<TreeField> fields = fields_of(properties);

    std::vector<std::string> keys{"version", "preset"};
    for (const TreeField& field : fields) keys.emplace_back(field.name);
    root.refuse_unknown_keys(keys);

    for (const TreeField& field : fields)
        if (const json::Value* value = root.find(field.name))
            std::visit(FieldReader{*value, field}, field.value);
    return properties;
}

std::string write_parameters(TreeProperties properties) {
    json::Writer json(1);
    json.begin_object().field("version", parameters_version);
    for (const TreeField& field : fields_of(properties))
        std::visit(FieldWriter{json.key(field.name)}, field.value);
    return json.end().finish();
}

}  // namespace rigmill::tree
