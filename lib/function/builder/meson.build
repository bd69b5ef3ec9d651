sources += files('builder.c', 'choose_form.c', 'cover.c', 'finish.c')
