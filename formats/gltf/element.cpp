#include "formats/gltf/element.h"

#include <cmath>
#include <limits>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "lib/core/diagnostic.h"

namespace rigmill::gltf {
namespace {

// Searching on failure spares every Element from carrying its path.
std::string pointer_to(const nlohmann::json* wanted, const nlohmann::json& root) {
    std::vector<std::pair<const nlohmann::json*, std::string>> open{{&root, ""}};
    while (!open.empty()) {
        const auto [value, pointer] = std::move(open.back());
        open.pop_back();
        if (value == wanted) return pointer;
        if (!value->is_structured()) continue;
        for (const auto& inner : value->items())
            open.emplace_back(&inner.value(), pointer + '/' + inner.key().substr(0, 64));
    }
    return {};
}

}  // namespace

bool Element::is_object() const {
    return value_ && value_->is_object();
}

bool Element::is_number() const {
    return value_ && value_->is_number();
}

bool Element::is_text() const {
    return value_ && value_->is_string();
}

bool Element::is_array() const {
    return value_ && value_->is_array();
}

// Exporters write null for what they mean to leave out.
Element Element::child(const nlohmann::json* value, std::string_view key) const {
    Element inner = *this;
    inner.value_ = value && !value->is_null() ? value : nullptr;
    if (value_) {
        inner.owner_ = value_;
        inner.key_ = key;
    }
    return inner;
}

void Element::require(bool holds, std::string_view kind) const {
    if (value_ && !holds) fail(fmt::format("is not {}", kind));
}

Element Element::operator[](std::string_view key) const {
    require(is_object(), "an object");
    if (!value_) return *this;
    const auto found = value_->find(key);
    return child(found == value_->end() ? nullptr : &*found, key);
}

std::vector<std::pair<std::string_view, Element>> Element::members() const {
    require(is_object(), "an object");
    std::vector<std::pair<std::string_view, Element>> all;
    if (!value_) return all;
    for (auto member = value_->begin(); member != value_->end(); ++member)
        all.emplace_back(member.key(), child(&*member, member.key()));
    return all;
}

Element Element::extras_object(std::string_view name) const {
    const Element extras = (*this)["extras"];
    return extras.is_object() && extras[name].is_object() ? extras[name] : Element();
}

Index Element::size() const {
    require(is_array(), "an array");
    return value_ ? count_of(*value_) : 0;
}

Element Element::item(std::size_t index) const {
    return child(index < size() ? &(*value_)[index] : nullptr);
}

std::vector<Element> Element::items() const {
    std::vector<Element> all;
    for (Index i = 0; i < size(); ++i) all.push_back(item(i));
    return all;
}

std::uint64_t Element::whole() const {
    constexpr double largest = 0x1p48;  // Leaves room to multiply by a stride.
    const double value = required().number(0);
    require(value >= 0 && value <= largest && value == std::floor(value), "a usable whole number");
    return static_cast<std::uint64_t>(value);
}

double Element::number(double fallback) const {
    require(is_number(), "a number");
    return value_ ? value_->get<double>() : fallback;
}

float Element::real(float fallback) const {
    constexpr double largest = std::numeric_limits<float>::max();
    return static_cast<float>(std::clamp(number(fallback), -largest, largest));
}

std::string_view Element::text(std::string_view fallback) const {
    require(is_text(), "a string");
    return value_ ? std::string_view(value_->get_ref<const std::string&>()) : fallback;
}

bool Element::flag() const {
    require(value_ && value_->is_boolean(), "true or false");
    return value_ && value_->get<bool>();
}

void Element::require_size(Index expected) const {
    if (value_ && size() != expected) fail(fmt::format("does not have {} items", expected));
}

Index Element::index_into(const Element& array) const {
    if (!value_) return no_index;
    if (whole() >= array.size())
        fail(fmt::format("is {}, but there are only {} to choose from", whole(), array.size()));
    return static_cast<Index>(whole());
}

Element Element::follow(std::string_view array) const {
    const Element choices = Element(*root_)[array];
    return value_ ? choices.item(index_into(choices)) : *this;
}

Element Element::required() const {
    if (!value_) fail("is missing");
    return *this;
}

void Element::walk(const std::function<bool(std::string_view, const Element&)>& visit) const {
    std::vector<Element> open{*this};
    while (!open.empty()) {
        const Element next = open.back();
        open.pop_back();
        if (next.is_array())
            for (const Element& inner : next.items()) open.push_back(inner);
        if (!next.is_object()) continue;
        for (const auto& [key, member] : next.members())
            if (visit(key, member)) open.push_back(member);
    }
}

std::string Element::json_text() const {
    return value_ ? value_->dump() : "null";
}

void Element::fail(std::string_view problem) const {
    std::string pointer = pointer_to(value_ ? value_ : owner_, *root_);
    if (!value_) pointer += fmt::format("/{}", key_.empty() ? "..." : key_);
    throw Error("invalid-gltf", {},
                fmt::format("{} {}", pointer.empty() ? "the JSON" : pointer, problem));
}

}  // namespace rigmill::gltf
