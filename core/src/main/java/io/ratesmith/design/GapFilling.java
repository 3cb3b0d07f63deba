package io.ratesmith.design;

import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.matrices.Cholesky;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Gives the levels and cells without claims the relativity 1, under any coding.
 *
 * <p>The rows with claims leave the coefficients free along some directions, on which no premium of those rows changes.
 * Each free direction is spent on setting one {@linkplain Relativities relativity} to 1. So every other level keeps
 * the rate that the fit gave it.
 */
@Internal
public final class GapFilling {
    // A part of a direction, or of a sum, that is smaller than this share of the whole is rounding.
    private static final double ROUNDING = 1e-7;

    private final BitSet anchors = new BitSet();
    private final List<Step> steps = new ArrayList<>();
    private final List<Map<Integer, Double>> directions = new ArrayList<>();

    /** Moves along a direction, on which the relativity's slope is {@code slope}, until its logarithm is 0. */
    private record Step(Map<Integer, Double> relativity, Map<Integer, Double> direction, double slope) {}

    /**
     * @param information X'WX of the rows that give the fit something to go by
     * @param penalty what else holds the coefficients
     * @param volumes for each term, the volume of those rows at each of its lines
     * @param wanted the terms whose gaps are filled
     */
    public GapFilling(
            Predictor predictor,
            SymmetricMatrix information,
            SumOfSquares penalty,
            List<double[]> volumes,
            Predicate<Term> wanted) {
        Cholesky factor = Cholesky.dropping(information, penalty, new BitSet(), Cholesky.ALIASED);
        BitSet penalised = predictor.penalisedColumns();
        BitSet free = new BitSet();
        for (int dropped : factor.dropped().stream().toArray()) {
            boolean alone = information.get(dropped, dropped) == 0 && !penalised.get(dropped);
            Map<Integer, Double> direction =
                    alone ? new TreeMap<>(Map.of(dropped, 1.0)) : cleaned(factor.nullDirection(dropped), information);
            directions.add(direction);
            direction.keySet().forEach(free::set);
        }
        for (Map<Integer, Double> relativity : new Relativities(predictor, volumes).of(wanted)) {
            if (relativity.keySet().stream().anyMatch(free::get)) {
                spendOn(relativity);
            }
        }
        // What is still free moves no relativity, only the constant between the base and every cell of a full coding.
        for (int column = predictor.size() - 1; column >= 0; column--) {
            boolean wantedHere =
                    free.get(column) && wanted.test(predictor.terms().get(predictor.termOf(column)));
            if (wantedHere
                    && information.get(column, column) > 0
                    && spendOn(predictor.fittedWeights(Map.of(column, 1.0)))) {
                anchors.set(column);
            }
        }
    }

    /** The columns with claims that are set to 0 to hold the base rate, where the fit may have held one without. */
    public BitSet anchors() {
        return (BitSet) anchors.clone();
    }

    // A part counts by how far it moves the predictor, whatever the unit of its column.
    private static Map<Integer, Double> cleaned(double[] direction, SymmetricMatrix information) {
        double[] sizes = new double[direction.length];
        double largest = 0;
        for (int column = 0; column < sizes.length; column++) {
            sizes[column] = Math.abs(direction[column]) * Math.sqrt(information.get(column, column));
            largest = Math.max(largest, sizes[column]);
        }
        Map<Integer, Double> parts = new TreeMap<>();
        for (int column = 0; column < sizes.length; column++) {
            boolean unscaled = information.get(column, column) == 0;
            if (unscaled ? Math.abs(direction[column]) > ROUNDING : sizes[column] > ROUNDING * largest) {
                parts.put(column, direction[column]);
            }
        }
        return parts;
    }

    // Gaussian elimination: the directions that remain no longer move this relativity.
    private boolean spendOn(Map<Integer, Double> relativity) {
        int pivot = -1;
        double[] slopes = new double[directions.size()];
        for (int i = 0; i < slopes.length; i++) {
            slopes[i] = slope(relativity, directions.get(i));
            if (Math.abs(slopes[i]) > (pivot < 0 ? 0 : Math.abs(slopes[pivot]))) {
                pivot = i;
            }
        }
        if (pivot < 0) {
            return false;
        }
        Map<Integer, Double> spent = directions.get(pivot);
        for (int i = 0; i < slopes.length; i++) {
            if (i != pivot && slopes[i] != 0) {
                subtract(directions.get(i), slopes[i] / slopes[pivot], spent);
            }
        }
        directions.remove(pivot);
        steps.add(new Step(relativity, spent, slopes[pivot]));
        return true;
    }

