unit_tests = {'seeds': files('parser.c', 'test_seeds.c')}

# See docs/equations.md for how to run it.
if cc.get_id() == 'clang'
  executable(
    'fuzz_parser',
    'parser.c',
    c_args: library_args + ['-fsanitize=fuzzer-no-link'],
    link_args: '-fsanitize=fuzzer',
    link_with: internals,
    include_directories: [public_includes, private_includes],
    dependencies: library_dependencies,
    build_by_default: false,
  )
endif
