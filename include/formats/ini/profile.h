#include "formats/syntax/ini/profile.h"  // Programs may include it by this name too.
