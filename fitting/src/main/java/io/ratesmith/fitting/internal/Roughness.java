package io.ratesmith.fitting.internal;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.design.TermPenalty;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import io.ratesmith.spi.Penalty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * One penalty of one curve. The strength of its cost is the smoothing parameter λ.
 *
 * @param margin which of the curve's penalties this is
 * @param spectrum its eigenvalues, on directions that all the curve's penalties share. A lone penalty has ones, since
 *     only their number then matters
 * @param logLoose a log λ at which the penalty on a coefficient is about its information
 * @param logStiff a log λ at which even the gentlest bend is halved
 * @param highest a log λ that leaves only what the penalty does not see, such as a straight line
 */
record Roughness(
        Curve curve,
        int margin,
        TermPenalty penalty,
        double[] spectrum,
        double logLoose,
        double logStiff,
        double highest)
        implements Penalty {
    // A spline with a knot at every value starts with about 25 degrees of freedom.
    private static final double LOOSEST_START = 11.5;
    // How far log λ is searched: down to a millionth of the information, and up to where a bend keeps 1e-10 of its
    // size.
    private static final double BELOW_LOOSE = 14;
    private static final double ABOVE_STIFF = 22;
    // Without word from the term, the gentlest bend is taken to cost this much less than a single coefficient, in logs.
    private static final double USUAL_SPREAD = 9;
    // Such a penalty may share its columns with what it does not see, so X'WX must keep eight digits beside it.
    private static final double SAFE_ABOVE_LOOSE = 18;

    /** The costs that the term at a position brings, at the given λ or at a first guess from X'WX and ΣW. */
    static List<Cost> of(Predictor predictor, int position, SymmetricMatrix information, double totalWeight) {
        Term term = predictor.terms().get(position);
        Map<TermPenalty.Part, List<TermPenalty>> byPart = new LinkedHashMap<>();
        term.penalties()
                .forEach(penalty -> byPart.computeIfAbsent(penalty.partOf(term), unused -> new ArrayList<>())
                        .add(penalty));
        List<Cost> costs = new ArrayList<>();
        byPart.forEach((part, penalties) -> {
            Curve curve = new Curve(position, predictor.start(position) + part.firstColumn(), part, term);
            for (int margin = 0; margin < penalties.size(); margin++) {
                Roughness roughness = of(curve, penalties, margin, information, totalWeight / byPart.size());
                double start = curve.isBanded()
                        ? Math.max(roughness.logLoose, roughness.logStiff - LOOSEST_START)
                        : roughness.logLoose;
                Block block = new Block(term, Vectors.filled(curve.width(), 1), 1);
                costs.add(new Cost(
                        roughness,
                        block,
                        curve.start(),
                        roughness.penalty.lambda().orElse(Math.exp(start))));
            }
        });
        return costs;
    }

    private static Roughness of(
            Curve curve, List<TermPenalty> penalties, int margin, SymmetricMatrix information, double weight) {
        TermPenalty penalty = penalties.get(margin);
        double[] diagonal = diagonal(curve, penalty, penalties.size() > 1);
        double[] spectrum = penalties.size() > 1 ? diagonal : Vectors.filled(penalty.rank(), 1);
        OptionalDouble loose = IntStream.range(0, curve.width())
                .mapToDouble(j -> Math.log(information.get(curve.start() + j, curve.start() + j) / diagonal[j]))
                .filter(Double::isFinite)
                .average();
        if (penalty.gentlest().isPresent()) {
            double stiff = Math.log(weight / penalty.gentlest().getAsDouble());
            return new Roughness(
                    curve, margin, penalty, spectrum, Math.min(stiff, loose.orElse(stiff)), stiff, stiff + ABOVE_STIFF);
        }
        double logLoose = loose.orElse(0);
        return new Roughness(
                curve, margin, penalty, spectrum, logLoose, logLoose + USUAL_SPREAD, logLoose + SAFE_ABOVE_LOOSE);
    }

    private static double[] diagonal(Curve curve, TermPenalty penalty, boolean sharesColumns) {
        double[] diagonal = new double[curve.width()];
        for (SumOfSquares.Row row : penalty.squares().rowsBefore(Integer.MAX_VALUE)) {
            boolean fits = row.first() >= 0 && row.first() + row.weights().length <= diagonal.length;
            if (!fits
                    || (sharesColumns
                            && Arrays.stream(row.weights())
                                            .filter(weight -> weight != 0)
                                            .count()
                                    > 1)) {
                throw new InputException(
                        Reason.PLUGIN,
                        "a penalty of " + curve.name()
                                + (fits
                                        ? " shares its columns with another, and is not diagonal"
                                        : " reaches beyond its columns"),
                        "Correct the term's penalties(); the test kit's TermContract checks them");
            }
            for (int j = 0; j < row.weights().length; j++) {
                diagonal[row.first() + j] += row.weights()[j] * row.weights()[j];
            }
        }
        return diagonal;
    }

    /** The positions of the costs that are roughness penalties and pass a test. */
    static int[] positions(List<Cost> costs, Predicate<Roughness> test) {
        return IntStream.range(0, costs.size())
                .filter(j -> costs.get(j).penalty() instanceof Roughness roughness && test.test(roughness))
                .toArray();
    }

    /** One curve's costs, moved to another position. */
    static List<Cost> placed(List<Cost> costs, Curve curve, int start) {
        return Arrays.stream(positions(costs, roughness -> roughness.curve.equals(curve)))
                .mapToObj(costs::get)
                .map(cost -> new Cost(cost.penalty(), cost.block(), start, cost.strength()))
                .toList();
    }

    static Roughness of(Cost cost) {
        return (Roughness) cost.penalty();
    }

    /** The costs with one λ changed. */
    static List<Cost> with(List<Cost> costs, int position, double logLambda) {
        List<Cost> changed = new ArrayList<>(costs);
        changed.set(position, costs.get(position).withStrength(Math.exp(logLambda)));
        return changed;
    }

    /** Whether λ is to be chosen: the user gave none, and there is something to penalise. */
    boolean isFree() {
        return penalty.lambda().isEmpty() && !Vectors.isZero(spectrum);
    }

    double lowest() {
        return logLoose - BELOW_LOOSE;
    }

    /** How results name this λ. */
    String label() {
        return curve.name() + (penalty.variable().isEmpty() ? "" : " along " + penalty.variable());
    }

    @Override
    public String name() {
        return "roughness";
    }

    @Override
    public SumOfSquares quadratic(Block block) {
        return penalty.squares();
    }
}
