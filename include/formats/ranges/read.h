#include "formats/side/ranges/read.h"  // Programs may include it by this name too.
