# front.c and front.f90 are the README's programs.
all: front front-static front-fortran

front: front.c
	$(CC) $< $(shell pkg-config --cflags --libs blues) -o $@

front-static: front.c
	$(CC) $< $(shell pkg-config --cflags --libs --static blues | sed 's/-lblues/-l:libblues.a/') -o $@

front-fortran: front.f90
	gfortran $(shell pkg-config --variable=fortran_module blues) $< $(shell pkg-config --libs blues) -o $@
