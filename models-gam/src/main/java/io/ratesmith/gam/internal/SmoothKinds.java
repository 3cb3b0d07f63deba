package io.ratesmith.gam.internal;

import io.ratesmith.design.SimpleTermKind;
import java.util.Set;
import java.util.function.Function;

/** The providers of {@code s}, {@code te} and {@code ti}. */
final class SmoothKinds {
    static final Set<String> NAMES = Set.of("s", "te", "ti");

    private SmoothKinds() {}

    private abstract static class Kind extends SimpleTermKind {
        Kind(String name, String description, Function<SmoothBuilder, Smooth> build) {
            super(
                    name,
                    description,
                    (arguments, data) -> CurveWithMissing.ifSeen(build.apply(new SmoothBuilder(name, arguments, data))),
                    saved -> CurveWithMissing.ifSeen(Smooth.load(name, saved)));
        }
    }

    /** Provides {@code s(x, k=, bs=, by=, lambda=)}. */
    public static final class Curve extends Kind {
        public Curve() {
            super("s", "a smooth curve, or a random effect", SmoothBuilder::curve);
        }
    }

    /** Provides {@code te(x, z, k=, by=, lambda=)}. */
    public static final class Tensor extends Kind {
        public Tensor() {
            super("te", "a smooth surface", builder -> builder.tensor(false));
        }
    }

    /** Provides {@code ti(x, z, k=, by=, lambda=)}. */
    public static final class TensorInteraction extends Kind {
        public TensorInteraction() {
            super("ti", "a smooth surface without its main effects", builder -> builder.tensor(true));
        }
    }
}
