package io.ratesmith.gam.internal;

import io.ratesmith.Node;
import io.ratesmith.design.BasisRow;
import io.ratesmith.design.Input;
import io.ratesmith.design.Level;
import io.ratesmith.design.Shape;
import io.ratesmith.design.Term;
import io.ratesmith.design.TermPenalty;
import io.ratesmith.internal.numbers.Vectors;
import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A smooth term: one curve, surface or random effect, or one for each level of {@code by}. */
final class Smooth implements Term {
    private final String kind;
    private final String label;
    private final List<Axis> axes;
    private final Basis basis;
    private final Optional<Input.Levels> by;
    private final double[] lambdas;
    private final Shape shape;
    private final int functions;
    private final Optional<double[][]> projection;
    private volatile @Nullable List<TermPenalty> penalties;

    /** {@code lambdas} has one value per penalty if the user gave them, and is empty otherwise. */
    Smooth(
            String kind,
            String label,
            List<Axis> axes,
            Basis basis,
            Optional<Input.Levels> by,
            double[] lambdas,
            Shape shape) {
        this.shape = shape;
        this.kind = kind;
        this.label = label;
        this.axes = axes;
        this.basis = basis;
        this.by = by;
        this.lambdas = lambdas;
        this.functions = basis.functions();
        this.projection = basis.projection().map(this::repeated);
    }

    static Smooth load(String kind, Node saved) {
        Node basis = saved.get("basis");
        return new Smooth(
                kind,
                saved.get("label").asText(),
                saved.get("axes").asList().stream().map(Axis::load).toList(),
                loadBasis(basis),
                saved.find("by").map(Axis::loadLevels),
                saved.get("lambda").asNumbers(),
                Shape.FREE);
    }

    private static Basis loadBasis(Node saved) {
        if (saved.find("random_levels").isPresent()) {
            return new RandomBasis(saved.get("random_levels").asInt());
        }
        if (saved.find("cyclic").isPresent()) {
            return CyclicBasis.load(saved);
        }
        return saved.find("margins").isPresent() ? TensorBasis.load(saved) : CurveBasis.load(saved);
    }

    @Override
    public Node save() {
        return Node.builder()
                .put("label", label)
                .put("axes", axes, Axis::save)
                .put("by", by.map(Axis::saveLevels).orElse(Node.nothing()))
                .put("lambda", lambdas)
                .put("basis", basis.save())
                .build();
    }

    Optional<Input.Levels> by() {
        return by;
    }

    /** The number of curves. */
    int copies() {
        return by.map(levels -> levels.labels().size()).orElse(1);
    }

    private String nameOf(int copy) {
        return name() + by.map(levels -> "[" + levels.labels().get(copy) + "]").orElse("");
    }

    /** The lines of the rate table that each curve has. */
    private int levelsPerCopy() {
        return axes.stream().mapToInt(axis -> axis.points().length).reduce(1, Math::multiplyExact);
    }

    @Override
    public String kind() {
        return kind;
    }

    @Override
    public String name() {
        return label + by.map(levels -> ":" + levels.expression().label()).orElse("");
    }

    @Override
    public List<Input> inputs() {
        return Stream.concat(axes.stream().map(Axis::input), by.stream()).toList();
    }

    @Override
    public List<String> coefficientNames() {
        int width = basis.width();
        return new AbstractList<>() {
            @Override
            public String get(int index) {
                return nameOf(index / width) + "." + (index % width + 1);
            }

            @Override
            public int size() {
                return copies() * width;
            }
        };
    }

    @Override
    public int nonZeros() {
        return basis.nonZeros();
    }

    @Override
    public void basis(double[] inputs, BasisRow row) {
        basis.write(inputs, copyOf(inputs) * functions, row);
    }

    int copyOf(double[] inputs) {
        return by.isPresent() ? (int) inputs[axes.size()] : 0;
    }

    @Override
    public Optional<double[][]> projection() {
        return projection;
    }

    private double[][] repeated(double[][] one) {
        int width = one[0].length;
        double[][] all = new double[copies() * one.length][copies() * width];
        for (int row = 0; row < all.length; row++) {
            System.arraycopy(one[row % one.length], 0, all[row], row / one.length * width, width);
        }
        return all;
    }

    @Override
    public double[] reportedCentre() {
        return Arrays.copyOf(basis.reportedCentre(), copies() * basis.width());
    }

    @Override
    public Band band() {
        return new Band(copies() * basis.band().columns(), basis.band().reach());
    }

    @Override
    public Optional<String> model() {
        return Optional.of("gam");
    }

    // Those of a long spline take a while to write down, and scoring seldom asks.
    @Override
    public List<TermPenalty> penalties() {
        List<TermPenalty> known = penalties;
        if (known == null) {
            known = penaltiesOfEachCurve();
            penalties = known;
        }
        return known;
    }

    private List<TermPenalty> penaltiesOfEachCurve() {
        List<TermPenalty> ofBasis = basis.penalties();
        List<TermPenalty> all = new ArrayList<>();
        for (int copy = 0; copy < copies(); copy++) {
            TermPenalty.Part curve = new TermPenalty.Part(
                    nameOf(copy), copy * basis.width(), basis.width(), copy * levelsPerCopy(), levelsPerCopy());
            for (int margin = 0; margin < ofBasis.size(); margin++) {
                TermPenalty penalty = ofBasis.get(margin).on(curve);
                if (basis instanceof TensorBasis) {
                    penalty =
                            penalty.along(axes.get(margin).input().expression().label());
                }
                all.add(lambdas.length > 0 ? penalty.withLambda(lambdas[margin]) : penalty);
            }
        }
        return List.copyOf(all);
    }

    @Override
    public List<Pieces> pieces() {
        return basis.splines().stream()
                .map(spline -> new Pieces(spline.knots(), 3, 1))
                .toList();
    }

    // A spline whose coefficients rise is rising everywhere, between its knots and beyond them.
    @Override
    public List<double[]> constraints() {
        if (shape == Shape.FREE) {
            return List.of();
        }
        double[][] weights = projection.orElseThrow();
        return IntStream.range(0, copies())
                .boxed()
                .flatMap(copy ->
                        shape.constraints(functions, function -> weights[copy * functions + function]).stream())
                .toList();
    }

    @Override
    public boolean isCategorical() {
        return basis instanceof RandomBasis;
    }

    @Override
    public List<Level> levels() {
        int perCopy = levelsPerCopy();
        return new AbstractList<>() {
            @Override
            public Level get(int index) {
                return level(index / perCopy, index % perCopy);
            }

            @Override
            public int size() {
                return copies() * perCopy;
            }
        };
    }

    private Level level(int copy, int point) {
        double[] inputs = new double[axes.size() + (by.isPresent() ? 1 : 0)];
        Deque<String> labels = new ArrayDeque<>();
        int rest = point;
        for (int a = axes.size() - 1; a >= 0; a--) {
            Axis axis = axes.get(a);
            inputs[a] = axis.points()[rest % axis.points().length];
            labels.addFirst(axis.label(inputs[a]));
            rest /= axis.points().length;
        }
        by.ifPresent(levels -> {
            inputs[axes.size()] = copy;
            labels.addLast(levels.labels().get(copy));
        });
        return new Level(String.join(" : ", labels), inputs);
    }

    @Override
    public int levelOf(double[] inputs) {
        if (isCategorical() && inputs[0] < 0) {
            return -1;
        }
        int level = copyOf(inputs);
        for (int a = 0; a < axes.size(); a++) {
            level = level * axes.get(a).points().length
                    + Vectors.nearest(axes.get(a).points(), inputs[a]);
        }
        return level;
    }
}
