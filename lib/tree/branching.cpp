#include "lib/tree/branching.h"

#include <algorithm>
#include <cmath>
#include <queue>

#include <fmt/core.h>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "lib/core/diagnostic.h"
#include "lib/core/random.h"

// No expression here draws two random numbers: compilers differ on which would come first.
namespace rigmill {
namespace {

// Successive turns by this share of a circle never line up, which is why plants use it.
constexpr float golden_share = 0.381966f;
constexpr float thinnest_wood = 0.02f;
constexpr float thickest_leafy_wood = 0.3f;
constexpr float fork_thickness = 0.8f;

/// A branch that is yet to grow, or growing. Each has its own random numbers, so that a change to
/// one part of a tree leaves the rest as it was.
struct Shoot {
    Knot knot;          ///< The newest.
    int steps = 1;      ///< Still to grow.
    float stretch = 1;  ///< Of its segments.
    int level = 0;      ///< 0 for a trunk, 1 for its side branches, and so on.
    Random random;
    float phase = 0;  ///< Where around it the next split starts, in turns.
};

/// Spreads phases over two opposite arcs that together span `limit` degrees.
float roll_within(float limit, float phase) {
    const float half_turns = std::floor(2 * phase);
    return 180 * half_turns + limit / 2 * (2 * phase - half_turns - 0.5f);
}

bool percent_chance(Random& random, float percent) {
    return random.chance(percent / 100);
}

class Grower {
public:
    Grower(const TreeProperties& tree, const Limits& limits)
        : tree_(tree), extras_(tree.extras), limits_(limits) {}

    Branching grow() {
        plant();
        for (; !waiting_.empty(); waiting_.pop()) grow_branch(waiting_.front());
        return std::move(result_);
    }

private:
    void plant() {
        Random random(tree_.seed);
        const Heading upright = Heading{}.towards(tree_.initial_direction);
        const int others = tree_.initial_branch_count - 1;
        const float phase = random.unit();
        for (int i = 0; i <= others; ++i) {
            Shoot trunk{.steps = tree_.max_iteration_count, .random = Random(random.bits())};
            trunk.knot.heading =
                i == 0 ? upright : split_heading(upright, phase + share(i, others), random);
            waiting_.push(trunk);
        }
    }

    void grow_branch(Shoot shoot) {
        Random foliage(shoot.random.bits());
        shoot.phase = shoot.random.unit();
        Branch branch{.first = count_of(result_.knots), .sides = sides_for(shoot.knot.thickness)};
        branch.last = add_knot(shoot.knot, branch.sides);
        while (shoot.steps > 0) {
            if (branch.last != branch.first) {
                const bool forked = split(shoot, branch.last);
                if (!forked) bend(shoot);
            }
            extend(shoot, branch.last);
            branch.last = add_knot(shoot.knot, branch.sides);
            add_side_fronds(branch.last, foliage);
        }
        add_tip_fronds(branch.last, foliage);
        result_.branches.push_back(branch);
    }

    void extend(Shoot& shoot, Index from) const {
        Knot& knot = shoot.knot;
        const float progress = share(knot.iteration, tree_.max_iteration_count);
        const float falloff = std::max(1 - tree_.length_falloff_scale * progress, 0.05f);
        const float length = tree_.initial_dimensions.z * shoot.stretch * falloff;
        const float tapered = knot.thickness * share(shoot.steps - 1, shoot.steps);
        knot.parent = from;
        knot.position += knot.heading.forward * length;
        knot.thickness = --shoot.steps == 0 ? 0 : std::max(tapered, thinnest_wood);
        ++knot.iteration;
    }

    void bend(Shoot& shoot) const {
        Heading& heading = shoot.knot.heading;
        const bool bends = percent_chance(shoot.random, tree_.segment_deviation_chance);
        const float cone = shoot.random.between(tree_.segment_deviation_min_cone,
                                                tree_.segment_deviation_max_cone);
        const float roll = roll_within(tree_.segment_deviation_rotate, shoot.random.unit());
        heading = heading.towards(
            heading.aside(bends ? cone : 0, roll) + heading.forward * tree_.segment_parent_weight +
            unit_or(tree_.growth_direction, Vec3(0)) * tree_.segment_growth_weight);
        if (shoot.level == 0) return;
        const float sag = extras_.droop * (1 - shoot.knot.thickness);
        heading = heading.towards(heading.forward * cosine_of(sag) - skyward * sine_of(sag));
    }

