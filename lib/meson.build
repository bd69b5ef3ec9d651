private_includes = include_directories('.')
library_dependencies = [math, threads, lapacke, sleef]

# These follow, and so undo, any -ffast-math of a parent project or of CFLAGS. The linker needs them
# too, or it adds code that makes the whole process flush to zero.
ieee_args = ['-fno-fast-math']
if cc.get_id() == 'gcc' # To Clang, the first of these also means slow, strict exceptions.
  ieee_args += ['-fno-unsafe-math-optimizations', '-fno-cx-limited-range']
endif

# Double-double arithmetic needs each product rounded where it is written.
library_args = ieee_args + [
  '-D_POSIX_C_SOURCE=200809L',
  '-DBL_VERSION="@0@"'.format(meson.project_version()),
  '-ffp-contract=off',
  '-fno-math-errno',
]
# GCC's pairing of scalars and its `rep stos` both stall on small structures: 3% of a small solve.
if cc.get_id() == 'gcc'
  library_args += cc.get_supported_arguments('-fno-tree-slp-vectorize', '-mstringop-strategy=libcall')
endif
if sleef.found()
  library_args += '-DBL_HAVE_SLEEF'
endif

# `./dev lint` makes these errors.
strict_warnings = cc.get_supported_arguments(
  '-Wshadow',
  '-Wconversion',
  '-Wcast-qual',
  '-Wstrict-prototypes',
  '-Wmissing-prototypes',
  '-Wvla',
  '-Wundef',
  '-DBLUES_WARN_UNUSED_STATUS',
)

# On Windows, GCC warns wrongly of formats and of its own isfinite, and does not align the
# stack for wide vectors.
is_windows_gcc = host_machine.system() == 'windows' and cc.get_id() == 'gcc'
if is_windows_gcc
  library_args += ['-Wno-format', '-Wno-float-conversion']
endif

instruction_sets = {'baseline': []}
if host_machine.cpu_family() == 'x86_64' and not is_windows_gcc
  foreach name, flags : {'avx2': ['-mavx2', '-mfma'], 'avx512': ['-mavx512f', '-mfma']}
    if cc.has_multi_arguments(flags)
      instruction_sets += {name: flags}
      library_args += '-DBL_HAVE_' + name.to_upper()
    endif
  endforeach
endif

# Each folder adds to these, and uses only the folders listed before it.
# A vector source is built once per instruction set; see core/cpu.h.
sources = []
vector_sources = []
foreach folder : [
  'core',
  'function/terms',
  'function/series',
  'function',
  'function/builder',
  'function/algebra',
  'function/evaluate',
  'function/sample',
  'function/format',
  'source',
  'operator',
  'kernel',
  'problem',
  'solver',
  'method/paper',
  'method/two_sided',
  'method/iteration',
  'model/text',
  'model/bind',
  'model/iterate',
  'model',
]
  subdir(folder)
endforeach

part_options = {
  'include_directories': [public_includes, private_includes],
  'dependencies': library_dependencies,
  'gnu_symbol_visibility': 'hidden',
  # Files share the names of their private functions, so they cannot be joined.
  'override_options': ['warning_level=3', 'unity=off'],
  'pic': true,
}
vector_args = ['-ffp-contract=fast', '-Wno-psabi']
# Clang unrolls short loops of known length unasked.
if cc.get_id() == 'gcc' and get_option('b_sanitize') == 'none'
  vector_args += '-fpeel-loops'
endif
vector_parts = []
foreach name, flags : vector_sources.length() > 0 ? instruction_sets : {}
  vector_parts += static_library(
    'blues-' + name,
    vector_sources,
    c_args: strict_warnings + library_args + flags + vector_args + ['-DBL_ISA_SUFFIX=' + name],
    kwargs: part_options,
  )
endforeach

# Tests link this archive, to reach the internals and to fail allocations.
internals = static_library(
  'blues-internals',
  sources,
  c_args: strict_warnings + library_args,
  link_whole: vector_parts,
  kwargs: part_options,
)

version_script = meson.current_source_dir() / 'blues.map'
versioned = '-Wl,--version-script=' + version_script
# The probe defines none of the script's symbols, which some linkers refuse unless told otherwise.
linker_takes_script = cc.has_multi_link_arguments(
  cc.get_supported_link_arguments('-Wl,--undefined-version') + versioned,
)

libblues = library(
  'blues',
  link_whole: internals,
  dependencies: library_dependencies,
  # Only a later -O undoes -Ofast.
  link_args: ieee_args + '-O2' + (linker_takes_script ? [versioned] : []),
  link_depends: version_script,
  link_language: 'c',
  version: meson.project_version(),
  # Every program linked since 1.0 asks for libblues.so.0, whatever the version.
  soversion: '0',
  install: true,
)

# All that `meson install` needs built. With both kinds, `libblues` stands for the shared one alone.
installed_libraries = [libblues]
if get_option('default_library') == 'both'
  installed_libraries = [libblues.get_shared_lib(), libblues.get_static_lib()]
endif

# The companion library uses every folder above.
subdir('formula')
alias_target('blues-library', installed_libraries)
