// Dense matrices in doubles, stored by columns. They nearly always have under ten rows and many
// zeros, and LAPACK would then spend most of its time on its own calls.
#ifndef BL_CORE_LINEAR_H
#define BL_CORE_LINEAR_H

#include <stdbool.h>

// linear.c

// Replaces `count` columns of n numbers by the solutions that have them for right sides, and spoils
// the matrix. False if it is singular, or a solution is not finite.
bool bl_linear_solve(int n, double *matrix, int count, double *columns);

// schur.c. The matrix must be finite, and these return false if the iteration does not converge.

// Spoils the matrix. A complex pair stands together, with its positive imaginary part first.
bool bl_eigenvalues(int n, double *matrix, double *re, double *im);

// Also turns the matrix A into its real Schur form T, as LAPACK's dtrsen takes it. A D V = D V T,
// for the orthogonal `vectors` V and the powers of two in `balance`, which are the diagonal of D.
bool bl_schur(int n, double *matrix, double *balance, double *vectors, double *re, double *im);

#endif
