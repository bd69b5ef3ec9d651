unit_tests = {'seeds': files('parser.c', 'test_seeds.c'), 'model_seeds': files('model.c', 'test_seeds.c')}

# See docs/equations.md for how to run them.
foreach target : cc.get_id() == 'clang' ? ['parser', 'model'] : []
  executable(
    'fuzz_' + target,
    target + '.c',
    c_args: library_args + ['-fsanitize=fuzzer-no-link'],
    link_args: '-fsanitize=fuzzer',
    link_with: internals,
    include_directories: [public_includes, private_includes],
    dependencies: library_dependencies,
    build_by_default: false,
  )
endforeach
if have_command and cc.get_id() == 'clang'
  executable(
    'fuzz_data',
    'data.c',
    reader_sources,
    c_args: command_args + ['-fsanitize=fuzzer-no-link'],
    link_args: '-fsanitize=fuzzer',
    include_directories: command_includes,
    dependencies: [blues_dep, iconv],
    build_by_default: false,
  )
endif
