sources += files('branch.c', 'inspect.c', 'iterate.c', 'model.c', 'plan.c', 'solution.c', 'solve.c')
