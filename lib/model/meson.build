sources += files('inspect.c', 'model.c', 'plan.c', 'solution.c', 'solve.c')
