#include "lib/particles/emitter.h"

namespace rigmill::particles {

// Neither glTF nor .X can fade one node of many, so every particle shrinks away instead.
const std::vector<Preset>& presets() {
    static const std::vector<Preset> all{
        {"smoke",
         {.rate = 16,
          .life = {2.5, 2.5},
          .reach = Vec3(0.06f),
          .cone = 22,
          .speed = {0.5, 0.8},
          .inherit = 0.3,
          .sprite = Sprite::smoke,
          .size = {0.65, 0.95},
          .size_over_life = {0.15, 0.45, 0.65, 0.8, 0.92, 1, 0.95, 0.65, 0.02},
          .spin = 40},
         0.7,
         1},
        {"fire",
         {.rate = 60,
          .life = {0.6, 0.9},
          .reach = {0.14f, 0.02f, 0.14f},
          .cone = 5,
          .speed = {0.3, 0.6},
          .inherit = 0.7,
          .sprite = Sprite::flame,
          .size = {0.26, 0.4},
          .size_over_life = {0.3, 1, 0.9, 0.65, 0.35, 0.02},
          .stretch = 1.7},
         3,
         1.5},
        {"sparks",
         {.rate = 60,
          .life = {0.6, 1.1},
          .reach = Vec3(0.01f),
          .cone = 40,
          .speed = {2.5, 4.5},
          .inherit = 1,
          .sprite = Sprite::spark,
          .size = {0.03, 0.05},
          .size_over_life = {0.6, 1, 1, 0.8, 0.05},
          .stretch = 4},
         -9.8,
         0.6,
         0.4},
        {"rain",
         {.rate = 200,
          .life = {0.5, 0.5},
          .shape = Emitter::Shape::box,
          .centre = {0, 3, 0},
          .reach = {1.5f, 0.1f, 1.5f},
          .direction = {0, -1, 0},
          .speed = {5.5, 6.5},
          .dies_on_contact = true,
          .sprite = Sprite::drop,
          .size = {0.018, 0.028},
          .stretch = 12},
         -9.8,
         1.6},
        {"snow",
         {.rate = 40,
          .life = {3.5, 3.5},
          .shape = Emitter::Shape::box,
          .centre = {0, 3, 0},
          .reach = {1.5f, 0.1f, 1.5f},
          .direction = {0, -1, 0},
          .cone = 30,
          .speed = {0.5, 1.1},
          .flutter = 0.08,
          .sprite = Sprite::flake,
          .size = {0.06, 0.11},
          .size_over_life = {0.1, 1, 1, 1, 1, 1, 1, 1, 1, 0.1},
          .spin = 90},
         -0.9,
         1},
    };
    return all;
}

void fill_defaults(const Preset& preset, double model_metre, Emitter& emitter,
                   Environment& environment) {
    if (!emitter.metre) emitter.metre = model_metre;
    if (!environment.gravity) environment.gravity = Vec3(0, preset.lift * *emitter.metre, 0);
    if (!environment.drag) environment.drag = preset.drag;
    if (!environment.bounce) environment.bounce = preset.bounce;
}

}  // namespace rigmill::particles
