/* Every caller's way to the moments. */
#include "entries.h"

#include "../dispatch/dispatch.h"
#include "corrdist_moments.h"

CORRDIST_KERNEL(moments, int, size_t, const double *, const double *, const double *, int, double *,
                double *, double *, double *, double *, int *, int *);

int corrdist_moments_at(int level, int law, size_t count, const double *design1,
                        const double *design2, const double *effect, int order, double *raw,
                        double *mean, double *variance, double *skewness, double *kurtosis,
                        int *status) {
    int worst;
    CORRDIST_RUN(level, moments, law, count, design1, design2, effect, order, raw, mean, variance,
                 skewness, kurtosis, status, &worst);
    return worst;
}

/* For moments.f90, whose procedures are pure and so can call only a subroutine. */
void corrdist_find_moments(int law, size_t count, const double *design1, const double *design2,
                           const double *effect, int order, double *raw, double *mean,
                           double *variance, double *skewness, double *kurtosis, int *status) {
    corrdist_moments_at(corrdist_chosen_level(), law, count, design1, design2, effect, order, raw,
                        mean, variance, skewness, kurtosis, status);
}

int corrdist_r2_stats(size_t count, const double *n, const double *k, const double *rho2,
                      double *mean, double *variance, double *skewness, double *kurtosis,
                      int *status) {
    return corrdist_moments_at(corrdist_chosen_level(), CORRDIST_LAW_r2, count, n, k, rho2, 0, NULL,
                               mean, variance, skewness, kurtosis, status);
}

int corrdist_pearson_stats(size_t count, const double *n, const double *rho, double *mean,
                           double *variance, double *skewness, double *kurtosis, int *status) {
    return corrdist_moments_at(corrdist_chosen_level(), CORRDIST_LAW_pearson, count, n, n, rho, 0,
                               NULL, mean, variance, skewness, kurtosis, status);
}

int corrdist_r2_moment(int order, size_t count, const double *n, const double *k,
                       const double *rho2, double *value, int *status) {
    return corrdist_moments_at(corrdist_chosen_level(), CORRDIST_LAW_r2, count, n, k, rho2, order,
                               value, NULL, NULL, NULL, NULL, status);
}

int corrdist_pearson_moment(int order, size_t count, const double *n, const double *rho,
                            double *value, int *status) {
    return corrdist_moments_at(corrdist_chosen_level(), CORRDIST_LAW_pearson, count, n, n, rho,
                               order, value, NULL, NULL, NULL, NULL, status);
}
