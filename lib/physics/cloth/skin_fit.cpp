#include "lib/physics/cloth/skin_fit.h"

#include <algorithm>

namespace rigmill::physics::cloth {
namespace {

constexpr std::size_t slots = SkinFit::most_influences;

/// The turn nearest to a matrix, from one that is near already. Mueller et al., "A Robust Method to
/// Extract the Rotational Part of Deformations" (2016).
Turn nearest_turn(const Matrix& wanted, Turn turn) {
    constexpr int most_steps = 20;
    for (int step = 0; step < most_steps; ++step) {
        const Matrix axes = mat3_cast(turn);
        Vector torque(0);
        double agreement = 0;
        for (int i = 0; i < 3; ++i) {
            torque += cross(axes[i], wanted[i]);
            agreement += dot(axes[i], wanted[i]);
        }
        if (squared(torque) <= 1e-10 * agreement * agreement) break;
        turn = normalize(Turn(2 * std::abs(agreement) + length(torque), torque) * turn);
    }
    return turn;
}

class Fitter {
public:
    Fitter(const Fabric& fabric, const Places& rest, const std::vector<Places>& frames,
           std::span<const Index> pins)
        : rest_(rest),
          frames_(frames),
          rest_normals_(normals_of_points(fabric, rest)),
          importance_(rest.size(), 1) {
        constexpr double importance_of_a_pin = 20;
        for (const Index pin : pins) importance_[pin] = importance_of_a_pin;
        normals_.reserve(frames.size());
        for (const Places& frame : frames) normals_.push_back(normals_of_points(fabric, frame));
        for (const auto [a, b] : fabric.edges)
            edge_square_ += squared(rest[a] - rest[b]) / count_of(fabric.edges);
    }

    SkinFit fit(std::size_t most_bones) {
        spread_bones(std::min(most_bones, rest_.size()));
        fit_poses(true);
        for (int round = 1; round < rounds; ++round) {
            for (Index point = 0; point < count_of(rest_); ++point) fit_weights(point);
            fit_poses(false);
        }
        return std::move(fit_);
    }

    SkinFit pose(SkinFit skin) {
        fit_ = skin;
        // Bones that share no points are placed at one go, which is a good start for the others.
        for (SkinFit::Weights& weights : fit_.weights) weights.shares = {1, 0, 0, 0};
        fit_poses(true);
        fit_.weights = std::move(skin.weights);
        for (int round = 0; round < rounds; ++round) fit_poses(false);
        return std::move(fit_);
    }

private:
    static constexpr int rounds = 8;

    struct Member {
        Index point;
        double share;
    };

    /// Squared, and over a few frames too, so that layers which part do not share bones.
    double separation(Index a, Index b) const {
        double sum = squared(rest_[a] - rest_[b]);
        for (std::size_t frame = 0; frame < frames_.size(); frame += frames_.size() / 6 + 1)
            sum += squared(frames_[frame][a] - frames_[frame][b]);
        return sum;
    }

    /// Each joint goes to the point that is furthest from those before. A point starts with its
    /// nearest bone, and may later draw on the next three.
    void spread_bones(std::size_t count) {
        using Candidate = std::pair<double, Index>;
        std::array<Candidate, slots> none;
        none.fill({HUGE_VAL, 0});
        std::vector<std::array<Candidate, slots>> nearest(rest_.size(), none);
        for (Index seed = 0; fit_.joints.size() < count;) {
            const Index bone = append(fit_.joints, rest_[seed]);
            for (Index point = 0; point < count_of(rest_); ++point) {
                nearest[point].back() =
                    std::min(nearest[point].back(), {separation(point, seed), bone});
                std::ranges::sort(nearest[point]);
            }
            for (Index point = 0; point < count_of(rest_); ++point)
                if (nearest[point][0].first > nearest[seed][0].first) seed = point;
        }
        fit_.weights.resize(rest_.size());
        for (std::size_t point = 0; point < rest_.size(); ++point) {
            fit_.weights[point].shares[0] = 1;
            for (std::size_t i = 0; i < slots; ++i)
                fit_.weights[point].bones[i] = nearest[point][std::min(i, count - 1)].second;
        }
    }

    void fit_poses(bool is_first_round) {
        if (is_first_round) {
            fit_.poses.assign(frames_.size(), {});
            for (const Vector& joint : fit_.joints) fit_.poses[0].push_back({joint});
        }
        list_members();
        for (std::size_t frame = 0; frame < frames_.size(); ++frame) {
            if (is_first_round && frame > 0) fit_.poses[frame] = fit_.poses[frame - 1];
            fit_bones(frame);
        }
    }

