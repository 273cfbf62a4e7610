#pragma once

#include <optional>
#include <string>

#include "lib/action/player.h"
#include "lib/render/pictures.h"

namespace rigmill::render {

/// All that the preview window does, without the window: it takes keys, drags and the passing of
/// time, and gives draw lists.
class Viewer {
public:
    enum class Control {
        pause,
        step_forward,
        step_back,
        next_clip,
        previous_clip,
        next_action,
        wireframe,
        skeleton,
        back_faces,
        reset_camera
    };

    /// The model must outlive it. `clip` is no_index for the model at rest. Throws an Error if an
    /// action names a set that the model lacks.
    Viewer(const Model& model, Index clip, const PictureOptions& options,
           std::vector<action::Action> actions = {});

    void pause_at(double seconds);
    void press(Control control);
    void drag(Vec2 pixels);

    /// By notches of the mouse wheel; positive is nearer.
    void zoom(float notches);
    void resize(Size size);
    void advance(double seconds);

    /// What is playing: "#1 Walk" or "action Shoot", with " (paused)" if it is not.
    std::string caption() const;
    DrawList frame() const;

private:
    // Actions play through the mixer, so that one fades into the next as in the game.
    struct Performance {
        Performance(const Scene& scene, std::span<const action::Action> actions)
            : player(scene, actions), blended(scene) {}

        void advance(double seconds);

        action::Player player;
        action::BlendedPose blended;
    };

    double duration() const;
    void next_action();
    void change_clip(int offset);
    void step(int frames);
    void reframe();

    const Model& model_;
    Framer framer_;
    const PictureOptions at_start_;
    PictureOptions options_;
    Index clip_;
    double seconds_ = 0;
    bool paused_ = false;
    Orbit orbit_;
    std::vector<action::Action> actions_;
    std::optional<Performance> performance_;  ///< While an action plays in place of the clip.
};

}  // namespace rigmill::render
