/* Loops that show what a core can do at best. Each returns how many of its operations it did, counted for one cell. */
#pragma once

#include "sys/isa.h"

typedef double LimitFn(void);
ISA_DECLARE(LimitFn, MultiplyAdds);
ISA_DECLARE(LimitFn, Updates); /* adding to each entry of a list as long as a Jacobian of 50 species */
ISA_DECLARE(LimitFn, OwnExponentials);
ISA_DECLARE(LimitFn, SleefExponentials);
