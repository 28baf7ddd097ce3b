/* Small least-squares fits. There are tens of thousands for a mechanism, each less work than a call of LAPACK. */
#include "gas/kernels/fitting.h"

/* The normal equations, whose condition stays under 1e6 for these few terms on [-1, 1]. */
void PolynomialFit(int npoints, const PetscReal x[], const PetscReal y[], const PetscReal weights[], int nterms, PetscReal coefficients[])
{
  PetscReal moments[2 * MOST_TERMS - 1] = {0}, matrix[MOST_TERMS][MOST_TERMS], right[MOST_TERMS] = {0};

  for (int point = 0; point < npoints; point++) {
    PetscReal power = weights ? weights[point] * weights[point] : 1;

    for (int i = 0; i < 2 * nterms - 1; i++) {
      moments[i] += power;
      if (i < nterms) right[i] += power * y[point];
      power *= x[point];
    }
  }
  for (int i = 0; i < nterms; i++)
    for (int j = 0; j < nterms; j++) matrix[i][j] = moments[i + j];
  for (int pivot = 0; pivot < nterms; pivot++)
    for (int i = pivot + 1; i < nterms; i++) {
      const PetscReal factor = matrix[pivot][i] / matrix[pivot][pivot];

      for (int j = i; j < nterms; j++) matrix[i][j] -= factor * matrix[pivot][j];
      right[i] -= factor * right[pivot];
    }
  for (int i = nterms - 1; i >= 0; i--) {
    for (int j = i + 1; j < nterms; j++) right[i] -= matrix[i][j] * coefficients[j];
    coefficients[i] = right[i] / matrix[i][i];
  }
}
