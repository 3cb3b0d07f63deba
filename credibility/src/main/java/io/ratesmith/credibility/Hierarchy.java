package io.ratesmith.credibility;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.numbers.Codes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Jewell's hierarchical model: variances and weights go up the tiers, and premiums come down. */
final class Hierarchy {
    private static final Node NO_DETAILS = Node.builder().build();

    private Hierarchy() {}

    static CredibilityPremiums estimate(Observations data, Estimator estimator) {
        int depth = data.columns().size();
        if (depth == 0) {
            throw new InputException(Reason.BAD_SETTING, "no column names the groups", "Give it with `group`");
        }
        List<Codes> nodes =
                IntStream.rangeClosed(0, depth).mapToObj(data::nodes).toList();
        double[] means = data.means(data.ratios());
        Tier[] tiers = new Tier[depth + 1];
        double[] variances = new double[depth + 1];
        tiers[depth] = new Tier(data.groupWeights(), means, parents(nodes, depth), within(data, means));
        for (int level = depth; level > 0; level--) {
            double between = tiers[level].between(estimator);
            if (!(between > 0)) {
                String column = data.columns().get(level - 1);
                String remedy = "Fit a model of the ratio with s(" + column + ", bs=\"re\") and the same weights";
                Tier.doubt(between, tiers[level].likelyBetween(), column, remedy)
                        .ifPresent(data.notices()::warn);
            }
            variances[level] = between > 0 ? between : 0;
            tiers[level - 1] = tiers[level].above(variances[level], parents(nodes, level - 1));
        }
        double[] premiums = tiers[0].means();
        List<Node> outer = new ArrayList<>();
        List<CredibilityPremiums.Group> groups = List.of();
        for (int level = 1; level <= depth; level++) {
            groups = groups(data, nodes.get(level), level, tiers[level], variances[level], premiums);
            premiums = groups.stream()
                    .mapToDouble(CredibilityPremiums.Group::premium)
                    .toArray();
            if (level < depth) {
                outer.add(Node.builder()
                        .put("name", data.columns().get(level - 1))
                        .put("between_variance", variances[level])
                        .put("groups", groups, CredibilityPremiums.Group::save)
                        .build());
            }
        }
        Node details = outer.isEmpty()
                ? NO_DETAILS
                : Node.builder().put("outer_levels", Node.list(outer)).build();
        return data.result(tiers[0].means()[0], tiers[depth].within(), variances[depth], groups, details);
    }

    private static List<CredibilityPremiums.Group> groups(
            Observations data, Codes nodes, int level, Tier tier, double between, double[] ofParents) {
        double[] credibilities = tier.credibilities(between);
        double[] complements = tier.parents().spread(ofParents);
        int[] examples = nodes.firstRows();
        return IntStream.range(0, examples.length)
                .mapToObj(i -> new CredibilityPremiums.Group(
                        data.path(examples[i], level),
                        tier.weights()[i],
                        tier.weights()[i] > 0 ? tier.means()[i] : Double.NaN,
                        credibilities[i],
                        complements[i] + credibilities[i] * (tier.means()[i] - complements[i]),
                        NO_DETAILS))
                .toList();
    }

    private static Codes parents(List<Codes> nodes, int level) {
        return nodes.get(Math.max(0, level - 1)).select(nodes.get(level).firstRows());
    }

    private static double within(Observations data, double[] means) {
        double df = Arrays.stream(data.periods())
                .map(periods -> Math.max(0, periods - 1))
                .sum();
        if (df == 0) {
            throw new InputException(
                    Reason.TOO_LITTLE_DATA,
                    Place.ofFile(data.table().source().name()),
                    "no group has more than one period, so the variance within groups cannot be estimated",
                    "Give a row for each group and period, or use credibility partial or bayes");
        }
        double[] centres = data.groups().spread(means);
        return IntStream.range(0, centres.length)
                        .mapToDouble(row -> data.weights()[row] * Math.pow(data.ratios()[row] - centres[row], 2))
                        .sum()
                / df;
    }
}
