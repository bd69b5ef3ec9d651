project(
  'blues',
  'c',
  version: '1.0.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'buildtype=debugoptimized', 'warning_level=2'],
)

cc = meson.get_compiler('c')
math = cc.find_library('m', required: false)
lapacke = dependency('lapacke')
sleef = dependency('sleef', required: get_option('sleef'))
public_includes = include_directories('include')

subdir('lib')

check = dependency('check', required: get_option('tests'))
if check.found()
  subdir('tests')
endif
