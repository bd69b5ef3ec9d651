// Text and data, in the forms that people save.
#include "read/samples.h"
#include "read/text.h"
#include "support/harness.h"

#include <stdlib.h>

typedef struct {
    const char *bytes;
    size_t size;
    const char *expected;
} sample;

#define BYTES(literal) literal, sizeof(literal) - 1

static const sample texts[] = {
    {BYTES("a\r\nb\rc\nd\fe\u2028f\xC2\x85"), "a\nb\nc\nd\ne\nf\n"},
    {BYTES("\uFEFF\uFEFFu\u200B²\n\x1A"), "u²\n"},
    {BYTES("\xFF\xFEu\0\xB2\0\r\0\n\0\x35\xD8\x62\xDC"), "u²\n𝑢"},
    {BYTES("\xFE\xFF\0u\x22\x12"), "u−"},
    {BYTES("u\0=\0\xBB\x03\n\0"), "u=λ\n"},
    {BYTES("\0u\0=\x03\xBB\0\n"), "u=λ\n"},
    {BYTES("\xFF\xFE\0\0u\0\0\0"), "u"},
    {BYTES("\0\0\0u\0\0\0="), "u="},
    {BYTES("u\x92 \x96 u\xB2 # \u2212 \x80"), "u’ – u² # − €"},
    {BYTES(""), ""},
};

START_TEST(every_encoding_gives_the_same_text) {
    decoded t;
    complaint c;
    ck_assert_int_eq(text_decode(texts[_i].bytes, texts[_i].size, NULL, &t, &c), BLUES_OK);
    ck_assert_str_eq(t.characters, texts[_i].expected);
    free(t.characters);
}
END_TEST

START_TEST(a_code_page_is_named_or_its_guess_is_reported) {
    decoded t;
    complaint c;
    ck_assert_int_eq(text_decode(BYTES("# \xE9\n\xEB = 1"), NULL, &t, &c), BLUES_OK);
    ck_assert_uint_eq(t.guessed_line, 2);
    free(t.characters);
    ck_assert_int_eq(text_decode(BYTES("\xEB = 1"), "windows-1253", &t, &c), BLUES_OK);
    ck_assert_str_eq(t.characters, "λ = 1");
    ck_assert_uint_eq(t.guessed_line, 0);
    free(t.characters);
    ck_assert_int_eq(text_decode(BYTES("u"), "klingon", &t, &c), BLUES_ERROR_ARGUMENT);
}
END_TEST

static blues_status_t read_bytes(const char *bytes, size_t size, char decimal, samples *out,
                                 complaint *c) {
    decoded t;
    *out = (samples){0};
    blues_status_t status = text_decode(bytes, size, NULL, &t, c);
    if (status == BLUES_OK) {
        status = samples_parse(t.characters, &(samples_hints){"x", "psi", decimal}, out, c);
    }
    free(t.characters);
    return status;
}

// Each holds the points (-0.5, 0.001) and (2, 1234.5).
static const char *const forms[] = {
    "-0.5,0.001\n2,1234.5",
    "-0.5, 0.001,\n2, 1234.5,\n",
    "-0.5\t0.001\n2 1234.5\n",
    "   -.5    1e-3\n\n   +2.    1.2345E+03   \n",
    "-0,5;0,001\n2;1234,5\n",
    "-0,5 0,001\n2 1234,5\n",
    "-0,5\t1,0E-03\n2\t1\u00A0234,5\n",
    "-0.5;0.001\n2;1'234.5\n",
    "sep=;\nWeg;Last\n-0,5;0,001\n;\n2;1.234,5\n",
    "\"x\",\"load, kN\"\n\"-0.5\",\"0.001\"\n\"\",\"\"\n\"2\",\"1,234.5\"\n",
    "\"-0,5\",\"0,001\"\n2,\"1234,5\"\n",
    "2024 test run\nRate,100\n\nx,y\nm,kN\n-0.5,0.001\n2,1234.5\n",
    "x,y\n-,-\n-0.5,0.001\n2,1234.5\n",
    "x,y,remark\n-0.5,0.001,checked\n2,1234.5,\n",
    "Run 3\n-0.5 0.001\n2 1234.5\n",
    "# a\n% b\n! c\n// d\n-0.5 0.001 # e\n#1 1\n2 1234.5 ! f\n",
    "2,1234.5\n-0.5,0.001\n",
    "psi,x\n0.001,-0.5\n1234.5,2\n",
    "psi,x\nN,m\n0.001,-0.5\n1234.5,2\n",
    "psi (N),x (m)\n0.001,-0.5\n1234.5,2\n",
    "psi [N m] x [m]\n0.001 -0.5\n1234.5 2\n",
    "\"psi / N\";\"x/m\"\n0.001;-0.5\n1234.5;2\n",
    "Psi,X\n0.001,-0.5\n1234.5,2\n",
    "# psi x\n0.001 -0.5\n1234.5 2\n",
    "% Columns: psi, x\n% by the gauge\n0.001 -0.5\n1234.5 2\n",
    "# psi against x\n# psi(x)\n# psi = x^2, x > 0\n-0.5 0.001\n2 1234.5\n",
    "# psi data\nx,load\n-0.5,0.001\n2,1234.5\n",
    "########\n### 1 ###\n#,x,y\n-0.5,0.001\n### 1 1\n#,9\n2,1234.5\n",
    "Date: 2024-01-05 12:30\n-0.5 0.001\n2 1234.5\n",
    "σ1,σ2\n-0.5,0.001\n2,1234.5\n",
    ",x,y\n,-0.5,0.001\n,2,1234.5\n",
    "  2\n -5.0D-1  1.0d-3\n  2.0Q0  0.12345+004\n",
    "\u22120.5\uFF0C1*^-3\n\uFF12\uFF0C1234.5\n",
    "| x | y |\n|---|---|\n| -0.5 | 0.001 |\n| 2 | 1234.5 |\n",
    "-0.5 0.001;\n2 1234.5;\n2 1234.5;\n",
};

