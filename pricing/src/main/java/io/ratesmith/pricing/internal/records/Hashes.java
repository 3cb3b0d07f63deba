package io.ratesmith.pricing.internal.records;

/** Hashes of 64 bits. A hold-out rests on them, so they must be the same in every release. */
final class Hashes {
    // The constants of FNV-1a, and of SplitMix64's finaliser.
    private static final long OFFSET = 0xCBF29CE484222325L;
    private static final long PRIME = 0x100000001B3L;
    private static final long FIRST_MIXER = 0xBF58476D1CE4E5B9L;
    private static final long SECOND_MIXER = 0x94D049BB133111EBL;
    private static final int BITS_OF_A_DOUBLE = 53;

    private Hashes() {}

    static long of(String text) {
        long hash = OFFSET;
        for (int i = 0; i < text.length(); i++) {
            hash = (hash ^ text.charAt(i)) * PRIME;
        }
        return mix(hash);
    }

    static long combine(long earlier, long next) {
        return mix(earlier * PRIME + next);
    }

    /** A number from 0 up to 1. */
    static double toUnit(long hash) {
        return Math.scalb((double) (hash >>> (Long.SIZE - BITS_OF_A_DOUBLE)), -BITS_OF_A_DOUBLE);
    }

    private static long mix(long bits) {
        long once = (bits ^ (bits >>> 30)) * FIRST_MIXER;
        long twice = (once ^ (once >>> 27)) * SECOND_MIXER;
        return twice ^ (twice >>> 31);
    }
}
