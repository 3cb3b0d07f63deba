package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.design.BasisRow;
import io.ratesmith.design.Input;
import io.ratesmith.design.Level;
import io.ratesmith.design.Term;
import io.ratesmith.formula.Expression;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.ModelWithoutInference;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Provenance;
import io.ratesmith.model.Scoring;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** One plan lies behind a tariff's predictions and quotes, whoever wrote its models. */
class RatingPlanTest {
    private static final Study STUDY = Study.of(Map.of(
            Role.FREQUENCY,
                    ModelSpec.of("claims ~ zone + s(age, k=4)")
                            .family("poisson")
                            .exposure("years"),
            Role.SEVERITY, ModelSpec.of("loss ~ zone").family("gamma").exposure("claims")));

    private static Tariff tariff(Premium premium) {
        return STUDY.premium(premium).price(RATESMITH, BOOK).tariff();
    }

    private static String inWords(RatingPlan plan) {
        RatingPlan.Arithmetic<String> words = new RatingPlan.Arithmetic<>() {
            @Override
            public String constant(double number) {
                return Double.toString(number);
            }

            @Override
            public String mean(RatingPlan.Part part) {
                return part.role().key();
            }

            @Override
            public String times(String amount, String factor) {
                return amount + " * " + factor;
            }

            @Override
            public String plus(String amount, String more) {
                return "(" + amount + " + " + more + ")";
            }

            @Override
            public String dividedBy(String amount, double divisor) {
                return amount + " / " + divisor;
            }

            @Override
            public String atLeast(String amount, double least) {
                return "max(" + amount + ", " + least + ")";
            }

            @Override
            public String floor(String amount) {
                return "floor" + amount;
            }

            @Override
            public String ifCovered(String column, String amount) {
                return column + " * " + amount;
            }

            @Override
            public String heldNear(String amount, String column, double lowest, double highest) {
                return "near(" + amount + ", " + column + ")";
            }

            @Override
            public String withRiskLoad(String purePremium) {
                return "load(" + purePremium + ")";
            }
        };
        return plan.premium(words, plan.purePremium(words));
    }

    @Test
    void thePlanStatesTheWayToThePremium() {
        RatingPlan flat = tariff(Premium.of("expected-value").loading(0.25)).plan();
        assertThat(inWords(flat)).isEqualTo("1.0 * frequency * severity * 1.25");
        assertThat(inWords(tariff(Premium.of("variance").loading(0.1)).plan()))
                .isEqualTo("load(1.0 * frequency * severity)");
        Commercial terms = Commercial.NONE
                .fixedExpense(2)
                .profit(0.5)
                .renewal("size", 0.2, 0.1)
                .minimum(3)
                .round(5);
        assertThat(inWords(
                        STUDY.commercial(terms).price(RATESMITH, BOOK).tariff().plan()))
                .isEqualTo(
                        "floor(max(near((1.0 * frequency * severity * 1.0 + 2.0) / 0.5, size), 3.0) / 5.0 + 0.500000001) * 5.0");
    }

    @Test
    void aSolvedLoadingIsPartOfThePlan() {
        double net = STUDY.price(RATESMITH, BOOK).totals().premium();
        Analysis priced =
                STUDY.premium(Premium.of("expected-value").target(1.5 * net)).price(RATESMITH, BOOK);
        assertClose(
                priced.premiums().column(Tariff.PREMIUM)[0],
                1.5 * priced.premiums().values()[0],
                1e-12);
        Quote quote = priced.tariff().quote(Map.of("zone", "north", "age", 40));
        assertClose(quote.premium(), 1.5 * quote.purePremium(), 1e-12);
    }

