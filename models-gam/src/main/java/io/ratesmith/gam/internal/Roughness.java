package io.ratesmith.gam.internal;

import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Input;
import io.ratesmith.design.Predictor;
import io.ratesmith.internal.Vectors;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import io.ratesmith.spi.Penalty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * One penalty of one curve. The strength of its cost is the smoothing parameter λ.
 *
 * @param margin which of the curve's penalties this is
 * @param logLoose a log λ at which the penalty on a coefficient is about its information
 * @param logStiff a log λ at which even the gentlest bend is halved
 */
record Roughness(Curve curve, int margin, Basis.Wiggliness wiggliness, double logLoose, double logStiff)
        implements Penalty {
    // A spline with a knot at every value starts with about 25 degrees of freedom.
    private static final double LOOSEST_START = 11.5;

    /** The costs on a term, if it is a smooth, at the given λ or at a first guess. */
    static List<Cost> of(Predictor predictor, int term, SymmetricMatrix information, double totalWeight) {
        if (!(predictor.terms().get(term) instanceof Smooth smooth)) {
            return List.of();
        }
        List<Cost> costs = new ArrayList<>();
        Basis basis = smooth.shape();
        List<Basis.Wiggliness> penalties = basis.penalties();
        for (int copy = 0; copy < smooth.copies(); copy++) {
            Curve curve = new Curve(smooth, term, copy, predictor.start(term) + copy * basis.width());
            for (int margin = 0; margin < penalties.size(); margin++) {
                Basis.Wiggliness penalty = penalties.get(margin);
                double stiff = Math.log(totalWeight / smooth.copies() / penalty.gentlest());
                double loose = Math.min(
                        stiff, loose(penalty.squares(), curve, information).orElse(stiff));
                double start = basis.band().reach() > 0 ? Math.max(loose, stiff - LOOSEST_START) : loose;
                costs.add(new Cost(
                        new Roughness(curve, margin, penalty, loose, stiff),
                        new Block(smooth, Vectors.filled(basis.width(), 1), 1),
                        curve.start(),
                        smooth.givenLambdas().length > 0 ? smooth.givenLambdas()[margin] : Math.exp(start)));
            }
        }
        return costs;
    }

    private static OptionalDouble loose(SumOfSquares squares, Curve curve, SymmetricMatrix information) {
        SymmetricMatrix penalty = SymmetricMatrix.bordered(curve.width(), curve.width(), 3);
        squares.addTo(penalty);
        return IntStream.range(0, curve.width())
                .mapToDouble(j -> Math.log(information.get(curve.start() + j, curve.start() + j) / penalty.get(j, j)))
                .filter(Double::isFinite)
                .average();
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
        return curve.smooth().givenLambdas().length == 0 && !Vectors.isZero(wiggliness.spectrum());
    }

    double lowest() {
        return logLoose - 14;
    }

    /** A log λ that leaves the straight line. */
    double highest() {
        return logStiff + 22;
    }

    /** How results name this λ. */
    String label() {
        List<Input> inputs = curve.smooth().inputs();
        return curve.name()
                + (curve.smooth().shape() instanceof TensorBasis
                        ? " along " + inputs.get(margin).expression().label()
                        : "");
    }

    @Override
    public String name() {
        return "roughness";
    }

    @Override
    public SumOfSquares quadratic(Block block) {
        return wiggliness.squares();
    }
}
