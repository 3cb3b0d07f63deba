package io.ratesmith;

import org.jspecify.annotations.Nullable;

/** The input or the call is wrong. The message gives the place, the cause and the remedy. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Diagnostic diagnostic;

    /** A fault with no place of its own. Both arguments are sentences without their full stop. */
    public InputException(String cause, String remedy) {
        this(Reason.OTHER, Place.NOWHERE, cause, remedy);
    }

    /** A fault at a place, such as {@code policies.csv, line 7, column "years"}. */
    public InputException(String place, String cause, String remedy) {
        this(Reason.OTHER, Place.of(place), cause, remedy);
    }

    /** A fault with a reason, and no place of its own. */
    public InputException(Reason reason, String cause, String remedy) {
        this(reason, Place.NOWHERE, cause, remedy);
    }

    /** A fault with a reason, at a place such as {@link io.ratesmith.table.Table#at} gives. */
    public InputException(Reason reason, Place place, String cause, String remedy) {
        this(Diagnostic.of(reason, place, cause, remedy), null);
    }

    InputException(Diagnostic diagnostic, @Nullable InputException inner) {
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

    /** The same fault, with the wider place in which it arose put first. */
    public InputException within(String place) {
        return place.isEmpty() ? this : new InputException(diagnostic.within(place), this);
    }
}