    private static double slope(Map<Integer, Double> relativity, Map<Integer, Double> direction) {
        double sum = 0;
        double size = 0;
        for (Map.Entry<Integer, Double> weight : relativity.entrySet()) {
            double product = weight.getValue() * direction.getOrDefault(weight.getKey(), 0.0);
            sum += product;
            size += Math.abs(product);
        }
        return Math.abs(sum) > ROUNDING * size ? sum : 0;
    }

    private static void subtract(Map<Integer, Double> from, double factor, Map<Integer, Double> direction) {
        direction.forEach((column, part) -> {
            double rest = from.getOrDefault(column, 0.0) - factor * part;
            if (Math.abs(rest) > ROUNDING * Math.abs(factor * part)) {
                from.put(column, rest);
            } else {
                from.remove(column);
            }
        });
    }

    /** Coefficients that give the same predictor as these wherever the fit had something to go by. */
    public double[] fill(double[] fitted) {
        double[] filled = fitted.clone();
        for (Step step : steps) {
            double effect = 0;
            for (Map.Entry<Integer, Double> weight : step.relativity.entrySet()) {
                effect += weight.getValue() * filled[weight.getKey()];
            }
            double distance = effect / step.slope;
            step.direction.forEach((column, part) -> filled[column] -= distance * part);
        }
        return filled;
    }

    /**
     * The lines of some terms that have no volume. A cell is passed over if an earlier term names one of its levels.
     *
     * @param held the columns that have a value all the same, from a penalty
     */
    public static ThinLevels thinLevels(
            Predictor predictor, List<double[]> volumes, BitSet held, Predicate<Term> wanted) {
        ThinLevels found = ThinLevels.NONE;
        Map<Variable, BitSet> named = new HashMap<>();
        for (int position = 0; position < predictor.terms().size(); position++) {
            Term term = predictor.terms().get(position);
            if (!wanted.test(term)
                    || !Relativities.isPlain(term)
                    || term.factors().stream().noneMatch(Term::isCategorical)) {
                continue;
            }
            List<BitSet> namedLevels = Variable.allOf(term).stream()
                    .map(variable -> named.getOrDefault(variable, new BitSet()))
                    .toList();
            double[] evidence =
                    term instanceof FixedClasses fixed ? fixed.pooled(volumes.get(position)) : volumes.get(position);
            BitSet lines = new BitSet();
            List<Level> levels = term.levels();
            for (int line = 0; line < levels.size(); line++) {
                double[] inputs = levels.get(line).inputs();
                if (evidence[line] == 0
                        && !(term instanceof FixedClasses fixed && fixed.followsBase(line))
                        && !hasLevelAmong(term, inputs, namedLevels)
                        && !usesAny(predictor, position, inputs, held)) {
                    lines.set(line);
                }
            }
            if (Relativities.classesOf(term).isPresent()) {
                named.put(Variable.of(term), lines);
            }
            found = isShapedFactor(term)
                    ? found.and(position, lines, ThinLevels.Rule.NEIGHBOUR)
                    : found.and(position, lines, ThinLevels.Rule.BASE, baseLevel(term, volumes.get(position)));
        }
        return found;
    }

    // The cells of several factors take the relativities of no one level.
    private static String baseLevel(Term term, double[] volumes) {
        List<String> bases = new ArrayList<>();
        for (int i = 0; i < term.factors().size(); i++) {
            FactorTerm factor = Relativities.classesOf(term.factors().get(i)).orElse(null);
            if (factor != null) {
                bases.add(factor.classes()
                        .labels()
                        .get(Relativities.baseOf(factor, Relativities.byLevel(term, i, volumes))));
            }
        }
        return bases.size() == 1 ? bases.get(0) : "";
    }

    /** Whether a term is a band or a factor with {@code shape=}. */
    public static boolean isShapedFactor(Term term) {
        return term instanceof FactorTerm factor && factor.shape() != Shape.FREE;
    }

    private static boolean hasLevelAmong(Term term, double[] inputs, List<BitSet> levelsByFactor) {
        double[][] parts = Variable.split(term, inputs);
        for (int factor = 0; factor < parts.length; factor++) {
            if (levelsByFactor.get(factor).get(term.factors().get(factor).levelOf(parts[factor]))) {
                return true;
            }
        }
        return false;
    }

    private static boolean usesAny(Predictor predictor, int position, double[] inputs, BitSet columns) {
        Term term = predictor.terms().get(position);
        BasisRow row = new BasisRow(term.nonZeros());
        term.basis(inputs, row);
        return row.count > 0 && columns.get(predictor.start(position) + row.columns[0]);
    }
}
