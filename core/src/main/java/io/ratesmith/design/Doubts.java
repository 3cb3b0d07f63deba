package io.ratesmith.design;

import io.ratesmith.Diagnostic;
import io.ratesmith.Place;
import io.ratesmith.Reason;

/** Makes warnings of the remarks that the checks of columns and levels write in whole sentences. */
final class Doubts {
    private Doubts() {}

    /** A warning about a column, which the remark names itself. */
    static Diagnostic about(Reason reason, String column, String remark) {
        return at(reason, Place.of("", "", column), remark);
    }

    /** The last of several sentences is the remedy. */
    static Diagnostic at(Reason reason, Place place, String remark) {
        String text = remark.endsWith(".") ? remark.substring(0, remark.length() - 1) : remark;
        int last = text.lastIndexOf(". ");
        return last < 0
                ? Diagnostic.of(reason, place, text, "")
                : Diagnostic.of(reason, place, text.substring(0, last), text.substring(last + 2));
    }
}
