/* Tables at a chosen level. Private to the library and its Python bindings. */
#ifndef CORRDIST_TABLES_ENTRIES_H
#define CORRDIST_TABLES_ENTRIES_H

#include <stddef.h>

#include "../exact/laws.h"

/* As in table_layout.f90: a table is rows of 16 numbers, one for the header, 16 for each binade and
 * two more. Past 64 binades its coefficients could overflow. */
enum { CORRDIST_TABLE_ROW = 16, CORRDIST_MAX_BINADES = 64 };
#define CORRDIST_TABLE_ROOM(binades) (CORRDIST_TABLE_ROW * (16 * (size_t)(binades) + 3))

/* `function` is CORRDIST_PPF, with the effect `fixed`, or one of those that seek the effect, with
 * the probability `fixed`. Returns a status. */
int corrdist_tabulate_at(int level, int law, int function, const double design[2], double fixed,
                         size_t room, double *table);

/* Returns the highest status. */
int corrdist_look_up_at(int level, const double *table, int function, size_t count,
                        const double *argument, double *value, int *status);

#endif
