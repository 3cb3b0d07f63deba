package io.ratesmith;

import org.jspecify.annotations.Nullable;

/** A fit did not reach its optimum, so there is no result. */
public final class ConvergenceException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Diagnostic diagnostic;

    /** Both arguments are sentences without their full stop. */
    public ConvergenceException(String cause, String remedy) {
        this(Diagnostic.of(Reason.NO_CONVERGENCE, Place.NOWHERE, "the fit did not converge: " + cause, remedy), null);
    }

    private ConvergenceException(Diagnostic diagnostic, @Nullable ConvergenceException inner) {
        super(diagnostic.message());
        this.diagnostic = diagnostic;
        if (inner != null) {
            initCause(inner);
        }
    }

    /** The reason, the place and the remedy, for a program to act on. */
    public Diagnostic diagnostic() {
        return diagnostic;
    }

    /** The same failure, with the model in which it arose put first. */
    public ConvergenceException within(String place) {
        return new ConvergenceException(diagnostic.within(place), this);
    }
}
