#include "function/format/number.h"

#include "core/locale.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TEXT_SIZE = 32, LOWEST_FIXED_POWER = -3, HIGHEST_PADDED_POWER = 3 };

// digits[0].digits[1]... times 10^power, with no trailing zeros.
typedef struct {
    char digits[TEXT_SIZE];
    int count;
    int power;
} decimal;

// Writes `magnitude` as d.ddde+dd. False if the C locale is unavailable.
static bool round_to(double magnitude, int digits, char text[TEXT_SIZE]) {
    // DBL_DIG digits survive a double, so any shorter form shows there as trailing zeros.
    const int fewest = magnitude < DBL_MIN ? 1 : DBL_DIG;
    for (int count = digits < fewest ? digits : fewest;; count++) {
        double read_back = 0;
        if (bl_format(text, TEXT_SIZE, "%.*e", count - 1, magnitude) < 0) {
            return false;
        }
        if (count >= digits) {
            return true;
        }
        if (bl_read_number(text, NULL, &read_back) != BLUES_OK) {
            return false;
        }
        if (read_back == magnitude) {
            return true;
        }
    }
}

static decimal to_decimal(bl_writer *writer, double value, int digits) {
    char text[TEXT_SIZE];
    if (!round_to(fabs(value), digits, text)) {
        writer->failed = true;
        return (decimal){.digits = "0", .count = 1};
    }
    decimal number = {0};
    const char *next = text;
    for (; *next != 'e' && *next != '\0'; next++) {
        if (*next != '.') {
            number.digits[number.count++] = *next;
        }
    }
    number.power = *next == 'e' ? (int)strtol(next + 1, NULL, 10) : 0;
    while (number.count > 1 && number.digits[number.count - 1] == '0') {
        number.digits[--number.count] = '\0';
    }
    return number;
}

// The digits, with the point after the one that stands for 10^0 if the first stands for 10^power.
static void put_digits(bl_writer *writer, const decimal *number, int power) {
    char text[TEXT_SIZE];
    size_t length = 0;
    for (int i = power < 0 ? power : 0; i < number->count || i <= power; i++) {
        if (i == power + 1) {
            text[length++] = '.';
        }
        text[length++] = (char)(i >= 0 && i < number->count ? number->digits[i] : '0');
    }
    text[length] = '\0';
    BL_PUT(writer, text, number->count <= power + 1 ? writer->notation->whole : "");
}

static void put_rounded(bl_writer *writer, double value, int digits) {
    const bl_notation *notation = writer->notation;
    const decimal number = to_decimal(writer, value, digits);
    bl_put(writer, value < 0 ? "-" : "");
    if (number.power >= LOWEST_FIXED_POWER &&
        (number.power <= HIGHEST_PADDED_POWER || number.power < number.count)) {
        put_digits(writer, &number, number.power);
        bl_put(writer, notation->no_exponent);
        return;
    }
    if (notation->typeset && strcmp(number.digits, "1") == 0) {
        bl_put(writer, "10^{");
    } else {
        put_digits(writer, &number, 0);
        bl_put(writer, notation->exponent.open);
    }
    bl_put(writer, number.power < 0 ? "-" : "");
    bl_put_integer(writer, (size_t)abs(number.power));
    bl_put(writer, notation->exponent.close);
}

void bl_put_number(bl_writer *writer, double value) {
    put_rounded(writer, value, writer->digits);
}

void bl_put_place(bl_writer *writer, double z) {
    put_rounded(writer, z, writer->place_digits);
}

void bl_put_integer(bl_writer *writer, size_t value) {
    char text[TEXT_SIZE] = {0};
    char *first = text + TEXT_SIZE - 1;
    do {
        *--first = (char)('0' + value % 10);
        value /= 10;
    } while (value > 0);
    bl_put(writer, first);
}

bool bl_prints_as_one(bl_writer *writer, double value) {
    if (writer->digits == BL_ALL_DIGITS) {
        return fabs(value) == 1;
    }
    const decimal number = to_decimal(writer, value, writer->digits);
    return number.power == 0 && strcmp(number.digits, "1") == 0;
}
