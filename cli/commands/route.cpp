#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/commands/parts/route_files.h"
#include "cli/frame/flag_values.h"
#include "cli/frame/table.h"
#include "formats/bake_level.h"
#include "formats/registry.h"
#include "lib/core/text.h"
#include "lib/route/bake.h"
#include "lib/scene/find_name.h"

namespace rigmill::cli {
namespace {

/// The value of a flag such as --speed [ROUTE=]N.
struct ForRoute {
    std::string route;  ///< Empty for all.
    std::string value;
};

ForRoute split_at_route(const std::string& text) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos) return {"", text};
    return {text.substr(0, equals), text.substr(equals + 1)};
}

double parse_route_speed(const std::string& text) {
    const double speed = parse_number(text).value_or(0);
    if (speed <= 0)
        throw usage_error(fmt::format("--speed needs a number above 0, not '{}'", text));
    return speed;
}

Vec3 parse_nose(const std::string& text) {
    const std::string axis = to_lower(text.substr(text.starts_with('+') || text.starts_with('-')));
    if (axis != "x" && axis != "z")
        throw usage_error(fmt::format("--nose needs +x, -x, +z or -z, not '{}'", text),
                          axis == "y" ? "stand a z-up model up first, with convert --axes" : "");
    return Vec3(axis == "x", 0, axis == "z") * (text.starts_with('-') ? -1.0f : 1.0f);
}

/// Numbers with commas are a point, and anything else is a name.
route::Place parse_place(std::string_view flag, const std::string& text) {
    const bool is_point = text.find(',') != std::string::npos &&
                          text.find_first_not_of("0123456789+-.eE, ") == std::string::npos;
    return is_point ? route::Place{.point = parse_vector(flag, text)} : route::Place{text};
}

std::string route_summary(const route::Baked& baked) {
    TableRows rows{{"node", "length", "speed", "keys", "worst error"}};
    for (const route::NodeReport& node : baked.nodes) {
        const auto figure = [&](double value) {
            return node.length > 0 ? fmt::format("{:.6g}", value) : "";
        };
        rows.push_back({printable(node.name), figure(node.length), figure(node.speed),
                        std::to_string(node.keys), fmt::format("{:.2g}", node.error)});
    }
    const Clip& clip = baked.scene.clips.front();
    return format_table(rows, "lrrrr") +
           fmt::format("clip '{}' {} {:.3f} s, within a tolerance of {:.2g}\n",
                       printable(clip.name),
                       clip.playback == Playback::loop ? "loops after" : "lasts", seconds_of(clip),
                       baked.tolerance);
}

Scene read_scenery(const Path& path, Context& context) {
    if (!is_named_like_a_level(path)) return context.read_model(path);
    context.name_model(path);
    return bake_level(path, context.diagnostics, {context.settings.read}).scene;
}

/// `used` are the routes on which the flag has an effect.
void warn_of_unused(std::string_view flag, const std::vector<ForRoute>& values,
                    const std::vector<std::string>& used, const char* why,
                    Diagnostics& diagnostics) {
    for (const ForRoute& given : values)
        if (!given.route.empty() && position_of_name(used, given.route) == no_index)
            diagnostics.warn(
                "unused-option", {},
                fmt::format("{} is ignored for '{}', since {}", flag, printable(given.route), why));
}

class RouteCommand final : public Command, public Step {
    void declare(Flags& flags, Settings& settings) override {
        flags
            .path("ROUTES", "", input_,
                  "An .X file with Route objects, a JSON file, or a model with lines")
            .required = true;
        flags.output(output_).required = true;
        declare_followers(flags);
        flags.path("--scene", "MODEL", scenery_, "A model or level that stays where it is");
        flags.text("--camera", "ROUTE", camera_, "Put a camera on this route, or at X,Y,Z");
        flags.text("--look-at", "ROUTE|NODE|X,Y,Z", look_at_, "What it looks at (default: ahead)");
        flags.number("--fov", "DEGREES", fov_, Numbers::positive,
                     "Its vertical field of view (default 45)");
        flags.path("--shots", "FILE", shots_, "A JSON list of shots, in place of --camera");
        declare_timing(flags);
        declare_reading_flags(flags, settings);
        declare_writing_flags(flags, settings);
    }

