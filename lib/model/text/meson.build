sources += files('arguments.c', 'declare.c', 'infer.c', 'read.c', 'scope.c', 'split.c', 'syntax.c')
