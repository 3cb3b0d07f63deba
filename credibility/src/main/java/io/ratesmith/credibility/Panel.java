package io.ratesmith.credibility;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * The experience of groups over periods: a row for each, with a ratio such as a frequency or a loss ratio, and its
 * weight. Groups may have any number of periods. Immutable.
 *
 * <pre>{@code Panel.of(table, "severity").weights("claims").groups("state").buhlmannStraub(Estimator.UNBIASED)}</pre>
 */
public final class Panel {
    private final Table table;
    private final String ratio;
    private final Optional<String> weights;
    private final List<String> groups;
    private final boolean strict;

    private Panel(Table table, String ratio, Optional<String> weights, List<String> groups, boolean strict) {
        this.table = table;
        this.ratio = ratio;
        this.weights = weights;
        this.groups = groups;
        this.strict = strict;
    }

    /** One group, in which every row has the weight 1. */
    public static Panel of(Table table, String ratio) {
        return new Panel(table, ratio, Optional.empty(), List.of(), false);
    }

    /** With the column of the volume that each ratio is an average over. */
    public Panel weights(String column) {
        return new Panel(table, ratio, Optional.of(column), groups, strict);
    }

    /** With the columns that name a row's group, from the outermost level of a hierarchy to the innermost. */
    public Panel groups(String... columns) {
        return new Panel(table, ratio, weights, List.of(columns), strict);
    }

    /** Refusing a row that has a weight but no ratio, or the reverse, instead of leaving it out with a warning. */
    public Panel strict() {
        return new Panel(table, ratio, weights, groups, true);
    }

    /** The Bühlmann-Straub premiums, which without weights are Bühlmann's. With several group columns, Jewell's. */
    public CredibilityPremiums buhlmannStraub(Estimator estimator) {
        return Hierarchy.estimate(observations(), estimator);
    }

    /** Hachemeister's regression: each group's own straight line in time, drawn towards the common one and read at a time. */
    public CredibilityPremiums hachemeister(String time, OptionalDouble at) {
        return new Hachemeister(observations(), time, at).estimate();
    }

    /** The Bayesian premiums under a conjugate prior. */
    public CredibilityPremiums bayes(Prior prior) {
        return prior.update(observations());
    }

    /**
     * Partial credibility Z = min(1, √(claims/standard)).
     *
     * @param claims the column of each row's number of claims
     * @param standard the claims for full credibility
     * @param complement what gets the rest: a number, a column, whose mean in each group is taken, or {@code collective}
     */
    public CredibilityPremiums partial(String claims, double standard, String complement) {
        Observations data = observations();
        double[] counts = data.sums(data.volumes(claims));
        double[] means = data.means(data.ratios());
        double collective = Vectors.dot(data.ratios(), data.weights()) / Vectors.sum(data.weights());
        double given = complement.equals("collective") ? collective : Numerals.parse(complement);
        double[] complements =
                Double.isNaN(given) ? data.meansOverAllRows(complement) : Vectors.filled(counts.length, given);
        List<CredibilityPremiums.Group> rated = IntStream.range(0, counts.length)
                .mapToObj(i -> {
                    double z = data.groupWeights()[i] > 0 ? Math.min(1, Math.sqrt(counts[i] / standard)) : 0;
                    Node details = Node.builder()
                            .put("claims", counts[i])
                            .put("complement", complements[i])
                            .build();
                    return data.group(i, z, z * means[i] + (1 - z) * complements[i], details);
                })
                .toList();
        return data.result(
                collective,
                Double.NaN,
                Double.NaN,
                rated,
                Node.builder().put("claims", standard).build());
    }

    private Observations observations() {
        return new Observations(table, ratio, weights, groups, Notices.of(strict));
    }
}
