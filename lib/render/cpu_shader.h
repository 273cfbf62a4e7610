#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "lib/render/colour.h"
#include "lib/render/cpu_clipping.h"
#include "lib/render/mipmaps.h"

namespace rigmill::render {

/// Colours the pixels of one triangle, given its corners' shares of them on the screen.
class Shader {
public:
    Shader(const Batch& batch, const std::array<const Corner*, 3>& corners, Lanes shares_per_x,
           Lanes shares_per_y)
        : batch_(batch),
          corners_(corners),
          inverse_w_(1 / Lanes{corners[0]->clip.w, corners[1]->clip.w, corners[2]->clip.w, 1}),
          shares_per_x_(shares_per_x),
          shares_per_y_(shares_per_y) {}

    Rgba colour(Lanes shares) {
        const Lanes weights = in_perspective(shares);
        Lanes result = mixed(&Corner::colour, weights);
        if (batch_.texture != nullptr) {
            const Lanes uv = mixed(&Corner::uv, weights);
            result *= sample_trilinear(*batch_.texture, {uv[0], uv[1]}, level(shares), batch_.wrap);
        }
        return to_rgba(result + mixed(&Corner::highlight, weights));
    }

private:
    /// From shares of a point on the screen to shares of it in space.
    Lanes in_perspective(Lanes shares) const {
        return shares * inverse_w_ / lanes_dot(shares, inverse_w_);
    }

    Lanes mixed(Lanes Corner::*member, Lanes weights) const {
        return corners_[0]->*member * weights[0] + corners_[1]->*member * weights[1] +
               corners_[2]->*member * weights[2];
    }

    float level_at(Lanes shares) const {
        const Image& image = batch_.texture->front();
        const Lanes texels = lanes_of(Vec3(image.width, image.height, 0));
        const auto texel_at = [&](Lanes at) {
            return mixed(&Corner::uv, in_perspective(at)) * texels;
        };
        const Lanes here = texel_at(shares);
        const Lanes dx = texel_at(shares + shares_per_x_) - here;
        const Lanes dy = texel_at(shares + shares_per_y_) - here;
        return std::log2(std::max(lanes_dot(dx, dx), lanes_dot(dy, dy))) / 2;
    }

    /// Most triangles are about equally far all over, and then one level of the texture serves.
    float level(Lanes shares) {
        if (has_even_level_) return even_level_;
        const auto [least, most] = std::minmax({inverse_w_[0], inverse_w_[1], inverse_w_[2]});
        if (most > 1.05f * least) return level_at(shares);
        has_even_level_ = true;
        return even_level_ = level_at(Lanes{1, 1, 1, 0} / 3);
    }

    const Batch& batch_;
    std::array<const Corner*, 3> corners_;
    Lanes inverse_w_;
    Lanes shares_per_x_;
    Lanes shares_per_y_;
    bool has_even_level_ = false;
    float even_level_ = 0;
};

}  // namespace rigmill::render
