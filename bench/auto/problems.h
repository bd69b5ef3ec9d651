// What AUTO and its problem routines ask of each other.
#ifndef BENCH_AUTO_PROBLEMS_H
#define BENCH_AUTO_PROBLEMS_H

#include <stdbool.h>
#include <stddef.h>

// By its name in branches.txt. False if there is none.
bool choose_problem(const char *name);

void func_(const int *size, const double *y, const int *free_parameters, const double *parameters,
           const int *jacobians, double *f, double *by_y, double *by_parameters);
void stpnt_(const int *size, double *y, double *parameters, const double *x);
void bcnd_(const int *size, const double *parameters, const int *free_parameters, const int *count,
           const double *left, const double *right, double *misses, const int *jacobians,
           double *slopes);
void pvls_(const int *size, const double *solution, double *parameters);
void icnd_(void);
void fopt_(void);

// AUTO's own: a measure of the solution.
double getp_(const char *code, const int *component, const double *solution, size_t code_length);

#endif
