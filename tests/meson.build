test_includes = include_directories('.')
support_args = library_args + ['-DREFERENCE_DIR="@0@"'.format(meson.current_source_dir() / 'reference')]
wrap_allocator = ['-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free']
test_support = declare_dependency(
  link_with: [
    static_library(
      'test-support',
      files('support/allocation.c', 'support/harness.c', 'support/intervals.c', 'support/reference.c'),
      judge_sources,
      c_args: support_args,
      include_directories: [public_includes, test_includes],
      dependencies: check,
    ),
    internals,
  ],
  include_directories: [public_includes, private_includes, test_includes],
  compile_args: support_args,
  link_args: wrap_allocator,
  dependencies: [check] + library_dependencies,
)

# See support/harness.c.
add_test_setup('traps', env: {'BLUES_TEST_TRAPS': '1'}, exclude_suites: ['code', 'examples', 'host', 'paper', 'python', 'release'])

# Each folder lists its Check programs in `unit_tests`, as name: sources.
foreach folder : [
  'core',
  'function',
  'evaluate',
  'format',
  'source',
  'operator',
  'fuzz',
  'kernel',
  'problem',
  'solver',
  'method',
  'host',
  'formula',
  'model',
  'command',
]
  unit_tests = {}
  subdir(folder)
  foreach name, test_sources : unit_tests
    program = executable('test_@0@_@1@'.format(folder, name), test_sources, dependencies: test_support)
    test(name, program, suite: name == 'random' ? [folder, name] : folder, timeout: 300)
  endforeach
endforeach
