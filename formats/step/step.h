// STEP (ISO 10303) files of the protocols 203, 214 and 242.
#ifndef CB_STEP_H
#define CB_STEP_H

#include "formats/reader.h"

cb_read_function cb_read_step;
cb_recognise_function cb_recognise_step;

#endif
