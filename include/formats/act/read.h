#include "formats/side/act/read.h"  // Programs may include it by this name too.
