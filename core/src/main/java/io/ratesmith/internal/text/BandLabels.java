package io.ratesmith.internal.text;

import java.util.ArrayList;
import java.util.List;

/** Names the intervals between rising cuts. */
public final class BandLabels {
    private BandLabels() {}

    /** Such as "under 21", "21 to under 26" and "26 and over". */
    public static List<String> of(double[] cuts) {
        List<String> labels = new ArrayList<>();
        for (int i = 0; i < cuts.length; i++) {
            labels.add((i == 0 ? "" : Numerals.exact(cuts[i - 1]) + " to ") + "under " + Numerals.exact(cuts[i]));
        }
        labels.add(Numerals.exact(cuts[cuts.length - 1]) + " and over");
        return List.copyOf(labels);
    }
}