    static Flag& declare_for_routes(Flags& flags, const char* name, const char* value_name,
                                    std::vector<ForRoute>& target, const char* help) {
        const auto add = [&target](const std::string& text) {
            target.push_back(split_at_route(text));
        };
        Flag& flag = flags.add({name, value_name, help, Flag::Kind::text, add});
        flag.repeats = true;
        return flag;
    }

    void declare_followers(Flags& flags) {
        Flag& follow = declare_for_routes(flags, "--follow", "ROUTE=MODEL", models_,
                                          "Send a model along a route");
        follow.kind = Flag::Kind::path;
        follow.path_has_label = true;
        declare_for_routes(
            flags, "--clip", "[ROUTE=]C", clips_,
            "The clip that it plays, by name, as #N, or none (default: a walk or run)");
        declare_for_routes(
            flags, "--nose", "[ROUTE=]AXIS", noses_,
            "Its axis that leads: +x, -x, +z or -z (default: by its walk or shape, else +x)");
        flags.toggle("--upright", plan_.stays_upright, "Followers do not pitch on slopes");
        flags.number("--turn-seconds", "S", plan_.turn_seconds, Numbers::not_negative,
                     "How long they take to turn at a corner (default 0.25)");
    }

    void declare_timing(Flags& flags) {
        const auto set_tolerance = [this](std::string_view text) {
            const bool is_percentage = plan_.tolerance_is_fraction = text.ends_with('%');
            plan_.tolerance =
                parse_number(text.substr(0, text.size() - is_percentage)).value_or(0) /
                (is_percentage ? 100 : 1);
            if (plan_.tolerance <= 0)
                throw usage_error(fmt::format(
                    "--tolerance needs a distance or a percentage above 0, not '{}'", text));
        };
        declare_for_routes(flags, "--speed", "[ROUTE=]N", speeds_,
                           "Units a second (default: once along the route in the clip)");
        flags.number("--seconds", "S", plan_.seconds, Numbers::positive,
                     "The length of the clip; speeds are then exact, and routes repeat");
        flags.add(
            {"--tolerance", "D",
             "How far keys may stray: units, or a percentage of the routes' size (default 0.01%)",
             Flag::Kind::text, set_tolerance});
        flags.toggle("--book", by_the_book_,
                     "Estimate the length of curves as the book's programs do");
        flags.text("--name", "NAME", plan_.clip_name, "The clip's name (default route)");
    }

    Outcome run(Context& context) override {
        context.expect_output(output_);
        prepare(context.settings);
        context.write_model(read(input_, context), output_);
        return Outcome::done;
    }

    void prepare(Settings& /*settings*/) override {
        if (camera_.empty() && (fov_ || !look_at_.empty()))
            throw usage_error("--look-at and --fov need --camera");
        if (!camera_.empty() && !shots_.empty())
            throw usage_error("--camera cannot go with --shots");
        if (fov_ && (*fov_ < route::narrowest_fov || *fov_ > route::widest_fov))
            throw usage_error(fmt::format("--fov needs degrees from {} to {}, not {}",
                                          route::narrowest_fov, route::widest_fov, *fov_));
        if (models_.empty() && !(clips_.empty() && noses_.empty()))
            throw usage_error("--clip and --nose need --follow");
        for (const ForRoute& model : models_)
            if (model.value.empty()) throw usage_error("--follow needs ROUTE=MODEL");
        for (const ForRoute& speed : speeds_) parse_route_speed(speed.value);
        for (const ForRoute& nose : noses_) parse_nose(nose.value);
    }

    bool must_come_first() const override { return true; }

