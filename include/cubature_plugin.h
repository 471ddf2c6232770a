/* The interface between cubature and a shared-library plugin. MIT licence.
 *
 * A library in domains/ exports cubature_abi_version and cubature_get_domain; one in kernels/ exports
 * cubature_abi_version and cubature_get_kernel. Its name is its file's, without "lib" and the extension.
 *
 * Tables and strings must live as long as the library. Functions are called from several threads at
 * once, must not change the object, and must not unwind. To report a failure, write NaN.
 */
#ifndef CUBATURE_PLUGIN_H
#define CUBATURE_PLUGIN_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define CUBATURE_ABI_VERSION 1

#ifdef _WIN32
#define CUBATURE_EXPORT __declspec(dllexport)
#else
#define CUBATURE_EXPORT __attribute__((visibility("default")))
#endif

typedef struct {
    double re, im;
} cubature_complex;

typedef struct {
    const char *name; /* UTF-8 */
    cubature_complex default_value;
} cubature_parameter;

typedef struct {
    const char *summary; /* one line of UTF-8, or NULL */
    size_t parameter_count;
    const cubature_parameter *parameters;
    /* Makes an object from one value for each parameter. To refuse them, write a message of at most
     * error_size bytes, with its terminator, and return NULL. If create itself is NULL, so is the object. */
    void *(*create)(const cubature_complex *values, char *error, size_t error_size);
    /* Frees an object. May be NULL. */
    void (*release)(void *object);
} cubature_common;

/* Closed loops, each of smooth pieces that follow one another. */
typedef struct {
    cubature_common common;
    size_t (*loop_count)(const void *object);               /* NULL means 1 */
    size_t (*piece_count)(const void *object, size_t loop); /* NULL means 1 */
    /* The point z(t) and the tangent z'(t) of a piece, for t from 0 to 1. */
    void (*at)(const void *object, size_t loop, size_t piece, double t, cubature_complex *point,
               cubature_complex *tangent);
} cubature_domain;

/* A weight w, and W with dW/d(conj z) = w. */
typedef struct {
    cubature_common common;
    void (*weight)(const void *object, const cubature_complex *z, cubature_complex *value);
    void (*antiderivative)(const void *object, const cubature_complex *z, cubature_complex *value);
    /* Writes up to capacity points near which to sample finely, and returns how many. May be NULL. */
    size_t (*singular_points)(const void *object, cubature_complex *points, size_t capacity);
} cubature_kernel;

CUBATURE_EXPORT uint32_t cubature_abi_version(void); /* returns CUBATURE_ABI_VERSION */
CUBATURE_EXPORT const cubature_domain *cubature_get_domain(void);
CUBATURE_EXPORT const cubature_kernel *cubature_get_kernel(void);

#ifdef __cplusplus
}
#endif

#endif
