/* The headers of FLINT 2 include each other and much of the C library. Those of FLINT 3 do not, and declare some
 * functions only after <stdio.h>. The build puts this file before the sources, so that both see the same
 * declarations. Reading it is half the work of compiling a source, so it is precompiled. */
#ifndef CONELYAP_TOOLS_CMAKE_FLINT_HEADERS_H
#define CONELYAP_TOOLS_CMAKE_FLINT_HEADERS_H

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <gmp.h>

#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpq_mpoly.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_vec.h>
#include <flint/nmod.h>
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

#endif
