// Convolution by quadrature, for a kernel with no known L.
#ifndef BL_KERNEL_NUMERIC_H
#define BL_KERNEL_NUMERIC_H

#include <blues/source.h>

blues_status_t bl_convolve_numerically(const blues_function_t *b, const blues_source_t *source,
                                       blues_function_t **out);

#endif
