package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.fitting.ClassPrecision;
import io.ratesmith.fitting.RiskClasses;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.internal.judging.Segments;
import io.ratesmith.pricing.internal.price.EqualTotals;
import io.ratesmith.pricing.internal.price.Principle;
import io.ratesmith.pricing.results.FullCredibility;
import io.ratesmith.pricing.results.PrincipleComparison;
import io.ratesmith.table.Column;
import io.ratesmith.table.Ranks;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The tariff by risk class: what each pays, beside what it would pay under a flat loading with the same total. */
public final class ClassTable {
    private static final int MOST_CELLS = 20_000;
    private static final int FEW_NUMBERS = 12;
    private static final int BANDS = 4;

    private final RiskClasses classes;
    private final Predictions figures;
    private final FullCredibility credibility;
    private final Optional<PrincipleComparison> principles;

    private ClassTable(
            RiskClasses classes,
            Predictions figures,
            FullCredibility credibility,
            Optional<PrincipleComparison> principles) {
        this.classes = classes;
        this.figures = figures;
        this.credibility = credibility;
        this.principles = principles;
    }

    /** The columns that say which perils of a tariff each policy has. */
    @Internal
    public static List<Column> covers(Tariff tariff, Table policies) {
        return tariff.ratedPerils().stream()
                .flatMap(peril -> peril.cover().stream())
                .map(policies::column)
                .toList();
    }

    /** The parts that a tariff's pure premium is the sum of. */
    @Internal
    public static List<ClassPrecision.Product> products(Tariff tariff, Table policies) {
        return tariff.ratedPerils().stream()
                .map(peril -> new ClassPrecision.Product(
                        List.copyOf(peril.priced().values()), peril.coveredRows(policies), peril.factor()))
                .toList();
    }

    static ClassTable of(
            Tariff tariff, SettledTariff.Priced priced, StudySettings standard, Scoring scoring, Notices notices) {
        Table policies = tariff.withRatedColumns(priced.policies(), Notices.of(false));
        double[] exposures = tariff.exposures(policies);
        List<Column> variables = new ArrayList<>(covers(tariff, policies));
        variables.addAll(RiskClasses.variables(tariff.terms(), policies, tariff.workers()));
        RiskClasses found = classes(variables, exposures);
        RiskClasses classes = found.inOrder(Ranks.order(Vectors.times(found.sums(exposures), -1)));
        ClassPrecision precision = new ClassPrecision(
                products(tariff, policies),
                policies,
                classes,
                exposures,
                scoring,
                standard.tolerance,
                standard.probability);
        Predictions judged = precision.figures();
        // Scoring has given its own warnings already, each under the name of its peril.
        judged.diagnostics().stream()
                .filter(warning -> tariff.perils().isEmpty()
                        || warning.reason() == Reason.DOUBTFUL_ERRORS
                        || warning.reason() == Reason.DOUBTFUL_FAMILY)
                .forEach(notices::warn);
        Predictions figures = premiums(classes, priced.premiums(), exposures);
        for (String name : judged.names()) {
            figures = figures.with(name, judged.column(name));
        }
        for (RatedPeril peril : tariff.ratedPerils()) {
            Optional<double[]> levels = SecondStage.adjustedLevels(peril, priced.premiums());
            if (levels.isPresent()) {
                figures = figures.with(
                        PerilClaims.column(SecondStage.ADJUSTED_LEVEL, peril.name()),
                        means(classes, levels.get(), exposures));
            }
        }
        FullCredibility credibility = new FullCredibility(
                standard.tolerance,
                standard.probability,
                precision.fullCount(),
                precision.fullShare(),
                precision.commonThreshold());
        ClassTable table = new ClassTable(classes, figures, credibility, Optional.empty());
        if (standard.principles.isEmpty()) {
            return table;
        }
        SideBySide request = standard.principles.get();
        double level = request.levelFor(tariff.premium(), tariff.ratedPerils());
        tariff.workers().progress("comparing the principles", 0, 0);
        return table.withPrinciples(
                new EqualTotals(tariff, policies, priced.premiums(), scoring, level, request.givenTotal()),
                level,
                exposures);
    }

    private ClassTable withPrinciples(EqualTotals totals, double level, double[] exposures) {
        Predictions more = figures;
        double[] pure = figures.column(Tariff.PURE_PREMIUM);
        List<PrincipleComparison.Loaded> loaded = new ArrayList<>();
        List<PrincipleComparison.LeftOut> leftOut = new ArrayList<>();
        for (Principle principle : EnumSet.complementOf(EnumSet.of(Principle.NET))) {
            try {
                EqualTotals.Loaded own = totals.under(principle);
                double[] premiums = means(classes, own.premiums(), exposures);
                DoubleSummaryStatistics loads = IntStream.range(0, pure.length)
                        .mapToDouble(i -> premiums[i] / pure[i] - 1)
                        .filter(Double::isFinite)
                        .summaryStatistics();
                String column = principle.key().replace('-', '_') + "_premium";
                more = more.with(column, premiums);
                loaded.add(new PrincipleComparison.Loaded(
                        principle.key(), own.loading(), loads.getMin(), loads.getMax(), column));
            } catch (InputException absent) {
                leftOut.add(new PrincipleComparison.LeftOut(
                        principle.key(), absent.diagnostic().message()));
            }
        }
        return new ClassTable(
                classes,
                more,
                credibility,
                Optional.of(new PrincipleComparison(
                        totals.purePremium(), totals.total(), level, List.copyOf(loaded), List.copyOf(leftOut))));
    }

