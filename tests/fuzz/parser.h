// The entry point that libFuzzer calls.
#ifndef TESTS_FUZZ_PARSER_H
#define TESTS_FUZZ_PARSER_H

#include <stddef.h>
#include <stdint.h>

// The target's seeds, within this folder.
extern const char seed_folder[];

// Aborts if a promise of the interface is broken, and otherwise returns 0.
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
