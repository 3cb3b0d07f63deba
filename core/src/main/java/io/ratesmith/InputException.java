package io.ratesmith;

/** The input or the call is wrong. The message gives the place, the cause and the remedy. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** A fault with no place of its own. Both arguments are sentences without their full stop. */
    public InputException(String cause, String remedy) {
        super(cause + ". " + remedy + ".");
    }

    /** A fault at a place, such as {@code policies.csv, line 7, column "years"}. */
    public InputException(String place, String cause, String remedy) {
        this(place.isEmpty() ? cause : place + ": " + cause, remedy);
    }

    private InputException(String place, InputException inner) {
        super(place + ": " + inner.getMessage(), inner);
    }

    /** The same fault, with the wider place in which it arose put first. */
    public InputException within(String place) {
        return place.isEmpty() ? this : new InputException(place, this);
    }
}
