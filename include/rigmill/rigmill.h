#pragma once

// The library's public surface. docs/library.md lists the names that later releases keep.

// Scenes, in and out of any format
#include "formats/bake_level.h"
#include "formats/io.h"
#include "lib/compare/compare.h"
#include "lib/scene/adjust.h"
#include "lib/scene/validate.h"

// Changing clips
#include "formats/side/ranges/read.h"
#include "lib/anim/arrange.h"
#include "lib/anim/merge.h"
#include "lib/anim/reduce.h"
#include "lib/anim/rekey.h"
#include "lib/anim/retime.h"
#include "lib/anim/split.h"

// Posing and mixing
#include "formats/side/act/read.h"
#include "lib/action/player.h"
#include "lib/anim/deform.h"
#include "lib/anim/freeze.h"
