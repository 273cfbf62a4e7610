#include "lib/render/viewer.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "lib/core/encoding.h"
#include "lib/render/colour.h"
#include "lib/render/font.h"
#include "lib/render/strokes.h"

namespace rigmill::render {

Viewer::Viewer(const Model& model, Index clip, const PictureOptions& options,
               std::vector<action::Action> actions)
    : model_(model),
      framer_(model),
      at_start_(options),
      options_(options),
      clip_(clip),
      actions_(std::move(actions)) {
    action::Player trial(model.scene, actions_);  // A mistake shows now, not at some key press.
    for (Index i = 0; i < count_of(actions_); ++i) trial.apply(i);
    reframe();
}

void Viewer::pause_at(double seconds) {
    paused_ = true;
    seconds_ = std::min(seconds, duration());
}

void Viewer::press(Control control) {
    Style& style = options_.style;
    switch (control) {
        case Control::pause: paused_ = !paused_; break;
        case Control::step_forward: step(1); break;
        case Control::step_back: step(-1); break;
        case Control::next_clip: change_clip(1); break;
        case Control::previous_clip: change_clip(-1); break;
        case Control::next_action: next_action(); break;
        case Control::wireframe: style.wireframe = !style.wireframe; break;
        case Control::skeleton: style.skeleton = !style.skeleton; break;
        case Control::back_faces: style.back_faces = !style.back_faces; break;
        case Control::reset_camera:
            options_.direction = at_start_.direction;
            options_.zoom = at_start_.zoom;
            reframe();
            break;
    }
}

void Viewer::drag(Vec2 pixels) {
    constexpr float degrees_per_pixel = 0.4f;
    Direction& direction = options_.direction;
    direction.yaw = std::remainder(direction.yaw - pixels.x * degrees_per_pixel, 360.0f);
    direction.pitch = std::clamp(direction.pitch + pixels.y * degrees_per_pixel, -90.0f, 90.0f);
}

void Viewer::zoom(float notches) {
    options_.zoom = std::clamp(options_.zoom * std::pow(1.15f, notches), 0.05f, 200.0f);
}

void Viewer::resize(Size size) {
    if (size == options_.size || size.width < 1 || size.height < 1) return;
    options_.size = size;
    reframe();
}

void Viewer::advance(double seconds) {
    if (paused_) return;
    if (performance_) return performance_->advance(seconds);
    if (duration() > 0) seconds_ = std::fmod(seconds_ + seconds, duration());
}

std::string Viewer::caption() const {
    const char* state = paused_ ? " (paused)" : "";
    if (performance_)
        return "action " + printable(actions_[performance_->player.current_action()].name) + state;
    return clip_ == no_index ? "at rest" : clip_title(model_.scene, clip_) + state;
}

DrawList Viewer::frame() const {
    Orbit orbit = orbit_;
    orbit.direction = options_.direction;
    orbit.distance /= options_.zoom;
    const Pose pose =
        performance_ ? performance_->blended.pose() : pose_of(model_, clip_, seconds_);
    DrawList list = compose(model_, pose, orbit, options_.size, options_.style);

    const Lens lens(orbit, options_.size);
    const Rgba ink = ink_on(options_.style.background);
    const std::string time =
        performance_ || clip_ == no_index ? "" : fmt::format("  {:.2f} s", seconds_);
    Batch& text = list.batches.emplace_back(Batch{Pass::overlay});
    add_text(text, lens, caption() + time, {8, 8}, 2, ink);
    add_text(text, lens,
             "Space pause  Left/Right step  N/P clip  A action  W wire  S bones  B backs",
             {8, options_.size.height - glyph_height - 6}, 1, ink);
    return list;
}

void Viewer::Performance::advance(double seconds) {
    player.advance(seconds);
    blended.blend(player.mixer().layers());
}

void Viewer::next_action() {
    if (actions_.empty()) return;
    const Index next = performance_ ? performance_->player.current_action() + 1 : 0;
    if (!performance_) performance_.emplace(model_.scene, actions_);
    performance_->player.apply(next % count_of(actions_));
    performance_->advance(0);
}

double Viewer::duration() const {
    return clip_ == no_index ? 0 : seconds_of(model_.scene.clips[clip_]);
}

// While paused the time stays, so that clips can be compared at one moment.
void Viewer::change_clip(int offset) {
    const Index count = count_of(model_.scene.clips);
    if (count == 0) return;
    performance_.reset();
    clip_ = clip_ == no_index ? 0 : (clip_ + count + offset) % count;
    seconds_ = paused_ ? std::min(seconds_, duration()) : 0;
    reframe();
}

void Viewer::step(int frames) {
    constexpr double usual_frame = 1.0 / 30;
    paused_ = true;
    if (performance_) return performance_->advance(frames > 0 ? usual_frame : 0);  // No way back.
    if (clip_ == no_index) return;
    const Clip& clip = model_.scene.clips[clip_];
    const double length =
        clip.ticks_per_frame > 0 ? clip.ticks_per_frame / clip.ticks_per_second : usual_frame;
    pause_at(std::max((std::round(seconds_ / length) + frames) * length, 0.0));
}

void Viewer::reframe() {
    orbit_ = framer_.frame_clip(clip_, options_.direction, options_.size);
}

}  // namespace rigmill::render