    /// How many ways the shoot goes on from here, its own included.
    int ways_on(Shoot& shoot) const {
        const bool four = percent_chance(shoot.random, tree_.four_split_chance);
        const bool three = percent_chance(shoot.random, tree_.three_split_chance);
        const bool two = percent_chance(shoot.random, tree_.two_split_chance);
        const Knot& knot = shoot.knot;
        const float size = knot.thickness * tree_.initial_dimensions.x;
        if (knot.iteration < tree_.min_split_iteration ||
            knot.iteration > tree_.max_split_iteration || size < tree_.min_split_size ||
            size > tree_.max_split_size)
            return 1;
        return four ? 4 : three ? 3 : two ? 2 : 1;
    }

    /// Returns whether the shoot ends here in a fork. It then carries on as one of the new
    /// branches, so that the bark is unbroken and there is no stump.
    bool split(Shoot& shoot, Index at) {
        const int ways = ways_on(shoot);
        const bool ends = percent_chance(shoot.random, tree_.split_end_chance);
        Random random(shoot.random.bits());
        if (ways == 1) return false;

        const int count = ends ? ways : ways - 1;
        shoot.phase = glm::fract(shoot.phase + golden_share);
        const Heading parent = shoot.knot.heading;
        if (ends) shoot.knot.thickness *= fork_thickness;
        for (int i = 0; i < ways - 1; ++i) {
            Shoot child = shoot;
            child.random = Random(random.bits());
            child.knot.parent = at;
            child.knot.heading = split_heading(parent, shoot.phase + share(i, count), random);
            if (!ends) make_side_branch(child);
            sprout(child);
        }
        if (ends)
            shoot.knot.heading =
                split_heading(parent, shoot.phase + share(count - 1, count), random);
        return ends;
    }

    Heading split_heading(const Heading& parent, float phase, Random& random) const {
        const float cone =
            random.between(tree_.split_deviation_min_cone, tree_.split_deviation_max_cone);
        const float scatter = random.between(-0.06f, 0.06f);
        const float roll = roll_within(tree_.split_deviation_rotate, phase + scatter);
        const Vec3 first = parent.aside(cone, roll);
        const Vec3 opposite = parent.aside(cone, roll + 180);

        // Or the underside of a low limb would send branches into the ground.
        const Vec3 light = unit_or(tree_.growth_direction, Vec3(0));
        const bool shaded = dot(first, light) < std::min(dot(opposite, light) - 0.3f, -0.1f);
        return parent.towards(shaded ? opposite : first);
    }

    void make_side_branch(Shoot& shoot) const {
        constexpr float most_stretch = 10;
        const float vigour = shoot.random.between(0.85f, 1.15f);
        const float steps = static_cast<float>(shoot.steps) * extras_.branch_steps;
        const float whole_steps = std::ceil(steps);
        shoot.steps = static_cast<int>(whole_steps);
        shoot.stretch *= extras_.branch_length * vigour * steps / whole_steps;
        shoot.stretch = std::clamp(shoot.stretch, 0.01f, most_stretch);
        shoot.knot.thickness *= extras_.branch_thickness;
        ++shoot.level;
    }

    /// Makes it a branch or a frond.
    void sprout(Shoot& shoot) {
        const bool by_chance = percent_chance(shoot.random, tree_.frond_create_chance);
        const bool too_deep = extras_.branch_levels > 0 && shoot.level > extras_.branch_levels;
        if ((by_chance || too_deep) && bears_fronds(shoot.knot)) {
            add_frond(shoot.knot.parent, 1, shoot.knot.heading.forward, shoot.random);
        } else if (!too_deep) {
            shoot.knot.thickness = std::max(shoot.knot.thickness, thinnest_wood);
            waiting_.push(shoot);
        }
    }

