package example;

import io.ratesmith.Node;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.design.BasisRow;
import io.ratesmith.design.Input;
import io.ratesmith.design.Level;
import io.ratesmith.design.Summaries;
import io.ratesmith.design.Term;
import io.ratesmith.design.TermKind;
import io.ratesmith.design.TermPenalty;
import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * {@code whittaker(age, 10)}: Whittaker and Henderson's graduation. It has a relativity for each of some bands of equal
 * width, and a penalty on their second differences draws them towards a line. The engine chooses how strongly.
 */
public final class Whittaker implements TermKind {
    private static final String NAME = "whittaker";
    private static final int FEWEST_BANDS = 3;
    private static final int MOST_BANDS = 200;

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String description() {
        return "bands whose relativities are graduated";
    }

    @Override
    public Term prepare(Arguments arguments, Summaries data) {
        Expression variable = arguments.next("a column");
        double bands = arguments.numbersOf(arguments.next("the number of bands"))[0];
        double[] values = data.portfolio().numbers(variable).values();
        if (bands != Math.rint(bands) || bands < FEWEST_BANDS || bands > MOST_BANDS || values.length < FEWEST_BANDS) {
            throw arguments.fault("it cannot make these bands", "Give 3 to 200 bands, of a number that varies");
        }
        return new Graduated(variable, evenCuts(values[0], values[values.length - 1], (int) bands));
    }

    // A cut is rounded to the third digit of the bands' width, so that the rate table can show it in full.
    private static double[] evenCuts(double least, double greatest, int bands) {
        double width = (greatest - least) / bands;
        int decimals = 2 - (int) Math.floor(Math.log10(width));
        double[] cuts = new double[bands - 1];
        for (int cut = 0; cut < cuts.length; cut++) {
            BigDecimal exact = BigDecimal.valueOf(least + (cut + 1) * width);
            cuts[cut] = exact.setScale(decimals, RoundingMode.HALF_UP).doubleValue();
        }
        return cuts;
    }

    private static String label(double cut) {
        return BigDecimal.valueOf(cut).stripTrailingZeros().toPlainString();
    }

    @Override
    public Term load(Node saved) {
        return new Graduated(
                Expression.parse(saved.get("variable").asText()),
                saved.get("cuts").asNumbers());
    }

    /** The first band has no coefficient, since the intercept stands for it. */
    private record Graduated(Expression variable, double[] cuts) implements Term {
        @Override
        public List<TermPenalty> penalties() {
            List<SumOfSquares.Row> secondDifferences = new ArrayList<>(List.of(new SumOfSquares.Row(0, -2, 1)));
            for (int column = 0; column + 2 < cuts.length; column++) {
                secondDifferences.add(new SumOfSquares.Row(column, 1, -2, 1));
            }
            return List.of(TermPenalty.of(SumOfSquares.of(secondDifferences), secondDifferences.size()));
        }

        @Override
        public void basis(double[] inputs, BasisRow row) {
            int band = levelOf(inputs);
            if (band > 0) {
                row.set(band - 1, 1);
            }
        }

        @Override
        public int levelOf(double[] inputs) {
            int found = Arrays.binarySearch(cuts, inputs[0]);
            return found >= 0 ? found + 1 : -found - 1;
        }

        @Override
        public List<Level> levels() {
            List<Level> levels = new ArrayList<>(List.of(new Level("under " + label(cuts[0]), Math.nextDown(cuts[0]))));
            for (double cut : cuts) {
                levels.add(new Level("from " + label(cut), cut));
            }
            return levels;
        }

        @Override
        public boolean isCategorical() {
            return true;
        }

        // Without an order, the engine would test the bands as it does the levels of a random effect.
        @Override
        public Optional<Order> order() {
            return Optional.of(new Order(0, cuts));
        }

        // It is constant between its cuts, which is all that an export needs to know.
        @Override
        public List<Pieces> pieces() {
            return List.of(new Pieces(cuts, 0, 0));
        }

        @Override
        public String kind() {
            return NAME;
        }

        @Override
        public String name() {
            return NAME + "(" + variable.label() + ")";
        }

        @Override
        public List<Input> inputs() {
            return List.of(Input.Numeric.of(variable));
        }

        @Override
        public List<String> coefficientNames() {
            return Arrays.stream(cuts)
                    .mapToObj(cut -> name() + "[from " + label(cut) + "]")
                    .toList();
        }

        @Override
        public int nonZeros() {
            return 1;
        }

        @Override
        public Node save() {
            return Node.builder()
                    .put("variable", variable.toString())
                    .put("cuts", cuts)
                    .build();
        }
    }
}
