sources += files('report.c', 'solver.c', 'workspace.c')