    bool bears_fronds(const Knot& knot) const {
        return tree_.include_fronds && knot.iteration >= tree_.min_frond_create_iteration;
    }

    void add_side_fronds(Index at, Random& random) {
        const Knot& knot = result_.knots[at];
        if (!bears_fronds(knot) || result_.knots[knot.parent].thickness > thickest_leafy_wood)
            return;
        const int count = static_cast<int>(extras_.fronds_per_step + random.unit());
        const float phase = random.unit();
        for (int i = 0; i < count; ++i) {
            const float along = (static_cast<float>(i) + random.unit()) / static_cast<float>(count);
            const float roll = 360 * (phase + golden_share * static_cast<float>(i));
            const Vec3 direction = knot.heading.aside(random.between(25, 60), roll);
            add_frond(at, along, direction, random);
        }
    }

    /// A rosette: one frond points ahead, and the more there are, the wider they open.
    void add_tip_fronds(Index at, Random& random) {
        const Knot& knot = result_.knots[at];
        if (!bears_fronds(knot)) return;
        const float phase = random.unit();
        const float count = extras_.tip_fronds;
        const float spread = std::min(35.0f, 100 / std::sqrt(count + 1));
        for (int i = 0; i < extras_.tip_fronds; ++i) {
            const auto number = static_cast<float>(i);
            const float roll = 360 * (phase + golden_share * number);
            const float cone = spread * std::sqrt(number + (count - 1) / 16);
            add_frond(at, 0.9f, knot.heading.aside(cone, roll), random);
        }
    }

    void add_frond(Index at, float along, const Vec3& direction, Random& random) {
        constexpr std::size_t vertices_per_row = 8;  // Two edges of both sides of two cards.
        spend(vertices_per_row * (frond_pieces(extras_) + 1));
        const int first = tree_.min_frond_create_iteration;
        const float progress = share(result_.knots[at].iteration - first,
                                     std::max(tree_.max_iteration_count - first, 1));
        const float smallness = std::clamp(progress + random.between(-0.2f, 0.2f), 0.0f, 1.0f);

        // Leaves face the sky, more or less.
        const Heading level =
            Heading{skyward, unit_or(cross(direction, skyward), Vec3(1, 0, 0))}.towards(direction);
        const Heading rolled{level.forward, level.aside(90, random.between(-35, 35))};
        result_.fronds.push_back(
            {at, along, rolled, mix(tree_.frond_max_size, tree_.frond_min_size, smallness)});
    }

    Index sides_for(float thickness) const {
        const Index most = tree_.branch_resolution;
        if (extras_.twig_resolution == 0) return most;
        const Index least = std::clamp<Index>(extras_.twig_resolution, 3, most);
        return least +
               static_cast<Index>(std::lround(static_cast<float>(most - least) * thickness));
    }

    Index add_knot(const Knot& knot, Index sides) {
        const bool flared = knot.parent == no_index && extras_.root_flare > 0;
        spend((sides + 1) * (flared ? 2 : 1));
        return append(result_.knots, knot);
    }

    void spend(std::size_t vertices) {
        vertices_ += vertices;
        limits_.check_elements(static_cast<double>(vertices_), "or more vertices for a tree");
        if (vertices_ <= most_tree_vertices) return;
        throw Error("limit", {},
                    fmt::format("the tree would have more than the limit of {} vertices",
                                most_tree_vertices),
                    "lower max_iteration_count, max_split_iteration or the split chances");
    }

    static float share(int part, int whole) {
        return static_cast<float>(part) / static_cast<float>(whole);
    }

    const TreeProperties& tree_;
    const TreeExtras& extras_;
    const Limits& limits_;
    std::queue<Shoot> waiting_;
    Branching result_;
    std::size_t vertices_ = 0;
};

}  // namespace

Branching grow_branching(const TreeProperties& tree, const Limits& limits) {
    return Grower(tree, limits).grow();
}

int frond_pieces(const TreeExtras& extras) {
    return 1 + static_cast<int>(std::min(extras.frond_droop * 7, 3.0f));
}

}  // namespace rigmill
