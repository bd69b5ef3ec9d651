// The user's names in each language. A name changes only where the language could not take it: a
// Greek letter is spelt out, and a keyword or a clash gains a suffix.
#include "formula/sheet/compose.h"

#include "function/format/languages.h"
#include "function/format/spelling.h"

#include <string.h>

// Leaves room for a suffix.
enum { LONGEST_STEM = BL_LONGEST_SPELLING - 7 };

// What printed code calls, so that no name of the user's may hide it.
static const char CALLED[] = "exp log sqrt sin cos tan asin acos atan sinh cosh tanh asinh acosh "
                             "atanh erf erfc ";
static const char *const ALSO_CALLED[BL_SPELLINGS] = {
    [BLUES_LANGUAGE_C] = "pow fabs isnan wide WIDE WIDE_TYPE ",
    [BLUES_LANGUAGE_FORTRAN] =
        "abs ieee_arithmetic ieee_value ieee_quiet_nan wide real dble selected_real_kind ",
    [BLUES_LANGUAGE_PYTHON] = "math sp decimal float Wide ",
    [BLUES_LANGUAGE_MATHEMATICA] = "Module Sqrt Sinh Cosh Erfc "};

static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

// Python takes these as they are. They are 0xCE91 to 0xCF89 in UTF-8.
static bool is_latin_or_greek(const char *name) {
    for (const unsigned char *c = (const unsigned char *)name; *c != '\0'; c++) {
        if (*c >= 0xC0 && !(c[0] == 0xCE && c[1] >= 0x91) && !(c[0] == 0xCF && c[1] <= 0x89)) {
            return false;
        }
    }
    return true;
}

// A letter that has no name is given by its bytes.
static const char *in_ascii(bl_arena *arena, const char *name) {
    char spelt[BL_SPELLING_SIZE];
    const char *ascii = is_letter(*bl_spell(BLUES_LANGUAGE_C, name, spelt)) ? "" : "p";
    for (const unsigned char *c = (const unsigned char *)spelt; *c != '\0'; c++) {
        ascii = *c < 0x80 ? bl_keep_text(arena, "%s%c", ascii, *c)
                          : bl_keep_text(arena, "%s%X", ascii, *c);
    }
    return bl_keep_text(arena, "%.*s", LONGEST_STEM, ascii);
}

static const char *in_latex(bl_arena *arena, const char *ascii) {
    char spelt[BL_SPELLING_SIZE];
    return bl_keep_text(arena, "%s", bl_spell(BLUES_LANGUAGE_LATEX, ascii, spelt));
}

static const char *changed(bl_arena *arena, const char *name, bool in_lower_case, char underscore) {
    char *copy = bl_keep(arena, 1, strlen(name) + 1);
    for (size_t i = 0; name[i] != '\0'; i++) {
        const bool is_lowered = in_lower_case && name[i] >= 'A' && name[i] <= 'Z';
        copy[i] = (char)(name[i] == '_' ? underscore : name[i] + is_lowered * ('a' - 'A'));
    }
    return copy;
}

static bool is_taken(bl_arena *arena, const bl_sheet *sheet, blues_language_t language, int symbol,
                     const char *name) {
    const bool is_blind = language == BLUES_LANGUAGE_FORTRAN;
    const char *folded = changed(arena, name, is_blind, '_');
    const bool is_function = symbol >= BL_SHEET_FUNCTIONS && symbol < sheet->first_parameter;
    const bool is_called =
        (language == BLUES_LANGUAGE_C || is_blind) && bl_is_among(folded, CALLED);
    if (is_called || bl_is_among(folded, ALSO_CALLED[language]) ||
        bl_is_reserved(language, name, is_function)) {
        return true;
    }
    for (int s = 0; s < sheet->first_definition; s++) {
        const char *other = sheet->symbols.items[s].spellings[language];
        if (other != NULL && (is_blind ? bl_names_clash(other, name) : strcmp(other, name) == 0)) {
            return true;
        }
    }
    return false;
}