    @Test
    void warningsAndRefusalsKeepTheirReasons() {
        Tariff tariff = tariff(Premium.NET);
        Quote beyond = tariff.quote(Map.of("zone", "north", "age", 140));
        assertThat(beyond.diagnostics())
                .isNotEmpty()
                .isEqualTo(
                        tariff.predict(Table.of(Column.ofTexts("zone", List.of("north")), Column.ofNumbers("age", 140)))
                                .diagnostics());
        assertThat(beyond.warnings()).isEqualTo(Diagnostic.messages(beyond.diagnostics()));

        Diagnostic missing = catchThrowableOfType(
                        InputException.class, () -> tariff.quote(Map.of("zone", "north", "age", "")))
                .diagnostic();
        assertThat(missing.reason()).isEqualTo(Reason.MISSING_VALUE);
        assertThat(missing.place().column()).contains("age");

        Scoring withErrors = Scoring.DEFAULT.with(Scoring.Setting.STANDARD_ERRORS);
        Diagnostic unsupported = catchThrowableOfType(InputException.class, () -> tariff.predict(BOOK, withErrors))
                .diagnostic();
        assertThat(unsupported.reason()).isEqualTo(Reason.UNSUPPORTED);
        assertThat(unsupported.message()).doesNotContain("--");
    }

    @Test
    void aPluginsModelWithATermWithoutPiecesPredictsAndQuotes() {
        Tariff tariff = Tariff.of(
                RATESMITH, new Seasonal(Fixtures.fit(ModelSpec.of("claims ~ 1").family("poisson"), BOOK)));
        Predictions predicted = tariff.predict(Table.of(Column.ofNumbers("month", 3, 7.5)));
        assertClose(predicted.values(), new double[] {Math.exp(Math.sin(3)), Math.exp(Math.sin(7.5))}, 1e-14);
        assertClose(tariff.quote(Map.of("month", 3)).premium(), predicted.values()[0], 1e-14);
        assertClose(tariff.quote(Map.of("month", 7.5)).premium(), predicted.values()[1], 1e-14);
        assertThat(catchThrowableOfType(InputException.class, () -> tariff.quote(Map.of("month", 13))))
                .hasMessageContaining("no month");
    }

    /** A term that is no polynomial, and knows only the months 1 to 12. */
    private record Season() implements Term {
        static double at(double month) {
            if (month < 1 || month > 12) {
                throw new InputException(Reason.OUT_OF_RANGE, month + " is no month", "Give 1 to 12");
            }
            return Math.sin(month);
        }

        @Override
        public String kind() {
            return "season";
        }

        @Override
        public String name() {
            return "season(month)";
        }

        @Override
        public List<Input> inputs() {
            return List.of(Input.Numeric.of(Expression.parse("month")));
        }

        @Override
        public List<String> coefficientNames() {
            return List.of(name());
        }

        @Override
        public int nonZeros() {
            return 1;
        }

        @Override
        public void basis(double[] inputs, BasisRow row) {
            row.set(0, at(inputs[0]));
        }

        @Override
        public List<Level> levels() {
            return List.of(new Level("January", 1));
        }

        @Override
        public int levelOf(double[] inputs) {
            return 0;
        }

        @Override
        public Node save() {
            return Node.builder().build();
        }
    }

    /** A model that scores by itself. It borrows its family and its records from a fitted one. */
    private record Seasonal(MeanModel fitted) implements ModelWithoutInference {
        @Override
        public List<Term> terms() {
            return List.of(new Season());
        }

        @Override
        public double effectAt(int term, double... inputs) {
            return Season.at(inputs[0]);
        }

        @Override
        public Predictions predict(Table table, Scoring scoring) {
            double[] means = Arrays.stream(table.column("month").numbers())
                    .map(month -> Math.exp(Season.at(month)))
                    .toArray();
            return Predictions.of(Predictions.PREDICTION, means, Notices.of(false));
        }

        @Override
        public Distribution distribution() {
            return fitted.distribution();
        }

        @Override
        public Link link() {
            return fitted.link();
        }

        @Override
        public FitStatistics statistics() {
            return fitted.statistics();
        }

        @Override
        public Provenance provenance() {
            return fitted.provenance();
        }

        @Override
        public List<String> warnings() {
            return List.of();
        }

        @Override
        public Node summary() {
            return fitted.summary();
        }

        @Override
        public Node state() {
            return fitted.state();
        }
    }
}