START_TEST(every_form_gives_the_same_samples) {
    samples s;
    complaint c = {""};
    ck_assert_msg(read_bytes(forms[_i], strlen(forms[_i]), 0, &s, &c) == BLUES_OK, "%s", c.message);
    ck_assert_uint_eq(s.count, 2);
    ck_assert(s.positions[0] == -0.5 && s.values[0] == 0.001);
    ck_assert(s.positions[1] == 2 && s.values[1] == 1234.5);
    samples_free(&s);
}
END_TEST

static const struct {
    const char *text;
    char decimal;
    double value;
} marks[] = {
    {"1,1.234\n2,0", 0, 1.234},        {"1;1,234\n2;0", 0, 1.234},
    {"1\t1,234\n2\t0,5", 0, 1.234},    {"1;1.234\n2;0.5", 0, 1.234},
    {"1\t1,234\n2\t1,234.5", 0, 1234}, {"1;1.234\n2;1.000.000", 0, 1234},
    {"1\t1,234\n2\t0", '.', 1234},     {"1\t1,234\n2\t0", ',', 1.234},
};

START_TEST(the_rest_of_the_file_or_the_user_settles_a_mark) {
    samples s;
    complaint c = {""};
    const char *bytes = marks[_i].text;
    ck_assert_int_eq(read_bytes(bytes, strlen(bytes), marks[_i].decimal, &s, &c), BLUES_OK);
    ck_assert_double_eq(s.values[0], marks[_i].value);
    samples_free(&s);
}
END_TEST