    private static Predictions premiums(RiskClasses classes, Predictions premiums, double[] ofPolicy) {
        double[] exposures = classes.sums(ofPolicy);
        Predictions figures = Predictions.of("policies", classes.sums(Vectors.filled(ofPolicy.length, 1)), List.of())
                .with("exposure", exposures);
        for (String name : premiums.names()) {
            figures = figures.with(name, means(classes, premiums.column(name), ofPolicy));
        }
        double[] pure = figures.column(Tariff.PURE_PREMIUM);
        double[] charged = figures.column(Tariff.PREMIUM);
        int[] priced = IntStream.range(0, pure.length)
                .filter(i -> !Double.isNaN(charged[i]))
                .toArray();
        double[] weights = Vectors.select(exposures, priced);
        double[] flat = Vectors.times(
                pure,
                Vectors.dot(weights, Vectors.select(charged, priced))
                        / Vectors.dot(weights, Vectors.select(pure, priced)));
        return figures.with("flat_premium", flat)
                .with(
                        "over_flat",
                        IntStream.range(0, flat.length)
                                .mapToDouble(i -> charged[i] / flat[i])
                                .toArray());
    }

    // With curves nearly every policy is a cell of its own. Numbers are then banded, and the finest variables left out.
    private static RiskClasses classes(List<Column> variables, double[] exposures) {
        int rows = exposures.length;
        RiskClasses cells = RiskClasses.of(variables, rows);
        if (cells.count() <= MOST_CELLS
                && (cells.count() <= rows / 2 || variables.stream().allMatch(one -> one.entryCount() <= FEW_NUMBERS))) {
            return cells;
        }
        List<Column> kept = new ArrayList<>();
        long combinations = 1;
        for (Column variable : variables.stream()
                .sorted(Comparator.comparingInt(Column::entryCount))
                .toList()) {
            Column coarse = variable;
            if (variable.entryCount() > FEW_NUMBERS && variable.kind() == Column.Kind.NUMBER) {
                Segments bands = Segments.ranked(Ranks.of(variable), exposures, BANDS);
                coarse = Column.ofCodes(variable.name(), bands.codes().ofRow(), List.copyOf(bands.labels()));
            }
            if (combinations * coarse.entryCount() <= MOST_CELLS / 4) {
                combinations *= coarse.entryCount();
                kept.add(coarse);
            }
        }
        return RiskClasses.of(kept, rows);
    }

    // Weighted by exposure, over the policies that have a value. A class without exposure has that of its first policy.
    private static double[] means(RiskClasses classes, double[] values, double[] exposures) {
        double[] weights = IntStream.range(0, values.length)
                .mapToDouble(row -> Double.isNaN(values[row]) ? 0 : exposures[row])
                .toArray();
        double[] totals = classes.sums(IntStream.range(0, values.length)
                .mapToDouble(row -> weights[row] == 0 ? 0 : weights[row] * values[row])
                .toArray());
        double[] volumes = classes.sums(weights);
        int[] first = classes.examples();
        Arrays.setAll(totals, i -> volumes[i] > 0 ? totals[i] / volumes[i] : values[first[i]]);
        return totals;
    }

    /** The number of classes. */
    public int count() {
        return classes.count();
    }

    /** The rating variables of each class, largest exposure first. */
    public Table levels() {
        return classes.levels().columnNames().isEmpty()
                ? Table.of(Column.ofTexts("class", List.of("all")))
                : classes.levels();
    }

    /** Policies, exposure, the premium columns, {@code flat_premium}, {@code over_flat}, the credibility, any {@code adjusted_level} and any {@link #principles}, in the same order. */
    public Predictions figures() {
        return figures;
    }

    /** How much of the portfolio lies in fully credible classes. */
    public FullCredibility credibility() {
        return credibility;
    }

    /** The loadings of the principles whose premiums stand among the figures, if the study asked for them side by side. */
    public Optional<PrincipleComparison> principles() {
        return principles;
    }

    /** A record for each of the largest classes. */
    @Internal
    public Node largest(int most) {
        int shown = Math.min(most, count());
        List<Node> records = figures.select(IntStream.range(0, shown).toArray()).records();
        return Node.list(IntStream.range(0, shown)
                .mapToObj(i -> Node.builder()
                        .put("levels", classes.describe(i))
                        .putAll(records.get(i))
                        .build())
                .toList());
    }
}
