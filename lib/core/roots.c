// A repeated root is a root of the derivative too, so the derivatives are solved first. Other roots
// are polished and divided out one at a time, which keeps the product of the factors accurate even
// where the roots crowd together.
#include "core/roots.h"

#include "core/characteristic.h"
#include "core/error.h"

#include <float.h>

// Newton's method can cycle among crowded roots, so now and then it takes a step aside.
enum { MAX_NEWTON_STEPS = 400, STEPS_PER_SWERVE = 16 };

// Relative changes of the coefficients that count as rounding.
static const double double_rounding = 2 * DBL_EPSILON;
static const double dd_rounding = 8 * DBL_EPSILON * DBL_EPSILON;
// Rounding cannot give an undamped mode more damping than this.
static const double max_spurious_damping = 1e-8;

// A complex pair is listed once.
typedef struct {
    int count;
    bl_cdd items[BL_MAX_DEGREE];
} root_list;

static void take_root(bl_characteristic *p, bl_cdd root, root_list *roots) {
    roots->items[roots->count++] = root.im.hi < 0 ? bl_cdd_conj(root) : root;
    bl_char_deflate(p, root);
    if (!bl_cdd_is_real(root)) {
        bl_char_deflate(p, bl_cdd_conj(root));
    }
    for (int j = 0; j <= p->degree; j++) {
        p->c[j] = bl_cdd_of(p->c[j].re);
    }
}

static void solve_quadratic(const bl_characteristic *p, double rounding, root_list *roots) {
    const bl_dd mean = bl_dd_div(p->c[1].re, bl_dd_scale(p->c[2].re, -2));
    const bl_dd product = bl_dd_div(p->c[0].re, p->c[2].re);
    const bl_dd discriminant = bl_dd_sub(bl_dd_mul(mean, mean), product);
    if (fabs(discriminant.hi) <= 4 * rounding * fabs(product.hi)) {
        roots->items[roots->count++] = bl_cdd_of(mean);
        roots->items[roots->count++] = bl_cdd_of(mean);
    } else if (discriminant.hi < 0) {
        roots->items[roots->count++] = (bl_cdd){mean, bl_dd_sqrt(bl_dd_neg(discriminant))};
    } else {
        const bl_dd spread = bl_dd_sqrt(discriminant);
        const bl_dd larger = mean.hi < 0 ? bl_dd_sub(mean, spread) : bl_dd_add(mean, spread);
        roots->items[roots->count++] = bl_cdd_of(larger);
        roots->items[roots->count++] =
            bl_cdd_of(mean.hi == 0 ? bl_dd_neg(larger) : bl_dd_div(product, larger));
    }
}

static bool take_simple_root(bl_characteristic *p, root_list *roots) {
    bl_cdd x;
    if (!bl_char_estimate_root(p, &x)) {
        return false;
    }
    const bl_characteristic slope = bl_char_slope(p);
    for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
        const bool converged = bl_char_vanishes(p, x, dd_rounding);
        if (converged && bl_char_vanishes(p, bl_cdd_of(x.re), 2 * dd_rounding)) {
            take_root(p, bl_cdd_of(x.re), roots);
            return true;
        }
        bl_cdd change = bl_cdd_div(bl_char_value(p, x), bl_char_value(&slope, x));
        if (step % STEPS_PER_SWERVE == STEPS_PER_SWERVE - 1 && !converged) {
            change = bl_cdd_mul(change, (bl_cdd){{0.5, 0}, {0.5, 0}});
        }
        x = bl_cdd_sub(x, change);
        if (converged && bl_char_vanishes(p, x, dd_rounding)) {
            take_root(p, x, roots);
            return true;
        }
    }
    return false;
}

