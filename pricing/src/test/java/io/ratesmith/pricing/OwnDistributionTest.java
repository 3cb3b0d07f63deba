package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.credibility.LimitedFluctuation;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;

/** The premium principles under excess zeros and a modelled dispersion, against closed forms and plain sums. */
class OwnDistributionTest {
    private static final Table ROWS = Fixtures.table("families.csv");
    private static final Table FIRST = ROWS.select(0, 1, 2, 3);
    private static final ModelSpec SIZE =
            ModelSpec.of("I(size * claims) ~ zone").family("gamma").exposure("claims");

    private static Study study(String zero, String dispersion) {
        return Study.of(Map.of(
                Role.FREQUENCY,
                ModelSpec.of("claims ~ zone")
                        .family("poisson")
                        .exposure("years")
                        .zero(zero),
                Role.SEVERITY,
                SIZE.dispersion(dispersion)));
    }

    private static Tariff priced(Study study) {
        return Tariff.load(RATESMITH, study.price(RATESMITH, ROWS).tariff().save());
    }

    /** One policy's loss, from the coefficients of the models. */
    private record Policy(double atRisk, double rate, double size, double dispersion) {
        static Policy of(Tariff tariff, int row) {
            MeanModel count = tariff.models().get(Role.FREQUENCY);
            MeanModel size = tariff.models().get(Role.SEVERITY);
            double atRisk = 1 / (1 + Math.exp(line(count.further().get(MeanModel.Further.ZERO), "z", row)));
            Scoring perUnit = Scoring.DEFAULT.with(Scoring.Setting.PER_UNIT);
            return new Policy(
                    atRisk,
                    count.predict(FIRST, perUnit).values()[row] / atRisk,
                    size.predict(FIRST, perUnit).values()[row],
                    Math.exp(line(size.further().get(MeanModel.Further.DISPERSION), "x", row)));
        }

        private static double line(MeanModel model, String column, int row) {
            return model.coefficients().get(0).estimate()
                    + model.coefficients().get(1).estimate()
                            * FIRST.column(column).number(row);
        }

        double mean() {
            return atRisk * rate * size;
        }

        double variance() {
            return atRisk * size * size * (rate * (1 + dispersion) + rate * rate) - mean() * mean();
        }

        double above(double loss) {
            return atRisk
                    * IntStream.range(1, 60)
                            .mapToDouble(count -> PoissonDistribution.of(rate).probability(count)
                                    * GammaDistribution.of(count / dispersion, size * dispersion)
                                            .survivalProbability(loss))
                            .sum();
        }
    }

    @Test
    void eachPrincipleReadsThePolicysOwnDistribution() {
        Study study = study("~ z", "~ x");
        Tariff deviation = priced(study.premium(Premium.of("standard-deviation").loading(0.1)));
        double[] deviations = deviation.predict(FIRST).column(Tariff.PREMIUM);
        double[] exponentials = priced(study.premium(Premium.of("exponential").loading(1e-4)))
                .predict(FIRST)
                .column(Tariff.PREMIUM);
        double[] quantiles = priced(study.premium(Premium.of("var").level(0.95)))
                .predict(FIRST)
                .column(Tariff.PREMIUM);
        for (int row = 0; row < 4; row++) {
            Policy own = Policy.of(deviation, row);
            double ofClaim = Math.pow(1 - 1e-4 * own.size * own.dispersion, -1 / own.dispersion);
            assertClose(deviations[row], own.mean() + 0.1 * Math.sqrt(own.variance()), 1e-10);
            assertClose(
                    exponentials[row],
                    1e4 * Math.log(1 - own.atRisk + own.atRisk * Math.exp(own.rate * (ofClaim - 1))),
                    1e-9);
            assertClose(own.above(quantiles[row]), 0.05, 1e-8);
        }
    }

    // Half of these fleets have no claims, and the others about 3,000. At the mean of 1,500 there are none.
    @Test
    void theTailOfAFleetIsFoundBeyondItsExcessZeros() {
        double[] claims = IntStream.range(0, 40)
                .mapToDouble(row -> row % 2 * (2960.0 + 2 * row))
                .toArray();
        double[] cost = IntStream.range(0, 40)
                .mapToDouble(row -> claims[row] * (99 + row % 3))
                .toArray();
        Table fleets = Table.of(Column.ofNumbers("claims", claims), Column.ofNumbers("cost", cost));
        Tariff tariff = Study.of(Map.of(
                        Role.FREQUENCY, ModelSpec.of("claims ~ 1").zero("~ 1"),
                        Role.SEVERITY, ModelSpec.of("cost ~ 1").family("gamma").exposure("claims")))
                .premium(Premium.of("var").level(0.75))
                .price(RATESMITH, fleets)
                .tariff();
        assertClose(tariff.predict(fleets).column(Tariff.PREMIUM)[0], Vectors.sum(cost) / 20, 1e-3);
    }

