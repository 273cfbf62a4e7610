#pragma once

#include <cstdint>
#include <string_view>

// The 16-bit tokens of binary files. Those of the primitive types are in templates.cpp.
namespace rigmill::x::token {

constexpr std::uint16_t padding = 0;
constexpr std::uint16_t name = 1;
constexpr std::uint16_t string = 2;
constexpr std::uint16_t integer = 3;
constexpr std::uint16_t guid = 5;
constexpr std::uint16_t integer_list = 6;
constexpr std::uint16_t float_list = 7;
constexpr std::uint16_t keyword_template = 31;
constexpr std::uint16_t keyword_void = 48;
constexpr std::uint16_t keyword_array = 52;

/// The symbols have consecutive tokens, in this order.
constexpr std::string_view symbols = "{}()[]<>.,;";
constexpr std::uint16_t first_symbol = 10;

constexpr std::uint16_t of_symbol(char symbol) {
    return static_cast<std::uint16_t>(first_symbol + symbols.find(symbol));
}

}  // namespace rigmill::x::token