// Where roots crowd about the real axis, a complex one can vanish without being repeated.
static bool has_pairs(bl_characteristic p, bl_cdd x, int repeats, double rounding) {
    for (int i = 0; i < 2 * repeats; i++, x = bl_cdd_conj(x)) {
        if (p.degree == 0 || !bl_char_vanishes(&p, x, rounding)) {
            return false;
        }
        bl_char_deflate(&p, x);
    }
    return true;
}

// Takes the most repeated root, if there is one among the roots of the derivative.
static bool take_repeated_root(bl_characteristic *p, const root_list *critical, double rounding,
                               root_list *roots) {
    int best = 0;
    int most = 0;
    for (int i = 0; i < critical->count; i++) {
        const bl_cdd x = critical->items[i];
        int repeats = 1;
        for (int j = 0; j < critical->count; j++) {
            repeats += bl_cdd_modulus(bl_cdd_sub(x, critical->items[j])) == 0;
        }
        if (repeats > most &&
            (bl_cdd_is_real(x) ? repeats <= p->degree && bl_char_vanishes(p, x, rounding)
                               : has_pairs(*p, x, repeats, rounding))) {
            best = i;
            most = repeats;
        }
    }
    for (int i = 0; i < most; i++) {
        take_root(p, critical->items[best], roots);
    }
    return most > 0;
}

// Whether a quartic is the square of a quadratic, as it is if a complex pair is repeated.
static bool is_square(const bl_characteristic *p, double rounding, bl_characteristic *root) {
    bl_dd c[BL_MAX_ORDER];
    for (int j = 0; j < BL_MAX_ORDER; j++) {
        c[j] = bl_dd_div(p->c[j].re, p->c[BL_MAX_ORDER].re);
    }
    const bl_dd a = bl_dd_scale(c[3], 0.5);
    const bl_dd b = bl_dd_scale(bl_dd_sub(c[2], bl_dd_mul(a, a)), 0.5);
    *root = (bl_characteristic){2, {bl_cdd_of(b), bl_cdd_of(a), bl_cdd_of(bl_dd_of(1))}};
    const bl_dd linear = bl_dd_sub(c[1], bl_dd_mul(c[3], b));
    const bl_dd constant = bl_dd_sub(c[0], bl_dd_mul(b, b));
    return fabs(linear.hi) <= 8 * rounding * fabs(c[1].hi) &&
           fabs(constant.hi) <= 8 * rounding * fabs(c[0].hi);
}

// On entry `roots` holds those of the derivative, if the degree is above 2.
static bool solve(bl_characteristic p, double rounding, root_list *roots) {
    const root_list critical = *roots;
    roots->count = 0;
    bl_characteristic half;
    if (p.degree == BL_MAX_ORDER && is_square(&p, rounding, &half)) {
        solve_quadratic(&half, rounding, roots);
        solve_quadratic(&half, rounding, roots);
        return true;
    }
    for (bool found = true; found && p.degree > 2;) {
        found = take_repeated_root(&p, &critical, rounding, roots);
    }
    while (p.degree > 2) {
        if (p.c[0].re.hi == 0) {
            take_root(&p, p.c[0], roots);
        } else if (!take_simple_root(&p, roots)) {
            return false;
        }
    }
    if (p.degree == 2) {
        solve_quadratic(&p, rounding, roots);
    } else if (p.degree == 1) {
        roots->items[roots->count++] = bl_cdd_of(bl_dd_neg(bl_dd_div(p.c[0].re, p.c[1].re)));
    }
    return true;
}

// On the imaginary axis the even and the odd powers must each vanish.
static bool is_undamped(const bl_characteristic *p, bl_cdd root, double rounding) {
    if (!(fabs(root.re.hi) < max_spurious_damping * root.im.hi)) {
        return false;
    }
    bl_characteristic parts[2] = {{.degree = p->degree}, {.degree = p->degree}};
    for (int j = 0; j <= p->degree; j++) {
        parts[j % 2].c[j] = p->c[j];
    }
    const bl_cdd x = {bl_dd_of(0), root.im};
    return bl_char_vanishes(&parts[0], x, 4 * rounding) &&
           bl_char_vanishes(&parts[1], x, 4 * rounding);
}

