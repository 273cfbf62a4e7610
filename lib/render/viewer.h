#pragma once

#include <string>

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

    /// The model must outlive it. `clip` is no_index for a model without clips.
    Viewer(const Model& model, Index clip, const PictureOptions& options);

    void pause_at(double seconds);
    void press(Control control);
    void drag(Vec2 pixels);

    /// By notches of the mouse wheel; positive is nearer.
    void zoom(float notches);
    void resize(Size size);
    void advance(double seconds);

    /// What is playing: "#1 Walk", with " (paused)" if it is not.
    std::string caption() const;
    DrawList frame() const;

private:
    double duration() const;
    void change_clip(int offset);
    void step(int frames);
    void reframe();

    const Model& model_;
    const PictureOptions at_start_;
    PictureOptions options_;
    Index clip_;
    double seconds_ = 0;
    bool paused_ = false;
    Orbit orbit_;
};

}  // namespace rigmill::render
