#include "function/format/spelling.h"

#include <stdbool.h>
#include <string.h>

// Those that LaTeX has a command for.
static const struct {
    const char *letter;
    const char *word;
} letters[] = {
    {"α", "alpha"},  {"β", "beta"},    {"γ", "gamma"},   {"δ", "delta"},   {"ε", "epsilon"},
    {"ζ", "zeta"},   {"η", "eta"},     {"θ", "theta"},   {"ι", "iota"},    {"κ", "kappa"},
    {"λ", "lambda"}, {"μ", "mu"},      {"ν", "nu"},      {"ξ", "xi"},      {"π", "pi"},
    {"ρ", "rho"},    {"σ", "sigma"},   {"τ", "tau"},     {"υ", "upsilon"}, {"φ", "phi"},
    {"ϕ", "phi"},    {"ϵ", "epsilon"}, {"χ", "chi"},     {"ψ", "psi"},     {"ω", "omega"},
    {"Γ", "Gamma"},  {"Δ", "Delta"},   {"Θ", "Theta"},   {"Λ", "Lambda"},  {"Ξ", "Xi"},
    {"Π", "Pi"},     {"Σ", "Sigma"},   {"Υ", "Upsilon"}, {"Φ", "Phi"},     {"Ψ", "Psi"},
    {"Ω", "Omega"},  {"ℏ", "hbar"},    {"ℓ", "ell"},
};

enum { LETTER_COUNT = sizeof letters / sizeof *letters };

static void append(char *out, const char *text, size_t length) {
    const size_t used = strlen(out);
    length = length < BL_SPELLING_SIZE - used ? length : BL_SPELLING_SIZE - used - 1;
    memcpy(out + used, text, length);
    out[used + length] = '\0';
}

static void append_all(char *out, const char *text) {
    append(out, text, strlen(text));
}

static void transliterate(const char *name, char *out) {
    out[0] = '\0';
    while (*name != '\0') {
        size_t k = 0;
        while (k < LETTER_COUNT &&
               strncmp(name, letters[k].letter, strlen(letters[k].letter)) != 0) {
            k++;
        }
        if (k < LETTER_COUNT) {
            append_all(out, letters[k].word);
            name += strlen(letters[k].letter);
        } else if (strncmp(name, "₀", 2) == 0 && name[2] != '\0') {
            // The subscript digits differ only in their last byte.
            const char digit = (char)('0' + (name[2] & 0xF));
            append(out, &digit, 1);
            name += 3;
        } else {
            append(out, name++, 1);
        }
    }
}

static void append_symbol(char *out, const char *word, size_t length) {
    bool is_command = false;
    for (size_t k = 0; k < LETTER_COUNT; k++) {
        is_command |=
            strlen(letters[k].word) == length && strncmp(word, letters[k].word, length) == 0;
    }
    const bool is_word = !is_command && length > 1 && strspn(word, "0123456789") < length;
    append_all(out, is_command ? "\\" : is_word ? "\\mathit{" : "");
    for (size_t i = 0; i < length; i++) {
        append_all(out, word[i] == '_' ? "\\" : "");
        append(out, word + i, 1);
    }
    append_all(out, is_word ? "}" : "");
}

const char *bl_spell(blues_language_t language, const char *name, char out[BL_SPELLING_SIZE]) {
    transliterate(name, out);
    if (language != BLUES_LANGUAGE_LATEX) {
        return out;
    }
    char plain[BL_SPELLING_SIZE];
    memcpy(plain, out, strlen(out) + 1);
    out[0] = '\0';
    const size_t stem = strcspn(plain, "_0123456789");
    const char *subscript = plain + stem + (plain[stem] == '_');
    append_symbol(out, plain, stem);
    if (*subscript != '\0') {
        append_all(out, "_{");
        append_symbol(out, subscript, strlen(subscript));
        append_all(out, "}");
    }
    return out;
}
