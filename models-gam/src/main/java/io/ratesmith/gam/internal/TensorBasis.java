package io.ratesmith.gam.internal;

import io.ratesmith.Node;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.design.BasisRow;
import io.ratesmith.design.TermPenalty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Products of natural splines, with a penalty per margin: its roughness along each line of the knot grid, added up, as
 * in mgcv. The coefficients are those of products of the margins' eigenfunctions, on which every penalty is diagonal.
 *
 * @param weights the projection; without rows while the functions are still being averaged
 * @param spectra for each margin, its penalty on each coefficient
 */
record TensorBasis(List<Spline> margins, double[][] weights, double[][] spectra) implements Basis {
    /** The bare products, whose mean centres the surface. */
    static TensorBasis products(List<Spline> margins) {
        return new TensorBasis(margins, new double[0][], new double[0][]);
    }

    /** The whole surface, less its mean. */
    static TensorBasis centred(List<Spline> margins, double[] mean) {
        TensorBasis all = of(margins, margins.stream().map(Modes::of).toList());
        // The first product is the constant. The functions add up to 1, so a mean comes off all their weights.
        double[][] weights = new double[mean.length][all.width() - 1];
        for (int j = 1; j < all.width(); j++) {
            double centre = 0;
            for (int function = 0; function < mean.length; function++) {
                centre += mean[function] * all.weights[function][j];
            }
            for (int function = 0; function < mean.length; function++) {
                weights[function][j - 1] = all.weights[function][j] - centre;
            }
        }
        return new TensorBasis(
                margins,
                weights,
                Stream.of(all.spectra)
                        .map(spectrum -> Arrays.copyOfRange(spectrum, 1, spectrum.length))
                        .toArray(double[][]::new));
    }

    /** Products of one mode from each margin. The last margin varies fastest. */
    static TensorBasis of(List<Spline> margins, List<Modes> modes) {
        int width = modes.stream().mapToInt(Modes::count).reduce(1, Math::multiplyExact);
        double[][] weights = new double[products(margins).functions()][width];
        double[][] spectra = new double[margins.size()][width];
        for (int function = 0; function < weights.length; function++) {
            for (int j = 0; j < width; j++) {
                weights[function][j] = 1;
                int restOfFunction = function;
                int restOfMode = j;
                for (int m = margins.size() - 1; m >= 0; m--) {
                    int mode = restOfMode % modes.get(m).count();
                    weights[function][j] *= modes.get(m)
                            .coefficients()[mode][
                            restOfFunction % margins.get(m).size()];
                    spectra[m][j] = modes.get(m).roughness()[mode];
                    restOfFunction /= margins.get(m).size();
                    restOfMode /= modes.get(m).count();
                }
            }
        }
        return new TensorBasis(margins, weights, spectra);
    }

    static TensorBasis load(Node saved) {
        List<Spline> margins =
                saved.get("margins").asList().stream().map(Spline::load).toList();
        if (saved.get("projection").asList().isEmpty()) {
            return products(margins);
        }
        int width = saved.get("spectra").asList().get(0).asList().size();
        double[][] weights = rows(saved.get("projection"), width);
        if (weights.length != products(margins).functions()) {
            throw new IllegalArgumentException("the projection has the wrong size");
        }
        return new TensorBasis(margins, weights, rows(saved.get("spectra"), width));
    }

    private static double[][] rows(Node saved, int width) {
        return saved.asList().stream().map(row -> row.asNumbers(width)).toArray(double[][]::new);
    }

    @Override
    public Node save() {
        return Node.builder()
                .put("margins", margins, Spline::save)
                .put("projection", Arrays.asList(weights), Node::of)
                .put("spectra", Arrays.asList(spectra), Node::of)
                .build();
    }

    @Override
    public int width() {
        return weights.length == 0 ? functions() : weights[0].length;
    }

    @Override
    public int functions() {
        return margins.stream().mapToInt(Spline::size).reduce(1, Math::multiplyExact);
    }

    @Override
    public int nonZeros() {
        return margins.stream().mapToInt(Spline::nonZeros).reduce(1, Math::multiplyExact);
    }

    @Override
    public void write(double[] inputs, int shift, BasisRow row) {
        double[][] values = new double[margins.size()][];
        int[] firsts = new int[values.length];
        for (int m = 0; m < values.length; m++) {
            values[m] = new double[margins.get(m).nonZeros()];
            firsts[m] = margins.get(m).evaluate(inputs[m], values[m]);
        }
        multiply(values, firsts, 0, 0, 1, shift, row);
    }

    private void multiply(
            double[][] values, int[] firsts, int margin, int position, double product, int shift, BasisRow row) {
        if (margin == values.length) {
            row.set(shift + position, product);
            return;
        }
        for (int i = 0; i < values[margin].length; i++) {
            int next = position * margins.get(margin).size() + firsts[margin] + i;
            multiply(values, firsts, margin + 1, next, product * values[margin][i], shift, row);
        }
    }

    @Override
    public Optional<double[][]> projection() {
        return weights.length == 0 ? Optional.empty() : Optional.of(weights);
    }

    @Override
    public List<TermPenalty> penalties() {
        List<TermPenalty> penalties = new ArrayList<>();
        for (double[] spectrum : spectra) {
            double[] positive =
                    Arrays.stream(spectrum).filter(value -> value > 0).toArray();
            double least = Arrays.stream(positive).min().orElse(1);
            penalties.add(TermPenalty.of(SumOfSquares.diagonal(spectrum), positive.length)
                    .withGentlest(functions() * least));
        }
        return penalties;
    }

    @Override
    public List<Spline> splines() {
        return margins;
    }
}
