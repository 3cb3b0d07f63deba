package io.ratesmith;

/** A fit did not reach its optimum, so there is no result. */
public final class ConvergenceException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Both arguments are sentences without their full stop. */
    public ConvergenceException(String cause, String remedy) {
        super("the fit did not converge: " + cause + ". " + remedy + ".");
    }

    private ConvergenceException(String place, ConvergenceException inner) {
        super(place + ": " + inner.getMessage(), inner);
    }

    /** The same failure, with the model in which it arose put first. */
    public ConvergenceException within(String place) {
        return new ConvergenceException(place, this);
    }
}
