#pragma once

#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace rigmill::json {

/// Prints JSON as it is described, with no tree in between. Text that is not UTF-8 is read as
/// Windows-1252, so the result is always valid.
class Writer {
public:
    /// Containers nested deeper than `indented_levels` stay on one line.
    explicit Writer(std::size_t indented_levels = 2) : indented_levels_(indented_levels) {}

    Writer& begin_object() { return open('{', '}'); }
    Writer& begin_array() { return open('[', ']'); }
    Writer& end();

    Writer& key(std::string_view name);

    /// A string, a bool or a number. A number that is not finite becomes null.
    template <class T>
    Writer& value(const T& content) {
        if constexpr (std::is_same_v<T, bool>)
            return token(content ? "true" : "false");
        else if constexpr (std::is_integral_v<T>)
            return token(std::to_string(content));
        else if constexpr (std::is_floating_point_v<T>)
            return real(content);
        else
            return string(content);
    }

    template <class T>
    Writer& field(std::string_view name, const T& content) {
        return key(name).value(content);
    }

    /// A value that is JSON text already.
    Writer& verbatim(std::string_view json) { return token(json); }

    /// The text, with a line end after it.
    std::string finish() { return std::move(text_) + '\n'; }

private:
    Writer& open(char opener, char closer);
    Writer& token(std::string_view text);
    Writer& real(float number);
    Writer& real(double number);
    Writer& string(std::string_view text);
    void start_line();

    std::size_t indented_levels_;
    std::string text_;
    std::string closers_;
    bool after_key_ = false;
    bool at_first_element_ = true;
};

}  // namespace rigmill::json
