// What a function may be called in each language.
#include "function/format/languages.h"

#include <string.h>

// Fortran's limit, and the number of characters that C promises to tell apart.
enum { LONGEST_NAME = 63, LONGEST_LATEX_NAME = 255 };
// A longer variable could overrun a line of Fortran.
enum { LONGEST_VARIABLE = 8 };

// Lists of words, each with a space on both sides.
static const char printed_words[] = " total poly_c poly_s ";

static const char c_words[] =
    " alignas alignof asm auto bool break case char const constexpr continue default do double else"
    " enum extern false float for goto if inline int long main nullptr register restrict return"
    " short signed sizeof static static_assert struct switch thread_local true typedef typeof union"
    " unsigned void volatile while abs exit free index printf NAN INFINITY HUGE_VAL M_PI M_E"
    " double_t float_t math_errhandling signgam fpclassify isfinite isgreater isgreaterequal isless"
    " islessequal islessgreater isnormal isunordered ";

// Each of these also has forms that end in f and l.
static const char c_math_words[] =
    " acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh drem erf erfc exp exp10"
    " exp2 expm1 fabs fdim finite floor fma fmax fmin fmod frexp gamma hypot ilogb isinf isnan j0 "
    "j1"
    " jn ldexp lgamma llrint llround log log10 log1p log2 logb lrint lround modf nan nearbyint"
    " nextafter nexttoward pow remainder remquo rint round scalb scalbln scalbn signbit significand"
    " sin sincos sinh sqrt tan tanh tgamma trunc y0 y1 yn ";

// The intrinsic functions of Fortran 2008, which compilers warn against hiding.
static const char fortran_words[] =
    " abs achar acos acosh adjustl adjustr aimag aint all allocated alog alog10 amax0 amax1 amin0"
    " amin1 amod anint any asin asinh associated atan atan2 atanh bessel_j0 bessel_j1 bessel_jn"
    " bessel_y0 bessel_y1 bessel_yn bge bgt bit_size ble blt btest cabs ccos ceiling cexp char clog"
    " cmplx command_argument_count conjg cos cosh count cshift csin csqrt dabs dacos dasin datan"
    " datan2 dble dcos dcosh ddim dexp digits dim dint dlog dlog10 dmax1 dmin1 dmod dnint"
    " dot_product dprod dshiftl dshiftr dsign dsin dsinh dsqrt dtan dtanh eoshift epsilon erf erfc"
    " erfc_scaled exp exponent extends_type_of findloc float floor fraction gamma huge hypot iabs"
    " iachar iall iand iany ibclr ibits ibset ichar idim idint idnint ieee_arithmetic"
    " ieee_quiet_nan ieee_value ieor ifix image_index index int ior iparity is_contiguous"
    " is_iostat_end is_iostat_eor ishft ishftc isign kind lbound lcobound leadz len len_trim lge "
    "lgt"
    " lle llt log log10 log_gamma logical maskl maskr matmul max max0 max1 maxexponent maxloc "
    "maxval"
    " merge merge_bits min min0 min1 minexponent minloc minval mod modulo nearest new_line nint"
    " norm2 not null num_images pack parity popcnt poppar precision present product radix range "
    "real"
    " repeat reshape rrspacing same_type_as scale scan selected_char_kind selected_int_kind"
    " selected_real_kind set_exponent shape shifta shiftl shiftr sign sin sinh size sngl spacing"
    " spread sqrt storage_size sum tan tanh this_image tiny trailz transfer transpose trim ubound"
    " ucobound unpack verify ";

static const char python_words[] =
    " False None True and as assert async await break class continue def del elif else except"
    " finally for from global if import in is lambda nonlocal not np or pass raise return try while"
    " with yield ";

// Those that the definition uses, and the built-in symbols that a physicist is likely to pick.
static const char mathematica_words[] =
    " Abs Beta C Cos D DiracDelta E Erf Exp False Function Gamma Green I Im Indeterminate Infinity "
    "K"
    " Left Log N O Pi Piecewise Re Residue Right Sign Sin Solve Sum Tan Tanh True Zeta ";

typedef struct {
    const char *language;
    const char *reserved;
    bool underscores;
    bool ignores_case;
} naming;

static const naming namings[] = {
    [BLUES_LANGUAGE_C] = {"C", c_words, true, false},
    [BLUES_LANGUAGE_FORTRAN] = {"Fortran", fortran_words, true, true},
    [BLUES_LANGUAGE_PYTHON] = {"Python", python_words, true, false},
    [BLUES_LANGUAGE_MATHEMATICA] = {"Mathematica", mathematica_words, false, false},
};

