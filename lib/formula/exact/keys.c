// Numbering rates and exponents, so that terms can be sorted and merged without any algebra.
#include "formula/exact/exact.h"

#include <math.h>

enum { REMEMBERED_SUMS = 4093 };

// Only keys this close at the model's values are compared exactly.
static const long double CLOSE = 1e-7L;

typedef struct {
    bl_exact exact;
    bl_estimate_at_values at;
    // 0 until it is needed.
    int negative;
} key_entry;

struct bl_keys {
    key_entry *items;
    int count;
    struct {
        int a, b, sum;
    } sums[REMEMBERED_SUMS];
};

int bl_key(bl_ring *r, bl_exact a) {
    if (bl_exact_is_zero(a)) {
        return 0;
    }
    if (r->keys == NULL) {
        r->keys = bl_take(r->arena, 1, sizeof *r->keys);
        BL_APPEND(r->arena, *r->keys, {.exact = r->zero});
    }
    const bl_estimate_at_values at = bl_exact_estimate(r, a);
    bl_spend(r->arena, r->keys->count / 8.0);
    for (int key = 1; key < r->keys->count; key++) {
        const key_entry *known = &r->keys->items[key];
        const bool is_far = fabsl(known->at.value - at.value) > CLOSE * (known->at.size + at.size);
        if (!is_far && bl_exact_equal(r, known->exact, a)) {
            return key;
        }
    }
    bl_require_defined(r, a);
    BL_APPEND(r->arena, *r->keys, {a, at, 0});
    return r->keys->count - 1;
}

bl_exact bl_key_exact(const bl_ring *r, int key) {
    return key == 0 ? r->zero : r->keys->items[key].exact;
}

long double bl_key_value(const bl_ring *r, int key) {
    return key == 0 ? 0 : r->keys->items[key].at.value;
}

int bl_key_add(bl_ring *r, int a, int b) {
    if (a == 0 || b == 0) {
        return a + b;
    }
    const int low = a < b ? a : b;
    const int high = a + b - low;
    __typeof__(*r->keys->sums) *slot = &r->keys->sums[(low * 131L + high) % REMEMBERED_SUMS];
    if (slot->a != low || slot->b != high) {
        slot->sum = bl_key(r, bl_exact_add(r, bl_key_exact(r, a), bl_key_exact(r, b)));
        slot->a = low;
        slot->b = high;
    }
    return slot->sum;
}

int bl_key_neg(bl_ring *r, int key) {
    if (key != 0 && r->keys->items[key].negative == 0) {
        const int negative = bl_key(r, bl_exact_neg(r, bl_key_exact(r, key)));
        r->keys->items[key].negative = negative;
        r->keys->items[negative].negative = key;
    }
    return key == 0 ? 0 : r->keys->items[key].negative;
}

bool bl_key_is_negative(bl_ring *r, int key) {
    const int negative = bl_key_neg(r, key);
    const long double gap = bl_key_value(r, key) - bl_key_value(r, negative);
    return gap < 0 || (gap == 0 && key > negative);
}