static bool solve_with_derivatives(const bl_characteristic *p, double rounding, root_list *roots) {
    bl_characteristic chain[BL_MAX_DEGREE];
    chain[0] = *p;
    int last = 0;
    for (; chain[last].degree > 2; last++) {
        chain[last + 1] = bl_char_slope(&chain[last]);
    }
    for (; last >= 0; last--) {
        if (!solve(chain[last], rounding, roots)) {
            return false;
        }
    }
    for (int i = 0; i < roots->count; i++) {
        if (is_undamped(p, roots->items[i], rounding)) {
            roots->items[i].re = bl_dd_of(0);
        }
    }
    return true;
}

static void sort_by_real_part(root_list *roots) {
    for (int i = 1; i < roots->count; i++) {
        const bl_cdd x = roots->items[i];
        int j = i;
        for (; j > 0 && bl_dd_sub(x.re, roots->items[j - 1].re).hi < 0; j--) {
            roots->items[j] = roots->items[j - 1];
        }
        roots->items[j] = x;
    }
}

static blues_status_t out_of_range(int order, const bl_dd *coefficients) {
    return BL_FAIL(BLUES_ERROR_NOT_FINITE,
                   "the rates of a linear operator with coefficients from %g (of u) to %g (of "
                   "derivative %d) are out of the range of doubles; rescale z or the equation",
                   coefficients[0].hi, coefficients[order].hi, order);
}

static blues_status_t find_roots(int order, const bl_dd *coefficients, double rounding,
                                 bl_cdd *roots) {
    for (int j = 0; j <= order; j++) {
        if (!isfinite(coefficients[j].hi) || coefficients[order].hi == 0) {
            return out_of_range(order, coefficients);
        }
    }
    int zeros = 0;
    while (coefficients[zeros].hi == 0) {
        zeros++;
    }
    // Scaled exactly, so that the roots' geometric mean and the leading coefficient are near 1.
    bl_characteristic p = {.degree = order - zeros};
    const int top = ilogb(coefficients[order].hi);
    const int unit = p.degree == 0 ? 0 : (ilogb(coefficients[zeros].hi) - top) / p.degree;
    for (int j = 0; j <= p.degree; j++) {
        p.c[j].re = bl_dd_ldexp(coefficients[zeros + j], (j - p.degree) * unit - top);
    }
    root_list found = {0};
    if (!solve_with_derivatives(&p, rounding, &found)) {
        return out_of_range(order, coefficients);
    }
    found.count += zeros;
    for (int i = found.count - zeros; i < found.count; i++) {
        found.items[i] = bl_cdd_of(bl_dd_of(0));
    }
    sort_by_real_part(&found);
    for (int i = 0; i < found.count; i++) {
        const bl_cdd root = {bl_dd_ldexp(found.items[i].re, unit),
                             bl_dd_ldexp(found.items[i].im, unit)};
        if (!isfinite(root.re.hi) || !isfinite(root.im.hi)) {
            return out_of_range(order, coefficients);
        }
        *roots++ = root;
        if (!bl_cdd_is_real(found.items[i])) {
            *roots++ = bl_cdd_conj(root);
        }
    }
    return BLUES_OK;
}

blues_status_t bl_roots(int order, const bl_dd *coefficients, bl_cdd *roots) {
    // Coefficients that are plain doubles have probably been rounded to them.
    double rounding = double_rounding;
    for (int j = 0; j <= order; j++) {
        rounding = coefficients[j].lo != 0 ? dd_rounding : rounding;
    }
    return find_roots(order, coefficients, rounding, roots);
}

blues_status_t bl_roots_of_rounded(int order, const bl_dd *coefficients, bl_cdd *roots) {
    return find_roots(order, coefficients, double_rounding, roots);
}
