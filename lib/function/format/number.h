// Finite numbers in a language's notation, whatever the locale.
#ifndef BL_FUNCTION_FORMAT_NUMBER_H
#define BL_FUNCTION_FORMAT_NUMBER_H

#include "function/format/writer.h"

// Asks for the fewest digits that read back as the same double.
enum { BL_ALL_DIGITS = 17 };

// With the writer's `digits`, and with its `place_digits`.
void bl_put_number(bl_writer *writer, double value);
void bl_put_place(bl_writer *writer, double z);

void bl_put_integer(bl_writer *writer, size_t value);

// Whether |value| would be printed as 1, so that it can be left out of a product.
bool bl_prints_as_one(bl_writer *writer, double value);

#endif
