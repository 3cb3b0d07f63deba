package io.ratesmith.solvers;

import io.ratesmith.model.PartSpec;
import io.ratesmith.spi.Penalty;

/**
 * The built-in penalties, as in {@code spec.penalty(Penalties.LASSO.with("lambda", 0.001))}. Without that argument,
 * cross-validation chooses λ.
 */
public final class Penalties {
    /** Shrinks every coefficient. */
    public static final PartSpec<Penalty> RIDGE = named("ridge");

    /** Sets single coefficients to 0. */
    public static final PartSpec<Penalty> LASSO = named("lasso");

    /** Sets whole terms to 0. */
    public static final PartSpec<Penalty> GROUP_LASSO = named("group-lasso");

    /** Merges neighbouring levels. */
    public static final PartSpec<Penalty> FUSED_LASSO = named("fused-lasso");

    private Penalties() {}

    /** A mix with the share α of the lasso, and the rest of the ridge. */
    public static PartSpec<Penalty> elasticNet(double alpha) {
        return named("elastic-net").with("alpha", alpha);
    }

    private static PartSpec<Penalty> named(String name) {
        return PartSpec.of(Penalty.class, name);
    }
}
