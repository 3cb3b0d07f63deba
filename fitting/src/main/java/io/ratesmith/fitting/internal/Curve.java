package io.ratesmith.fitting.internal;

import io.ratesmith.Node;
import io.ratesmith.design.BasisRow;
import io.ratesmith.design.Input;
import io.ratesmith.design.Level;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.design.TermPenalty;
import io.ratesmith.internal.numbers.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * What has its own smoothness and its own test: a penalised term, or one part of it.
 *
 * @param position the term's position in the predictor
 * @param start the position of the part's first coefficient
 */
record Curve(int position, int start, TermPenalty.Part part, Term term) {
    String name() {
        return part.name();
    }

    int width() {
        return part.columns();
    }

    /** Whether its levels are classes without an order, as those of a random effect are. Bands make a curve. */
    boolean isRandom() {
        return term.isCategorical() && term.order().isEmpty();
    }

    /** Whether it is a long spline, whose X'WX is kept as a band. */
    boolean isBanded() {
        return term.band().reach() > 0;
    }

    boolean hasLevel(int line) {
        return line >= part.firstLevel() && line < part.firstLevel() + part.levels();
    }

    /** This curve's part of a value per line of the term's rate table. */
    double[] ownLevels(double[] ofTerm) {
        return Arrays.copyOfRange(ofTerm, part.firstLevel(), part.firstLevel() + part.levels());
    }

    /** This curve as a term of its own, with the same coefficients. */
    Term alone() {
        return width() == term.coefficientNames().size() ? term : new PartOfTerm(this, Predictor.of(List.of(term)));
    }

    /** The columns of one curve, written out from those of its term. */
    private record PartOfTerm(Curve curve, Predictor whole) implements Term {
        @Override
        public String kind() {
            return curve.term.kind();
        }

        @Override
        public String name() {
            return curve.name();
        }

        @Override
        public List<Input> inputs() {
            return curve.term.inputs();
        }

        @Override
        public List<String> coefficientNames() {
            return curve.term
                    .coefficientNames()
                    .subList(curve.part.firstColumn(), curve.part.firstColumn() + curve.width());
        }

        @Override
        public int nonZeros() {
            return curve.width();
        }

        @Override
        public void basis(double[] inputs, BasisRow row) {
            double[] columns = own(whole.effect(0, inputs).weights());
            for (int column = 0; column < columns.length; column++) {
                row.set(column, columns[column]);
            }
        }

        @Override
        public List<double[]> constraints() {
            return curve.term.constraints().stream()
                    .map(this::own)
                    .filter(row -> !Vectors.isZero(row))
                    .toList();
        }

        private double[] own(double[] ofTerm) {
            return Arrays.copyOfRange(ofTerm, curve.part.firstColumn(), curve.part.firstColumn() + curve.width());
        }

        @Override
        public List<Level> levels() {
            return curve.term.levels();
        }

        @Override
        public int levelOf(double[] inputs) {
            return curve.term.levelOf(inputs);
        }

        @Override
        public Node save() {
            throw new UnsupportedOperationException("a part of a term lives only within one search");
        }
    }
}
