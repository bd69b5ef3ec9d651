sources += files('domain.c', 'equations.c', 'pick.c', 'problem.c', 'tail.c')
