package io.ratesmith.distributions;

import io.ratesmith.model.PartSpec;
import io.ratesmith.spi.Distribution;

/** The built-in families, as in {@code spec.family(Families.tweedie(1.5))}. */
public final class Families {
    /** Normal errors. */
    public static final PartSpec<Distribution> GAUSSIAN = named("gaussian");

    /** Claim counts. */
    public static final PartSpec<Distribution> POISSON = named("poisson");

    /** Claim counts with an estimated dispersion. */
    public static final PartSpec<Distribution> QUASI_POISSON = named("quasi-poisson");

    /** Claim sizes, with V = μ². */
    public static final PartSpec<Distribution> GAMMA = named("gamma");

    /** Claim sizes, with V = μ³. */
    public static final PartSpec<Distribution> INVERSE_GAUSSIAN = named("inverse-gaussian");

    /** Events, such as lapses. */
    public static final PartSpec<Distribution> BINOMIAL = named("binomial");

    /** Overdispersed claim counts, with θ estimated. */
    public static final PartSpec<Distribution> NEGATIVE_BINOMIAL = named("negative-binomial");

    /** Pure premiums, with the power estimated. */
    public static final PartSpec<Distribution> TWEEDIE = named("tweedie");

    /** Claim counts with V = μ(1 + αμ)², and α estimated. It needs {@code ratesmith-models-distributional}. */
    public static final PartSpec<Distribution> GENERALISED_POISSON = named("generalised-poisson");

    /** Claim sizes with a normal logarithm. It needs {@code ratesmith-models-distributional}. */
    public static final PartSpec<Distribution> LOGNORMAL = named("lognormal");

    private Families() {}

    /** Claim counts with V = μ(1 + αμ)². */
    public static PartSpec<Distribution> generalisedPoisson(double alpha) {
        return GENERALISED_POISSON.with("alpha", alpha);
    }

    /** Overdispersed claim counts, with V = μ + μ²/θ. */
    public static PartSpec<Distribution> negativeBinomial(double theta) {
        return NEGATIVE_BINOMIAL.with("theta", theta);
    }

    /** Pure premiums, with V = μ^power for a power between 1 and 2. */
    public static PartSpec<Distribution> tweedie(double power) {
        return TWEEDIE.with("power", power);
    }

    private static PartSpec<Distribution> named(String name) {
        return PartSpec.of(Distribution.class, name);
    }
}
