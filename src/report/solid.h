/* A cone of three dimensions, cut into triangles of directions for drawing. */
#ifndef CONELYAP_REPORT_SOLID_H
#define CONELYAP_REPORT_SOLID_H

#include "flow/walls.h"

typedef struct {
    double x[3];
} Vector;

typedef struct {
    Vector corners[3];
} Triangle;

/* A piece of the cone's boundary. */
typedef struct {
    Vector ends[2];
    int wall;
} Edge;

typedef struct {
    int triangle_count;
    Triangle *triangles;
    int edge_count;
    Edge *edges;
    Vector centre; /* a unit vector with a positive product with every direction, if the cone is pointed */
    bool pointed;
} Solid;

void solid_init(Solid *solid, const Walls *walls);
void solid_clear(Solid *solid);

/* Cuts each triangle into small ones, about `most` in all. The caller frees them with flint_free. */
Triangle *solid_mesh(int *count, const Solid *solid, int most);

/* The number of walls that hold the direction. */
int solid_walls_at(const Walls *walls, Vector v);

/* a u + b v */
Vector solid_mix(double a, Vector u, double b, Vector v);
Vector solid_cross(Vector u, Vector v);
Vector solid_unit(Vector v);
double solid_dot(Vector u, Vector v);

#endif