    void list_members() {
        members_.assign(fit_.joints.size(), {});
        for (Index point = 0; point < count_of(rest_); ++point) {
            const SkinFit::Weights& weights = fit_.weights[point];
            for (std::size_t i = 0; i < slots; ++i)
                if (weights.shares[i] > 0)
                    members_[weights.bones[i]].push_back({point, weights.shares[i]});
        }
    }

    void fit_bones(std::size_t frame) {
        Places misses = frames_[frame];
        for (Index point = 0; point < count_of(rest_); ++point)
            misses[point] -= fit_.skinned(frame, point, rest_[point]);
        for (Index bone = 0; bone < count_of(members_); ++bone) {
            if (members_[bone].empty()) continue;
            const auto add_to_misses = [&](double sign) {
                for (const auto [point, share] : members_[bone])
                    misses[point] += fit_.carried(frame, bone, rest_[point]) * (sign * share);
            };
            add_to_misses(1);
            fit_bone(frame, bone, misses);
            add_to_misses(-1);
        }
    }

    /// `left` is what the other bones leave of each point's place.
    void fit_bone(std::size_t frame, Index bone, const Places& left) {
        double total = 0;
        Vector from(0);
        Vector to(0);
        for (const auto [point, share] : members_[bone]) {
            const double weight = share * importance_[point];
            total += weight * share;
            from += rest_[point] * (weight * share);
            to += left[point] * weight;
        }
        from /= total;
        to /= total;
        Matrix covariance(0);
        for (const auto [point, share] : members_[bone]) {
            covariance += outerProduct(left[point] - to * share, rest_[point] - from) *
                          (share * importance_[point]);
            // Normals count too, so that even a bone of one point turns with the surface.
            covariance += outerProduct(normals_[frame][point], rest_normals_[point]) *
                          (share * edge_square_ / 4);
        }
        SkinFit::Placement& pose = fit_.poses[frame][bone];
        pose.turn = nearest_turn(covariance, pose.turn);
        pose.joint = to + pose.turn * (fit_.joints[bone] - from);
    }

    void fit_weights(Index point) {
        SkinFit::Weights& weights = fit_.weights[point];
        // The squared error is shares' * products * shares.
        std::array<std::array<double, slots>, slots> products{};
        for (std::size_t frame = 0; frame < frames_.size(); ++frame) {
            std::array<Vector, slots> misses{};
            for (std::size_t i = 0; i < slots; ++i)
                misses[i] =
                    fit_.carried(frame, weights.bones[i], rest_[point]) - frames_[frame][point];
            for (std::size_t i = 0; i < slots * slots; ++i)
                products[i / slots][i % slots] += dot(misses[i / slots], misses[i % slots]);
        }
        // Passing weight from one bone to another keeps the sum at 1.
        constexpr std::size_t sweeps = 6;
        for (std::size_t turn = 0; turn < sweeps * slots * slots; ++turn) {
            const std::size_t a = turn % slots;
            const std::size_t b = turn / slots % slots;
            const double curvature = products[a][a] + products[b][b] - 2 * products[a][b];
            if (curvature <= 1e-9 * edge_square_) continue;
            double slope = 0;
            for (std::size_t i = 0; i < slots; ++i)
                slope += (products[a][i] - products[b][i]) * weights.shares[i];
            double passed = std::clamp(slope / curvature, 0.0, weights.shares[a]);
            constexpr double least_share = 0.01;
            if (weights.shares[a] - passed < least_share) passed = weights.shares[a];
            if (weights.shares[b] + passed < least_share) continue;
            weights.shares[a] -= passed;
            weights.shares[b] += passed;
        }
    }

    const Places& rest_;
    const std::vector<Places>& frames_;
    std::vector<Vector> rest_normals_;
    std::vector<std::vector<Vector>> normals_;
    std::vector<double> importance_;
    double edge_square_ = 0;  ///< The mean of the edges' squared lengths.
    std::vector<std::vector<Member>> members_;
    SkinFit fit_;
};

}  // namespace

Vector SkinFit::skinned(std::size_t frame, Index point, const Vector& rest) const {
    Vector sum(0);
    for (std::size_t i = 0; i < slots; ++i)
        if (const double share = weights[point].shares[i]; share > 0)
            sum += carried(frame, weights[point].bones[i], rest) * share;
    return sum;
}

SkinFit fit_skin(const Fabric& fabric, const Places& rest, const std::vector<Places>& frames,
                 std::span<const Index> pins, std::size_t most_bones) {
    return Fitter(fabric, rest, frames, pins).fit(most_bones);
}

SkinFit pose_skin(const Fabric& fabric, const Places& rest, const std::vector<Places>& frames,
                  std::span<const Index> pins, SkinFit skin) {
    return Fitter(fabric, rest, frames, pins).pose(std::move(skin));
}

}  // namespace rigmill::physics::cloth
