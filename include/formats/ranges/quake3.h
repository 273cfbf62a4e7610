#include "formats/side/ranges/quake3.h"  // Programs may include it by this name too.
