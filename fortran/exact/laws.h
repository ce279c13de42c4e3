/* The list of the laws, in the order of codes.f90. Private to the library and its Python bindings. */
#ifndef CORRDIST_LAWS_H
#define CORRDIST_LAWS_H

/* Each with the number of parameters in its design. A law with one is given it twice. */
#define CORRDIST_LAWS(LAW) LAW(r2, 2) LAW(pearson, 1) LAW(ncf, 2) LAW(r2_fixed, 2)

#define CORRDIST_LAW_CODE(name, parameters) CORRDIST_LAW_##name,
enum { CORRDIST_LAWS(CORRDIST_LAW_CODE) CORRDIST_LAW_COUNT };

#endif