    @Test
    void aLognormalHasItsOwnQuantileAndNoExponentialPremium() {
        Study study =
                Study.of(Map.of(Role.PURE_PREMIUM, ModelSpec.of("size ~ 1").family("lognormal")));
        Tariff tariff = priced(study.premium(Premium.of("var").level(0.99)));
        Node fit = tariff.models().get(Role.PURE_PREMIUM).summary();
        LogNormalDistribution law = LogNormalDistribution.of(
                fit.get("coefficients").asList().get(0).get("estimate").asNumber(),
                fit.get("parameters").get("sigma").asNumber());
        assertClose(tariff.predict(FIRST).column(Tariff.PREMIUM)[0], law.inverseCumulativeProbability(0.99), 1e-9);
        assertClose(tariff.baseRate(), law.getMean(), 1e-12);
        assertThatThrownBy(() -> priced(study.premium(Premium.of("exponential").loading(1e-4))))
                .hasMessageContaining("no moment generating function");
    }

    @Test
    void onlyARiskLoadNeedsTheColumnsOfTheDispersion() {
        Study study = study("~ z", "~ doubled").derive("doubled", "2 * x");
        Table lacking = Table.of(FIRST.column("zone"), FIRST.column("z"));
        Table gappy = lacking.with(Column.ofNumbers("x", Double.NaN, 0.1, 0.2, 0.3));
        assertThat(priced(study).predict(lacking).values()[0]).isPositive();
        Tariff loaded = priced(study.premium(Premium.of("standard-deviation").loading(0.1)));
        assertThatThrownBy(() -> loaded.predict(lacking)).isInstanceOf(InputException.class);
        assertThat(loaded.predict(gappy).column(Tariff.PREMIUM)[0]).isNaN();
        assertThat(loaded.predict(gappy).column(Tariff.PREMIUM)[1]).isPositive();
        assertThat(loaded.predict(gappy).warnings()).anyMatch(warning -> warning.contains("missing in 1 row"));
    }

    @Test
    void claimsAndExposureAreNoTermsOfAFurtherFormula() {
        assertThatThrownBy(() -> priced(study("~ 1", "~ Claims")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("claims is not known when a policy is priced");
        assertThat(study("~ log(years)", "~ 1").price(RATESMITH, ROWS).warnings())
                .anyMatch(warning -> warning.contains("depends on how long it was insured"));
    }

    @Test
    void aCalendarYearAmongTheZerosMovesTheBaseRate() {
        Table rows = ROWS.with(Column.ofNumbers(
                "year",
                IntStream.range(0, ROWS.rowCount())
                        .mapToDouble(row -> 2020 - ROWS.column("z").number(row))
                        .toArray()));
        Study study = study("~ year", "~ 1");
        assertThat(study.price(RATESMITH, rows).warnings()).anyMatch(warning -> warning.contains("rebase: {year: "));
    }

    @Test
    void aCurveOfAFurtherFormulaIsCutIntoBands() {
        ModelSpec spec = ModelSpec.of("claims ~ s(z)").exposure("years");
        Banding banding = Banding.of(RATESMITH, Fixtures.fit(spec.zero("~ x + s(z)"), ROWS), ROWS, "zero: s(z)", 3);
        MeanModel banded = Fixtures.fit(spec.zero("~ x + " + banding.term()), ROWS);
        assertClose(banding.banded().deviance(), banded.statistics().deviance(), 1e-12);
    }

    @Test
    void theTermsOfExcessZerosSetRiskClassesApart() {
        MeanModel model =
                Fixtures.fit(ModelSpec.of("claims ~ 1").exposure("years").zero("~ zone"), ROWS);
        assertThat(new LimitedFluctuation(0.05, 0.9).classes(model, ROWS).classes())
                .hasSize(3);
    }

    @Test
    void aControlVariableIsHeldInEveryPredictor() {
        Study study =
                study("~ z", "~ z + x").premium(Premium.of("standard-deviation").loading(0.1));
        Table held = FIRST.replacing("z", () -> Column.ofNumbers("", 0.3, 0.3, 0.3, 0.3));
        Table lacking = Table.of(FIRST.column("zone"), FIRST.column("x"));
        assertClose(
                priced(study.control("z", "0.3")).predict(lacking).column(Tariff.PREMIUM),
                priced(study).predict(held).column(Tariff.PREMIUM),
                1e-10);
        double[] years = ROWS.column("years").numbers();
        assertClose(
                Vectors.dot(priced(study.controlAtMean("z")).predict(ROWS).values(), years),
                Vectors.dot(priced(study).predict(ROWS).values(), years),
                1e-10);
    }

    @Test
    void constantExcessZerosLeaveARateTableThatCanBeOverridden() {
        RateOverride override = RateOverride.ofLevel("zone", "b", 2).because("Review");
        Tariff tariff = priced(study("~ 1", "~ x").override(override));
        double[] premiums = tariff.predict(Table.of(Column.ofTexts("zone", List.of("a", "b"))))
                .values();
        assertClose(premiums, new double[] {tariff.baseRate(), 2 * tariff.baseRate()}, 1e-10);
        assertClose(tariff.rates().get(0).relativity(), premiums[0], 1e-10);

        assertThat(priced(study("~ z", "~ x")).rates())
                .noneMatch(rate -> rate.model() == Role.PURE_PREMIUM)
                .anyMatch(rate -> rate.term().equals("zero: z"));
        assertThatThrownBy(() -> priced(study("~ z", "~ x").override(override)))
                .hasMessageContaining("excess zeros that vary");
    }
}
