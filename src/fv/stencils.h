/* Fourth-order finite-volume formulas on a uniform grid (Pazner et al. 2016), for scalars and vectors alike. Arguments are
   neighbouring cells from left to right; a gradient comes times the cell size. */
#pragma once

#define CENTRE_FROM_AVERAGES(a, b, c) ((b) - ((a)-2 * (b) + (c)) * (1. / 24))
#define AVERAGE_FROM_CENTRES(a, b, c) ((b) + ((a)-2 * (b) + (c)) * (1. / 24))

/* At the face between b and c. */
#define FACE_FROM_AVERAGES(a, b, c, d)     (((b) + (c)) * (7. / 12) - ((a) + (d)) * (1. / 12))
#define FACE_FROM_CENTRES(a, b, c, d)      (((b) + (c)) * (9. / 16) - ((a) + (d)) * (1. / 16))
#define GRADIENT_FROM_AVERAGES(a, b, c, d) (((c) - (b)) * (15. / 12) - ((d) - (a)) * (1. / 12))
#define GRADIENT_FROM_CENTRES(a, b, c, d)  (((c) - (b)) * (27. / 24) - ((d) - (a)) * (1. / 24))

/* In the cell between b and d. The average of a product is the product of the averages plus a twelfth of that of these. */
#define SLOPE_FROM_AVERAGES(a, b, d, e) (((d) - (b)) * (34. / 48) - ((e) - (a)) * (5. / 48))
