#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <glm/vec3.hpp>

#include "lib/core/diagnostic.h"

namespace rigmill::json {

/// A value in a JSON file that a person wrote. It knows where it stands, so each accessor can throw
/// an Error that names the line, the column and the key.
class Value {
public:
    enum class Kind { null, boolean, number, string, array, object };

    Kind kind() const { return kind_; }
    Location where() const { return at_line(line_, column_); }

    /// The key that it stands under in an object, and where that is. Otherwise empty.
    const std::string& key() const { return key_; }
    Location where_key() const { return at_line(key_line_, key_column_); }

    bool boolean() const;
    double number() const;
    double number(double least, double most) const;
    std::int64_t integer(std::int64_t least, std::int64_t most) const;
    glm::vec3 vector(double least, double most,
                     std::string_view wanted = "a list of 3 numbers") const;
    const std::string& string() const;  ///< In UTF-8.
    const std::vector<Value>& elements() const;
    const std::vector<Value>& members() const;  ///< In the file's order; no key is repeated.

    /// The member of that key, in any letter case, or null.
    const Value* find(std::string_view key) const;

    /// Likewise, but it must be there.
    const Value& at(std::string_view key) const;

    /// Throws for the first member whose key is not one of these, and suggests the nearest.
    void refuse_unknown_keys(std::span<const std::string> known) const;

    /// "'key' must be `wanted`, not <this value>", for the caller to throw.
    Error mismatch(std::string_view wanted, std::string hint = {}) const;

private:
    friend class Parser;

    Kind kind_ = Kind::null;
    std::string text_;  ///< A string's content, or any other scalar as it is written.
    std::vector<Value> children_;
    std::string key_;
    std::size_t line_ = 0;
    std::size_t column_ = 0;
    std::size_t key_line_ = 0;
    std::size_t key_column_ = 0;
};

}  // namespace rigmill::json
