#pragma once

#include <cmath>

// Between display (sRGB) values and amounts of light. Both keep 0 and 1 exactly.
namespace rigmill {

inline float to_linear(float display) {
    const double c = display;
    return static_cast<float>(c <= 0.04045 ? c / 12.92 : std::pow((c + 0.055) / 1.055, 2.4));
}

inline float to_display(float linear) {
    const double c = linear;
    return static_cast<float>(c <= 0.04045 / 12.92 ? c * 12.92
                                                   : 1.055 * std::pow(c, 1 / 2.4) - 0.055);
}

/// Red, green and blue through one of the above. Alpha is never converted.
template <class Colour>
Colour converted(Colour colour, float (*convert)(float)) {
    for (int i = 0; i < 3; ++i) colour[i] = convert(colour[i]);
    return colour;
}

}  // namespace rigmill
