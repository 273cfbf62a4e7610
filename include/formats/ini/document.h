#include "formats/syntax/ini/document.h"  // Programs may include it by this name too.
