#include "lib/render/viewer.h"
