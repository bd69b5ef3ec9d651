# libblues-formula. FLINT aborts when memory runs out and may bring in code under the GPL, so it
# stays out of libblues. Debian 12 gives it no pkg-config file.
flint_probe = '''
#include <flint/fmpq_mpoly_factor.h>
int main(void) { return fmpq_mpoly_factor(0, 0, 0) + fmpq_mpoly_resultant(0, 0, 0, 0, 0); }
'''
flint = []
if get_option('formula').allowed()
  flint = [dependency('flint', required: false, method: 'pkg-config')]
  if not flint[0].found()
    flint = [cc.find_library('flint', required: false), cc.find_library('gmp', required: false)]
  endif
endif
have_formula = get_option('formula').require(
  flint.length() > 0 and cc.links(flint_probe, dependencies: flint, name: 'FLINT 2.9 or later'),
  error_message: 'FLINT 2.9 or later was not found. Install it (Debian: libflint-dev).',
).allowed()
if not have_formula
  subdir_done()
endif

# Tests link this archive, to fail allocations.
formula_internals = static_library(
  'blues-formula-internals',
  files(
    'exact/arena.c',
    'exact/constants.c',
    'exact/exact.c',
    'exact/factors.c',
    'exact/keys.c',
    'exact/matrix.c',
    'exact/ring.c',
    'exact/roots.c',
    'exact/signs.c',
    'expr/calculus.c',
    'expr/expr.c',
    'expr/particular.c',
    'expr/piecewise.c',
    'expr/substitute.c',
    'expr/waves.c',
    'formula.c',
    'method/apply.c',
    'method/derive.c',
    'method/join.c',
    'method/linear.c',
    'method/plain.c',
    'method/respond.c',
    'method/start.c',
    'method/step.c',
    'method/two_sided.c',
    'pose/elementary.c',
    'pose/eliminate.c',
    'pose/invariants.c',
    'pose/posed.c',
    'pose/read.c',
    'pose/state.c',
    'print/algebra.c',
    'print/c.c',
    'print/code.c',
    'print/fortran.c',
    'print/latex.c',
    'print/notes.c',
    'print/python.c',
    'print/tree.c',
    'print/typeset.c',
    'sheet/assumptions.c',
    'sheet/cancellation.c',
    'sheet/coefficients.c',
    'sheet/compose.c',
    'sheet/spell.c',
    'sheet/trees.c',
  ),
  # For MAP_ANONYMOUS.
  c_args: strict_warnings + library_args + '-D_DEFAULT_SOURCE',
  kwargs: part_options + {'dependencies': [math, flint]},
)

formula_script = meson.current_source_dir() / 'formula.map'
libformula = library(
  'blues-formula',
  link_whole: formula_internals,
  link_with: libblues,
  dependencies: [math, flint],
  link_args: ieee_args + '-O2' + (linker_takes_script ? ['-Wl,--version-script=' + formula_script] : []),
  link_depends: formula_script,
  link_language: 'c',
  version: meson.project_version(),
  soversion: '0',
  install: true,
  # So that it finds libblues beside it, whatever the prefix.
  install_rpath: '$ORIGIN',
)
if get_option('default_library') == 'both'
  installed_libraries += [libformula.get_shared_lib(), libformula.get_static_lib()]
else
  installed_libraries += libformula
endif