static const sample refusals[] = {
    {BYTES(""), "no row of numbers"},
    {BYTES("x,y\n0,1\n"), "line 2, column 1: this is the only position"},
    {BYTES("1\t1,234\n2\t2,345\n"), "line 1, column 3: '1,234' is ambiguous"},
    {BYTES("1;1.234\n2;2\n"), "'1.234' is ambiguous"},
    {BYTES("0,5;1.234\n2;2\n"), "'1.234' is ambiguous"},
    {BYTES("0,5;1\n1.5;2\n"), "line 2, column 1: '1.5' does not fit the decimal comma"},
    {BYTES("0,5,1,5\n1,5,2,5\n"), "line 1, column 5: the row has 4 columns"},
    {BYTES("0,5;1\n1,5\n2,5;3\n"), "line 2, column 1: '1,5' is the only number"},
    {BYTES("0,1,\n1,,2\n"), "line 2, column 4: this number is in another column"},
    {BYTES("x,y,error\n0,1,0.1\n1,2,0.1\n"), "line 2, column 5: the row has 3 columns"},
    {BYTES("a long title\n0 1 E-3\n1 2 E-3\n"), "the row has 3 columns"},
    {BYTES("0\n1\n2\n"), "line 1, column 1: '0' is the only number"},
    {BYTES("x,y\n0,\n1,2\n2,3\n"), "line 2, column 1: '0' is the only number"},
    {BYTES("3\n1 2\n2 3\n"), "'3' is the only number"},
    {BYTES("0,NaN\n1,2\n2,3\n"), "line 1, column 3: 'NaN' is not a number"},
    {BYTES("0,no value\n1,2\n2,3\n"), "'no value' is not a number"},
    {BYTES("NaN,0\n1,2\n2,3\n"), "'NaN' is not a number"},
    {BYTES("O.5,0\n1,2\n2,3\n"), "'O.5' is not a number"},
    {BYTES("0,1\n#DIV/0!,2\n2,3\n"), "line 2, column 1: '#DIV/0!' is not a number"},
    {BYTES("0 1\n1 1.#INF\n"), "'1.#INF' is not a number"},
    {BYTES("0 m;1 N\n1 m;2 N\n"), "'0 m' is not a number"},
    {BYTES("0;1\n1;5 %\n"), "'5 %' is not a number"},
    {BYTES("0,1\n1,2\nTotal,3\n"), "line 3, column 1: 'Total' is not a number"},
    {BYTES("0 1\n1 1.0-2\n"), "'1.0-2' is not a number"},
    {BYTES("0 1\n1 1e999\n"), "'1e999' is too large"},
    {BYTES("0,1\n1,2\n1,3\n"), "line 3, column 1: the position 1 comes twice"},
    {BYTES("0,1\r\n2,2\r\n1,3\r\n"), "line 3, column 1: the position 1 is out of order"},
    {BYTES("y,x\n0,1\n2,2\n"), "the value comes before the position"},
    {BYTES("load,X (m)\nN,m\n0,1\n2,2\n"), "line 1, column 1: the header suggests"},
    {BYTES("psi_N,x_m\n0,1\n2,2\n"), "the value comes before the position"},
    {BYTES("# psi x\nx,psi\n0,1\n2,2\n"), "line 2, column 1: this line and one above"},
    {BYTES("0,1\n########,9\n2,3\n"), "line 2, column 1: '########' is not a number"},
    {BYTES("0\t1\n####\t9\n2\t3\n"), "line 2, column 1: '####' is not a number"},
    {BYTES("####;####\n1;2\n2;3\n"), "line 1, column 1: '####' is not a number"},
    {BYTES("0;1\n#ЗНАЧ!;2\n2;3\n"), "'#ЗНАЧ!' is not a number"},
    {BYTES("0;1\n#N/D;2\n2;3\n"), "'#N/D' is not a number"},
    {BYTES("$0,$1.5\n1,2\n2,3\n"), "line 1, column 1: '$0' is not a number"},
    {BYTES("x,y\n€0,-€1.5\n1,2\n2,3\n"), "line 2, column 1: '€0' is not a number"},
    {BYTES("=\"0\",=\"1.5\"\n1,2\n2,3\n"), "'=\"0\"' is not a number"},
    {BYTES("A,0,1.5\n1,2\n2,3\n"), "line 1, column 1: 'A' is not a number"},
    {BYTES("0,1\nµ\0002,2\n"), "line 2, column 2: the control character 0x00"},
    {BYTES("\xFF\xFE"
           "0\0\n\0"
           "1"),
     "line 2, column 1: the file is cut short"},
    {BYTES("PK\3\4"), "workbook"},
};

START_TEST(what_is_wrong_or_ambiguous_is_refused_with_its_place) {
    samples s;
    complaint c = {""};
    ck_assert_int_eq(read_bytes(refusals[_i].bytes, refusals[_i].size, 0, &s, &c),
                     BLUES_ERROR_SYNTAX);
    ck_assert_msg(strstr(c.message, refusals[_i].expected) != NULL, "%s", c.message);
    samples_free(&s);
}
END_TEST

static blues_status_t read_wide_file(void *file) {
    decoded t;
    samples s = {0};
    complaint c;
    (void)fseek(file, 0, SEEK_SET);
    blues_status_t status = text_read(file, NULL, &t, &c);
    if (status == BLUES_OK) {
        status = samples_parse(t.characters, &(samples_hints){"x", "psi", 0}, &s, &c);
    }
    if (status == BLUES_OK) {
        ASSERT_CLOSE(s.positions[s.count - 1], 9999, 0);
    }
    samples_free(&s);
    free(t.characters);
    return status;
}

START_TEST(a_long_file_survives_each_failed_allocation) {
    FILE *file = tmpfile();
    ck_assert_ptr_nonnull(file);
    for (int i = 0; i < 10000; i++) {
        char line[32];
        (void)snprintf(line, sizeof line, "%d,1\n", i);
        for (const char *at = line; *at != '\0'; at++) {
            (void)fprintf(file, "%c%c", *at, 0);
        }
    }
    fail_each_allocation(read_wide_file, file);
    ck_assert_int_eq(fclose(file), 0);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_encoding_gives_the_same_text, 0, COUNT(texts));
    tcase_add_test(tests, a_code_page_is_named_or_its_guess_is_reported);
    tcase_add_loop_test(tests, every_form_gives_the_same_samples, 0, COUNT(forms));
    tcase_add_loop_test(tests, the_rest_of_the_file_or_the_user_settles_a_mark, 0, COUNT(marks));
    tcase_add_loop_test(tests, what_is_wrong_or_ambiguous_is_refused_with_its_place, 0,
                        COUNT(refusals));
    tcase_add_test(tests, a_long_file_survives_each_failed_allocation);
}
