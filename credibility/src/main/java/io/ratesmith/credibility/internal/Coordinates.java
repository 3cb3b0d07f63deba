package io.ratesmith.credibility.internal;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.internal.matrices.DenseAlgebra;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.MeanModel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ojalgo.matrix.store.MatrixStore;

/**
 * The coefficients of a GLM as results show them, without the aliased ones, and with those that vary by group first.
 *
 * @param formulaOrder the positions here of the coefficients, in the order of the formula
 * @param varying how many vary
 * @param toDesign a column of the design's coefficients, which are centred, for each of these
 */
record Coordinates(List<Coefficient> coefficients, int[] formulaOrder, int varying, MatrixStore<Double> toDesign) {
    private static final String INTERCEPT_ALONE = "1";

    /** @param vary the terms that vary beside the intercept; {@code 1} for none, and empty for all */
    static Coordinates of(MeanModel model, Predictor predictor, List<String> vary) {
        List<String> known = new ArrayList<>(List.of(INTERCEPT_ALONE));
        List<double[]> fromDesign = new ArrayList<>();
        List<Boolean> varies = new ArrayList<>();
        for (int position = 0; position < predictor.terms().size(); position++) {
            Term term = predictor.terms().get(position);
            boolean isIntercept = position == 0 && predictor.hasIntercept();
            if (!isIntercept && predictor.width(position) > 0) {
                known.add(term.name());
            }
            for (int column = 0; column < predictor.width(position); column++) {
                fromDesign.add(predictor.coefficient(position, column).weights());
                varies.add(isIntercept || vary.isEmpty() || vary.contains(term.name()));
            }
        }
        for (String name : vary) {
            if (!known.contains(name)) {
                throw new InputException(
                        Reason.UNKNOWN_NAME,
                        "`vary` names " + Words.quoted(name) + ", which is no term of the model",
                        Words.choices(name, known));
            }
        }
        List<Coefficient> all = model.coefficients();
        List<Integer> estimated = IntStream.range(0, all.size())
                .filter(index -> !Double.isNaN(all.get(index).estimate()))
                .boxed()
                .toList();
        List<Integer> kept = estimated.stream()
                .sorted(Comparator.comparing(index -> !varies.get(index)))
                .toList();
        int varying = (int) kept.stream().filter(varies::get).count();
        if (varying == 0) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "no coefficient is left to vary by group",
                    "Give the model an intercept, or name one of its terms with `vary`");
        }
        MatrixStore<Double> toDesign = Matrices.of(DenseAlgebra.inverse(fromDesign.toArray(double[][]::new)))
                .columns(kept.stream().mapToInt(Integer::intValue).toArray());
        return new Coordinates(
                kept.stream().map(all::get).toList(),
                estimated.stream().mapToInt(kept::indexOf).toArray(),
                varying,
                Matrices.of(toDesign.toRawCopy2D()));
    }

    int size() {
        return coefficients.size();
    }

    String name(int position) {
        return coefficients.get(position).name();
    }
}
