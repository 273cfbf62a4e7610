#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "formats/syntax/json/value.h"
#include "formats/syntax/json/writer.h"
#include "lib/scene/transform.h"

namespace rigmill::simulation {

/// One key of a parameter file, bound to a variable that must outlive it. Reading and printing
/// share this declaration, so they cannot disagree.
struct Field {
    std::string key;
    std::function<void(const json::Value&)> read;  ///< Throws an Error that names the place.
    std::function<void(json::Writer&)> write;      ///< Empty for a key that is only read.
};

using Fields = std::vector<Field>;

/// No length, speed or time is larger. Their products then stay well within a float.
constexpr double largest_number = 1e9;

Field number_field(std::string key, double& target, double least, double most = largest_number);
Field number_field(std::string key, float& target, double least, double most = largest_number);
Field count_field(std::string key, std::uint64_t& target, std::int64_t least, std::int64_t most);
Field toggle_field(std::string key, bool& target);
Field text_field(std::string key, std::string& target);
Field vector_field(std::string key, Vec3& target);

// For these, "auto" stands for no value.
Field number_field(std::string key, std::optional<double>& target, double least,
                   double most = largest_number);
Field toggle_field(std::string key, std::optional<bool>& target);
Field vector_field(std::string key, std::optional<Vec3>& target);

/// The position of a string among `words`, in any letter case.
std::size_t read_word(const json::Value& value, const std::vector<std::string>& words);

/// An enum whose values count from 0 in the order of `words`.
template <class Enum>
Field choice_field(std::string key, Enum& target, const std::vector<std::string>& words) {
    return {std::move(key),
            [&target, words](const json::Value& value) {
                target = static_cast<Enum>(read_word(value, words));
            },
            [&target, words](json::Writer& json) {
                json.value(words[static_cast<std::size_t>(target)]);
            }};
}

/// A list whose elements the two functions read and write.
template <class T, class Read, class Write>
Field list_field(std::string key, std::vector<T>& target, Read read, Write write) {
    return {std::move(key),
            [&target, read](const json::Value& list) {
                target.clear();
                for (const json::Value& element : list.elements()) target.push_back(read(element));
            },
            [&target, write](json::Writer& json) {
                json.begin_array();
                for (const T& element : target) write(json, element);
                json.end();
            }};
}

/// Whether it is that string, in any letter case.
bool is_word(const json::Value& value, std::string_view word);

Vec3 read_vector(const json::Value& value);
void write_vector(json::Writer& json, const Vec3& vector);

/// Reads those of the fields that the object has, in the fields' order, and refuses other keys.
void read_object(const json::Value& object, const Fields& fields);
void write_object(json::Writer& json, const Fields& fields);

}  // namespace rigmill::simulation