// ctype.h would follow the locale.
static bool is_upper(char c) {
    return c >= 'A' && c <= 'Z';
}

static int lower_case(char c) {
    return is_upper(c) ? c - 'A' + 'a' : c;
}

static bool is_letter(char c) {
    return is_upper(c) || (c >= 'a' && c <= 'z');
}

static bool is_identifier(const char *name, bool underscores) {
    for (const char *c = name; *c != '\0'; c++) {
        if (!is_letter(*c) && !(*c >= '0' && *c <= '9') && !(underscores && *c == '_')) {
            return false;
        }
    }
    return is_letter(name[0]) && strlen(name) <= LONGEST_NAME;
}

static bool is_listed(const char *words, const char *name, size_t length, bool ignore_case) {
    char word[LONGEST_NAME + 3] = " ";
    for (size_t i = 0; i < length; i++) {
        word[i + 1] = (char)(ignore_case ? lower_case(name[i]) : name[i]);
    }
    word[length + 1] = ' ';
    return strstr(words, word) != NULL;
}

static bool is_in_math_h(const char *name, size_t length) {
    const bool suffixed = name[length - 1] == 'f' || name[length - 1] == 'l';
    return is_listed(c_math_words, name, length, false) ||
           (suffixed && is_listed(c_math_words, name, length - 1, false));
}

// Whether `name` can stand before "(z)" in a display without ending or unbalancing it.
static bool is_latex_symbol(const char *name) {
    const size_t length = strlen(name);
    if (length == 0 || length > LONGEST_LATEX_NAME || strpbrk(name, "%$&#") != NULL ||
        strstr(name, "\\\\") != NULL || strchr("\\_^ ", name[length - 1]) != NULL) {
        return false;
    }
    int depth = 0;
    for (size_t i = 0; i < length && depth >= 0; i++) {
        if ((unsigned char)name[i] < ' ') {
            return false;
        }
        if (i == 0 || name[i - 1] != '\\') {
            depth += (name[i] == '{') - (name[i] == '}');
        }
    }
    return depth == 0;
}

bool bl_names_clash(const char *a, const char *b) {
    for (; *a != '\0' && lower_case(*a) == lower_case(*b); a++) {
        b++;
    }
    return *a == *b;
}

bool bl_is_reserved(blues_language_t language, const char *name, bool for_function) {
    const naming *rules = &namings[language];
    const size_t length = strlen(name);
    if (language == BLUES_LANGUAGE_C && for_function && is_in_math_h(name, length)) {
        return true;
    }
    // Fortran has no keywords, and K is the one symbol of Mathematica's that has no value.
    const bool may_hide = language == BLUES_LANGUAGE_FORTRAN ||
                          (language == BLUES_LANGUAGE_MATHEMATICA && strcmp(name, "K") == 0);
    return (for_function || !may_hide) &&
           is_listed(rules->reserved, name, length, rules->ignores_case);
}

static bool is_taken(blues_language_t language, const char *name) {
    return is_listed(printed_words, name, strlen(name), namings[language].ignores_case) ||
           bl_is_reserved(language, name, true);
}

static bool is_same(blues_language_t language, const char *a, const char *b) {
    return namings[language].ignores_case ? bl_names_clash(a, b) : strcmp(a, b) == 0;
}

bool bl_can_name_variable(blues_language_t language, const char *variable, const char *name) {
    if (language == BLUES_LANGUAGE_LATEX) {
        return is_latex_symbol(variable);
    }
    const size_t length = strlen(variable);
    return length <= LONGEST_VARIABLE && is_identifier(variable, namings[language].underscores) &&
           !is_taken(language, variable) && !is_same(language, variable, name) &&
           !is_listed(" inside values ", variable, length, false);
}

blues_status_t bl_require_name(blues_language_t language, const char *name, const char *variable) {
    if (language == BLUES_LANGUAGE_LATEX) {
        return is_latex_symbol(name)
                   ? BLUES_OK
                   : BL_FAIL(BLUES_ERROR_ARGUMENT,
                             "the name '%.80s' is not a LaTeX symbol; use one such as U_{0} or "
                             "\\psi, on one line, with balanced braces and none of %% $ & #",
                             name);
    }
    const naming *rules = &namings[language];
    if (!is_identifier(name, rules->underscores)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the name '%.80s' is not valid in %s; use a letter, then up to %d letters%s",
                       name, rules->language, LONGEST_NAME - 1,
                       rules->underscores ? ", digits or underscores" : " or digits");
    }
    if (is_taken(language, name) || is_same(language, name, variable)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the name '%s' is taken in %s or in the printed code; choose another, such "
                       "as u0 or psi",
                       name, rules->language);
    }
    return BLUES_OK;
}
