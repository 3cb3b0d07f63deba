package io.ratesmith.internal.matrices;

/** The one setting that every user of ojAlgo must make first. */
public final class Ojalgo {
    private Ojalgo() {}

    /** Stops it from printing a notice about unknown hardware into the results on standard output. */
    public static void silence() {
        System.setProperty("shut.up.ojAlgo", "true");
    }
}
