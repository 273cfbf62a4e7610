#include "formats/side/simulation/fields.h"

#include "lib/core/text.h"

namespace rigmill::simulation {

Field number_field(std::string key, double& target, double least, double most) {
    return {
        std::move(key),
        [&target, least, most](const json::Value& value) { target = value.number(least, most); },
        [&target](json::Writer& json) { json.value(target); }};
}

Field number_field(std::string key, float& target, double least, double most) {
    return {std::move(key),
            [&target, least, most](const json::Value& value) {
                target = static_cast<float>(value.number(least, most));
            },
            [&target](json::Writer& json) { json.value(target); }};
}

Field count_field(std::string key, std::uint64_t& target, std::int64_t least, std::int64_t most) {
    return {std::move(key),
            [&target, least, most](const json::Value& value) {
                target = static_cast<std::uint64_t>(value.integer(least, most));
            },
            [&target](json::Writer& json) { json.value(target); }};
}

Field toggle_field(std::string key, bool& target) {
    return {std::move(key), [&target](const json::Value& value) { target = value.boolean(); },
            [&target](json::Writer& json) { json.value(target); }};
}

Field text_field(std::string key, std::string& target) {
    return {std::move(key), [&target](const json::Value& value) { target = value.string(); },
            [&target](json::Writer& json) { json.value(target); }};
}

Field vector_field(std::string key, Vec3& target) {
    return {std::move(key), [&target](const json::Value& value) { target = read_vector(value); },
            [&target](json::Writer& json) { write_vector(json, target); }};
}

Field number_field(std::string key, std::optional<double>& target, double least, double most) {
    return {std::move(key),
            [&target, least, most](const json::Value& value) {
                target.reset();
                if (!is_word(value, "auto")) target = value.number(least, most);
            },
            [&target](json::Writer& json) { target ? json.value(*target) : json.value("auto"); }};
}

Field toggle_field(std::string key, std::optional<bool>& target) {
    return {std::move(key),
            [&target](const json::Value& value) {
                target.reset();
                if (!is_word(value, "auto")) target = value.boolean();
            },
            [&target](json::Writer& json) { target ? json.value(*target) : json.value("auto"); }};
}

Field vector_field(std::string key, std::optional<Vec3>& target) {
    return {std::move(key),
            [&target](const json::Value& value) {
                target.reset();
                if (!is_word(value, "auto")) target = read_vector(value);
            },
            [&target](json::Writer& json) {
                if (target)
                    write_vector(json, *target);
                else
                    json.value("auto");
            }};
}

std::size_t read_word(const json::Value& value, const std::vector<std::string>& words) {
    for (std::size_t i = 0; i < words.size(); ++i)
        if (is_word(value, words[i])) return i;
    throw value.mismatch("one of " + join(words, ", "));
}

bool is_word(const json::Value& value, std::string_view word) {
    return value.kind() == json::Value::Kind::string && equals_ignoring_case(value.string(), word);
}

Vec3 read_vector(const json::Value& value) {
    return value.vector(-largest_number, largest_number);
}

void write_vector(json::Writer& json, const Vec3& vector) {
    json.begin_array().value(vector.x).value(vector.y).value(vector.z).end();
}

void read_object(const json::Value& object, const Fields& fields) {
    std::vector<std::string> keys;
    keys.reserve(fields.size());
    for (const Field& field : fields) keys.push_back(field.key);
    object.refuse_unknown_keys(keys);
    for (const Field& field : fields)
        if (const json::Value* value = object.find(field.key)) field.read(*value);
}

void write_object(json::Writer& json, const Fields& fields) {
    json.begin_object();
    for (const Field& field : fields)
        if (field.write) field.write(json.key(field.key));
    json.end();
}

}  // namespace rigmill::simulation
