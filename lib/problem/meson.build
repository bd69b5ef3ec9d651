sources += files('domain.c', 'equations.c', 'pick.c', 'place.c', 'problem.c', 'scalar.c', 'tail.c')
sources += files('closure.c', 'linearise.c')