    Scene read(const Path& input, Context& context) override {
        // A model's own clip joins one that counts seconds, whatever the output is.
        context.settings.read.counts_seconds = true;
        route::RouteFile file = read_routes(input, context);
        if (!shots_.empty()) add_shots(shots_, file, context);
        return context.diagnostics.about(path_to_utf8(input), [&] {
            route::Baked baked =
                route::bake(plan_for(std::move(file), context), context.diagnostics);
            std::vector<std::string> nodes;
            nodes.reserve(baked.nodes.size());
            for (const route::NodeReport& node : baked.nodes) nodes.push_back(node.name);
            warn_of_unused("--speed", speeds_, nodes, "nothing uses that route",
                           context.diagnostics);
            context.report(route_summary(baked));
            return std::move(baked.scene);
        });
    }

    route::Plan plan_for(route::RouteFile file, Context& context) const {
        route::Plan plan = plan_;
        plan.routes = std::move(file.routes);
        plan.shots = camera_.empty() ? std::move(file.shots) : std::vector{shot_of_flags()};
        plan.measure = by_the_book_ ? route::Measure::book : route::Measure::arc_length;
        plan.limits = context.settings.read.limits;
        for (Index i = 0; i < count_of(plan.routes); ++i)
            if (const std::string speed = value_for(i, speeds_, plan); !speed.empty())
                plan.routes[i].speed = parse_route_speed(speed);
        for (const ForRoute& model : models_)
            plan.followers.push_back(follower_of(model, plan, context));
        warn_of_routes_without_followers(plan, context.diagnostics);
        if (!scenery_.empty()) plan.scenery = read_scenery(scenery_, context);
        return plan;
    }

    void warn_of_routes_without_followers(const route::Plan& plan, Diagnostics& diagnostics) const {
        std::vector<std::string> followed;
        followed.reserve(models_.size());
        for (const ForRoute& model : models_)
            followed.push_back(plan.routes[route::find_route(plan.routes, model.route)].name);
        warn_of_unused("--clip", clips_, followed, "no model follows it", diagnostics);
        warn_of_unused("--nose", noses_, followed, "no model follows it", diagnostics);
    }

    route::Shot shot_of_flags() const {
        route::Shot shot{.camera = parse_place("--camera", camera_)};
        if (!look_at_.empty()) shot.look_at = parse_place("--look-at", look_at_);
        shot.first_fov = shot.last_fov = fov_.value_or(route::usual_fov);
        return shot;
    }

    route::Follower follower_of(const ForRoute& model, const route::Plan& plan,
                                Context& context) const {
        const Index index = route::find_route(plan.routes, model.route);
        route::Follower follower{model.route, context.read_model(path_from_utf8(model.value)),
                                 model.value, value_for(index, clips_, plan)};
        if (const std::string nose = value_for(index, noses_, plan); !nose.empty())
            follower.nose = parse_nose(nose);
        return follower;
    }

    /// One that names the route wins over one for all. Empty if there is neither.
    static std::string value_for(Index index, const std::vector<ForRoute>& values,
                                 const route::Plan& plan) {
        std::string general;
        std::string own;
        for (const ForRoute& given : values) {
            if (given.route.empty())
                general = given.value;
            else if (route::find_route(plan.routes, given.route) == index)
                own = given.value;
        }
        return own.empty() ? general : own;
    }

    Path input_;
    Path output_;
    Path scenery_;
    Path shots_;
    std::vector<ForRoute> models_;
    std::vector<ForRoute> clips_;
    std::vector<ForRoute> noses_;
    std::vector<ForRoute> speeds_;
    std::string camera_;
    std::string look_at_;
    std::optional<float> fov_;
    bool by_the_book_ = false;
    route::Plan plan_;  ///< As far as flags can fill it in.
};

}  // namespace

CommandEntry route_command() {
    return {
        "route", "Move models and a camera along routes",
        "The result has one clip, and a top-level node for each route in use. Models travel at\n"
        "a constant speed, face their way and play their own clip. 'preview --camera' shows\n"
        "what the camera sees.",
        "rigmill route patrol.json --follow Patrol=hero.x --clip walk -o film.glb",
        make_command<RouteCommand>};
}

}  // namespace rigmill::cli
