#include "heap.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#if defined(__GLIBC__) && !defined(SANITISED)

#include <malloc.h>

// These replace the allocator for the shared library too, and pass each call on to glibc's own.
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): glibc chose the names.
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *memory);
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static _Thread_local bool counting;
static double held;
static double peak;

static void *counted(void *memory, double sign) {
    if (counting) {
        held += sign * (double)malloc_usable_size(memory);
        peak = fmax(peak, held);
    }
    return memory;
}

void *malloc(size_t size) {
    return counted(__libc_malloc(size), 1);
}

void *calloc(size_t nmemb, size_t size) {
    return counted(__libc_calloc(nmemb, size), 1);
}

void *realloc(void *ptr, size_t size) {
    return counted(__libc_realloc(counted(ptr, -1), size), 1);
}

void *aligned_alloc(size_t alignment, size_t size) {
    return counted(__libc_memalign(alignment, size), 1);
}

void free(void *ptr) {
    __libc_free(counted(ptr, -1));
}

void heap_trim(void) {
    (void)malloc_trim(0);
}

void heap_start(void) {
    held = peak = 0;
    counting = true;
}

double heap_stop(void) {
    counting = false;
    return peak;
}

#else

void heap_trim(void) {
}

void heap_start(void) {
}

double heap_stop(void) {
    return NAN;
}

#endif
