/* A kernel plugin in C: w = cos(kx), with W = 2 sin(kx)/k. */
#include "cubature_plugin.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void *create(const cubature_complex *values, char *error, size_t error_size) {
    if (values[0].re <= 0 || values[0].im != 0) {
        snprintf(error, error_size, "k must be real and positive");
        return NULL;
    }
    double *k = malloc(sizeof *k);
    if (k) *k = values[0].re;
    return k;
}

static void weight(const void *object, const cubature_complex *z, cubature_complex *value) {
    const double *k = object;
    *value = (cubature_complex){cos(*k * z->re), 0};
}

static void antiderivative(const void *object, const cubature_complex *z, cubature_complex *value) {
    const double *k = object;
    *value = (cubature_complex){2 * sin(*k * z->re) / *k, 0};
}

static const cubature_parameter parameters[] = {{"k", {1, 0}}};
static const cubature_kernel kernel = {
    {"A plane wave: w = cos(kx).", 1, parameters, create, free}, weight, antiderivative, NULL};

uint32_t cubature_abi_version(void) { return CUBATURE_ABI_VERSION; }
const cubature_kernel *cubature_get_kernel(void) { return &kernel; }
