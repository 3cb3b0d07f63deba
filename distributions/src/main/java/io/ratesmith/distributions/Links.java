package io.ratesmith.distributions;

import io.ratesmith.model.PartSpec;
import io.ratesmith.spi.Link;

/** The built-in links, as in {@code spec.link(Links.PROBIT)}. */
public final class Links {
    /** log μ, under which effects are relativities. */
    public static final PartSpec<Link> LOG = named("log");

    /** μ itself. */
    public static final PartSpec<Link> IDENTITY = named("identity");

    /** log(μ/(1 - μ)). */
    public static final PartSpec<Link> LOGIT = named("logit");

    /** The normal quantile of μ. */
    public static final PartSpec<Link> PROBIT = named("probit");

    /** log(-log(1 - μ)). */
    public static final PartSpec<Link> CLOGLOG = named("cloglog");

    /** 1/μ. */
    public static final PartSpec<Link> INVERSE = named("inverse");

    /** √μ. */
    public static final PartSpec<Link> SQRT = named("sqrt");

    private Links() {}

    /** μ^p. */
    public static PartSpec<Link> power(double p) {
        return named("power").with("p", p);
    }

    private static PartSpec<Link> named(String name) {
        return PartSpec.of(Link.class, name);
    }
}
