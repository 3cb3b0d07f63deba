package io.ratesmith.design;

import io.ratesmith.internal.Internal;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds two long random effects that are to share the band of X'WX, with their cross table kept sparse. Some of what is
 * reported of them is then approximate, so it is done only where the second would break the limit on coefficients.
 */
@Internal
public final class CrossedTerms {
    private CrossedTerms() {}

    /** The two terms, the longer first; or none. */
    public static List<Term> of(List<Term> terms) {
        return IntStream.of(positions(terms)).mapToObj(terms::get).toList();
    }

    static int[] positions(List<Term> terms) {
        int[] longest = IntStream.range(0, terms.size())
                .boxed()
                .sorted(Comparator.comparingInt(term -> -terms.get(term).band().columns()))
                .limit(2)
                .mapToInt(Integer::intValue)
                .toArray();
        int size =
                terms.stream().mapToInt(term -> term.coefficientNames().size()).sum();
        boolean crossed = longest.length == 2
                && size - terms.get(longest[0]).band().columns() > Layout.MOST_DENSE_COEFFICIENTS
                && IntStream.of(longest).allMatch(term -> isLongRandomEffect(terms.get(term)));
        return crossed ? longest : new int[0];
    }

    // Each factor spans the constant. Only a penalty on every level tells the two apart.
    private static boolean isLongRandomEffect(Term term) {
        int width = term.coefficientNames().size();
        return width > Layout.LONG_TERM
                && term.band().equals(new Term.Band(width, 0))
                && term.nonZeros() == 1
                && term.penalties().stream()
                                .filter(penalty -> penalty.lambda().orElse(1) > 0)
                                .mapToInt(TermPenalty::rank)
                                .sum()
                        == width;
    }
}
