#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "lib/scene/index.h"

namespace rigmill::gltf {

/// A value in a glTF file's JSON, or the absence of one. Asking for the wrong type, or without a
/// fallback for what is absent, throws an Error that gives the JSON pointer.
class Element {
public:
    /// An absent one, in no file.
    Element() = default;
    explicit Element(const nlohmann::json& root) : root_(&root), value_(&root) {}

    explicit operator bool() const { return value_ != nullptr; }
    /// Whether they are the very same value, not just equal ones.
    bool operator==(const Element& other) const { return value_ == other.value_; }

    bool is_object() const;
    bool is_number() const;
    bool is_text() const;
    bool is_array() const;

    /// A member. `key` must outlive the result. What is absent has only absent members.
    Element operator[](std::string_view key) const;
    Element extension(std::string_view name) const { return (*this)["extensions"][name]; }
    std::vector<std::pair<std::string_view, Element>> members() const;

    /// That member of "extras" if both are objects, and otherwise an absent one.
    Element extras_object(std::string_view name) const;

    /// An absent array is empty, and an item past its end is absent.
    Index size() const;
    Element item(std::size_t index) const;
    std::vector<Element> items() const;

    std::uint64_t whole() const;
    std::uint64_t whole(std::uint64_t fallback) const { return value_ ? whole() : fallback; }
    double number(double fallback) const;
    float real(float fallback) const;
    std::string_view text(std::string_view fallback = {}) const;
    bool flag() const;

    /// An array of as many numbers as the glm vector has.
    template <class Vector>
    Vector reals(Vector fallback) const {
        require_size(Vector::length());
        for (int i = 0; i < Vector::length(); ++i) fallback[i] = item(i).real(fallback[i]);
        return fallback;
    }
    void require_size(Index expected) const;

    /// A position in `array`, or no_index if this is absent.
    Index index_into(const Element& array) const;

    /// The item that this index picks from a top-level array. Absent if this is.
    Element follow(std::string_view array) const;

    /// This, unless it is absent.
    Element required() const;

    /// Calls `visit` for each member at any depth. It returns whether to look inside that one.
    void walk(const std::function<bool(std::string_view key, const Element& member)>& visit) const;

    std::string json_text() const;

    /// `problem` follows the pointer: "/nodes/3/mesh is out of range".
    [[noreturn]] void fail(std::string_view problem) const;

private:
    Element child(const nlohmann::json* value, std::string_view key = {}) const;
    void require(bool holds, std::string_view kind) const;

    const nlohmann::json* root_ = nullptr;
    const nlohmann::json* value_ = nullptr;
    const nlohmann::json* owner_ = nullptr;  ///< With `key_`, where an absent value would be.
    std::string_view key_;
};

}  // namespace rigmill::gltf