// Unless `must`, the symbol is left alone if its own name will not do.
static void spell(bl_arena *arena, bl_sheet *sheet, blues_language_t language, int symbol,
                  bool must) {
    const char **spellings = sheet->symbols.items[symbol].spellings;
    const char *typed = spellings[BL_AS_TYPED];
    const char *name = in_ascii(arena, typed);
    name = language == BLUES_LANGUAGE_PYTHON && is_latin_or_greek(typed) ? typed : name;
    // Mathematica has no underscore.
    const char suffix = language == BLUES_LANGUAGE_MATHEMATICA ? '$' : '_';
    const char *stem = changed(arena, name, false, suffix);
    name = stem;
    for (int tries = 1; is_taken(arena, sheet, language, symbol, name); tries++) {
        if (!must) {
            return;
        }
        name = tries == 1 && suffix == '_' ? bl_keep_text(arena, "%s_", stem)
                                           : bl_keep_text(arena, "%s%c%d", stem, suffix, tries);
    }
    spellings[language] = name;
}

// A letter that, with or without digits after it, is none of the user's names.
static char free_letter(bl_arena *arena, const bl_sheet *sheet, const char *letters) {
    for (const char *letter = letters; *letter != '\0'; letter++) {
        bool is_free = true;
        for (int s = 0; s < sheet->first_definition; s++) {
            const char *name = in_ascii(arena, sheet->symbols.items[s].spellings[BL_AS_TYPED]);
            is_free =
                is_free && (*changed(arena, name, true, '_') != *letter || is_letter(name[1]));
        }
        if (is_free) {
            return *letter;
        }
    }
    return '\0';
}

// They were added as "a" for a coefficient and "r" for a root.
static void name_definitions(bl_arena *arena, bl_sheet *sheet) {
    const char letters[][2] = {{free_letter(arena, sheet, "abcghpm")},
                               {free_letter(arena, sheet, "rsqwv")}};
    const char *const stems[] = {*letters[0] ? letters[0] : "coefficient_",
                                 *letters[1] ? letters[1] : "root_"};
    int counts[2] = {0, 0};
    for (int s = sheet->first_definition; s < sheet->symbols.count; s++) {
        const char **spellings = sheet->symbols.items[s].spellings;
        const bool is_root = spellings[BL_AS_TYPED][0] == 'r';
        const char *name = bl_keep_text(arena, "%s%d", stems[is_root], ++counts[is_root]);
        for (int language = 0; language < BL_SPELLINGS; language++) {
            spellings[language] = name;
        }
        spellings[BLUES_LANGUAGE_LATEX] = in_latex(arena, name);
        spellings[BLUES_LANGUAGE_MATHEMATICA] = changed(arena, name, false, '$');
    }
}

void bl_spell_symbols(bl_arena *arena, bl_sheet *sheet) {
    name_definitions(arena, sheet);
    for (int s = 0; s < sheet->first_definition; s++) {
        const char **spellings = sheet->symbols.items[s].spellings;
        if (spellings[BLUES_LANGUAGE_LATEX] == NULL) {
            spellings[BLUES_LANGUAGE_LATEX] =
                in_latex(arena, in_ascii(arena, spellings[BL_AS_TYPED]));
        }
    }
    for (int i = 0; i < sheet->settlings.count; i++) {
        bl_settling *settling = &sheet->settlings.items[i];
        settling->typeset_name = in_latex(arena, in_ascii(arena, settling->name));
    }
    // Functions choose first, then parameters, then the variable and the printer's own names.
    for (int language = BLUES_LANGUAGE_LATEX + 1; language < BL_SPELLINGS; language++) {
        for (int i = 0; i < 2 * sheet->first_definition; i++) {
            const int s = (i + BL_SHEET_FUNCTIONS) % sheet->first_definition;
            if (sheet->symbols.items[s].spellings[language] == NULL) {
                spell(arena, sheet, (blues_language_t)language, s, i >= sheet->first_definition);
            }
        }
    }
}
