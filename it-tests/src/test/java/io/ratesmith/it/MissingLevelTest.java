package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.InputException;
import io.ratesmith.formula.TermSpec;
import io.ratesmith.gam.SmoothSpec;
import io.ratesmith.io.Exports;
import io.ratesmith.model.Effect;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.Analysis;
import io.ratesmith.pricing.Quote;
import io.ratesmith.pricing.Rate;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.report.Report;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A missing number as a level of a band or a curve. The references are in {@code missing.R}. */
class MissingLevelTest {
    private static final Table BOOK = with(Fixtures.BOOK, "age", row -> row % 7 == 0, "NA");

    private static Table with(Table table, String name, IntPredicate isChanged, String cell) {
        Column changed = Column.ofTexts(
                name,
                IntStream.range(0, table.rowCount())
                        .mapToObj(row ->
                                isChanged.test(row) ? cell : table.column(name).text(row))
                        .toList());
        return table.replacing(name, () -> changed);
    }

    private static ModelSpec counts(String terms) {
        return ModelSpec.of("claims ~ " + terms).family("poisson").exposure("years");
    }

    private static double[] firstFour(FittedModel model) {
        return Arrays.copyOf(Fixtures.reloaded(model).predict(BOOK).values(), 4);
    }

    @Test
    void bandsAgreeWithGlm() {
        MeanModel model = Fixtures.fit(counts("band(age, 30, 50, missing=TRUE) * fuel"), BOOK);
        Fixtures.assertClose(firstFour(model), new double[] {2.017120623, 5.24691358, 1.203261983, 0.5149816354}, 1e-7);
        assertThat(model.warnings()).isEmpty();
    }

    @Test
    void aCurveAgreesWithMgcvAndAnIndicator() {
        MeanModel model = Fixtures.fit(
                ModelSpec.of("log(size + 1) ~ fuel + s(age, bs=\"cr\", k=6, missing=TRUE)")
                        .family("gaussian"),
                BOOK);
        Fixtures.assertClose(firstFour(model), new double[] {6.905125183, 7.057943425, 6.882379245, 6.968284293}, 1e-5);
        List<Effect.Line> lines = model.effects().get(1).lines();
        Effect.Line last = lines.get(lines.size() - 1);
        assertThat(last.level()).isEqualTo("(missing)");
        Fixtures.assertClose(last.estimate().value(), -0.09457832, 1e-4);
        Fixtures.assertClose(last.estimate().stdError(), 0.07810219, 1e-4);
    }

    // Under the log link, the Poisson fit of a free level gives its rows their own total.
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            band(age, 30, 40, 50, shape="increasing", missing=TRUE); reml
            band(age, 30, base="(missing)", missing=TRUE); reml
            s(age, missing=TRUE); loocv
            s(age, bs="ss", missing=TRUE); reml
            s(age, bs="ps", shape="decreasing", missing=TRUE); gcv
            s(age, bs="cc", period=12, missing=TRUE); reml
            s(age, by=fuel, missing=TRUE) + fuel; reml
            """)
    void theLevelIsFreeInEveryKindOfTerm(String terms, String smoothing) {
        ModelSpec spec = terms.startsWith("s(") ? counts(terms).with("smoothing", smoothing) : counts(terms);
        double[] fitted =
                Fixtures.reloaded(Fixtures.fit(spec, BOOK)).predict(BOOK).values();
        int[] rows =
                IntStream.range(0, fitted.length).filter(row -> row % 7 == 0).toArray();
        Fixtures.assertClose(
                Arrays.stream(rows).mapToDouble(row -> fitted[row]).sum(),
                Arrays.stream(rows).mapToDouble(BOOK.column("claims")::number).sum(),
                1e-6);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            band(age, 30, 50, missing=TRUE); band(age, 40, missing=TRUE)
            s(age, k=5, missing=TRUE); band(age, 40, missing=TRUE)
            band(age, 40, missing=TRUE); s(age, k=5, missing=TRUE)
            """)
    void aTariffListsAndQuotesIt(String frequency, String severity) {
        Analysis analysis = Study.of(Map.of(
                        Role.FREQUENCY,
                        counts(frequency),
                        Role.SEVERITY,
                        ModelSpec.of("loss ~ " + severity).family("gamma").exposure("claims")))
                .price(RATESMITH, BOOK);
        Tariff tariff = Tariff.load(RATESMITH, analysis.tariff().save());
        Quote quote = tariff.quote(Collections.singletonMap("age", null));
        assertThat(quote.premium()).isEqualTo(analysis.premiums().column(Tariff.PREMIUM)[0]);
        assertThat(quote.relativities())
                .allMatch(relativity -> relativity.level().equals("(missing)"));

        List<Rate> lines = tariff.rates().stream()
                .filter(rate ->
                        rate.model() == Role.PURE_PREMIUM && rate.level().equals("(missing)"))
                .toList();
        assertThat(lines).hasSize(1);
        Fixtures.assertClose(tariff.baseRate() * Math.exp(lines.get(0).effect().value()), quote.purePremium(), 1e-9);
        assertThat(ExportCase.text(Report.of(analysis, "")::writeTo)).contains("(missing)");
        assertThat(ExportCase.text(Exports.of(tariff).csv())).contains("age,level,(missing)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"band(age, 30, 50, missing=TRUE)", "s(age, missing=TRUE)"})
    void withoutOneInTheFitItIsUnseen(String term) {
        Tariff tariff = Tariff.of(
                RATESMITH,
                Fixtures.reloaded(Fixtures.fit(counts(term), Fixtures.BOOK)).as(MeanModel.class));
        assertThatThrownBy(() -> tariff.predict(BOOK)).hasMessageContaining("has not seen the level");
        assertThatThrownBy(() -> tariff.quote(Map.of("age", ""))).hasMessageContaining("`unseen: base`");
        Scoring asBase = Scoring.DEFAULT.with(Scoring.Setting.UNSEEN_AS_BASE);
        Quote quote = tariff.quote(Map.of("age", ""), asBase);
        assertThat(quote.premium()).isEqualTo(tariff.predict(BOOK, asBase).column(Tariff.PREMIUM)[0]);
        assertThat(quote.warnings()).hasSize(1);
    }

    @Test
    void theRemedyIsOfferedWhereItWorks() {
        assertThat(Fixtures.fit(counts("band(age, 30) + s(age)"), BOOK).warnings())
                .anyMatch(warning -> warning.contains("missing=TRUE"));
        assertThat(Fixtures.fit(counts("band(age, 30) + log(age)"), BOOK).warnings())
                .noneMatch(warning -> warning.contains("missing=TRUE"));
    }

    @Test
    void javaStatesIt() {
        assertThat(TermSpec.band("age", 30).withMissingLevel().expression()).hasToString("band(age, 30, missing=TRUE)");
        assertThat(SmoothSpec.curve("age").withMissingLevel().knots(5).expression())
                .hasToString("s(age, missing=TRUE, k=5)");
        assertThatThrownBy(() -> TermSpec.log("age").withMissingLevel()).isInstanceOf(InputException.class);
    }

    @Test
    void naAmongTextsGetsAWarningWhoseRemedyWorks() {
        Table book = with(Fixtures.BOOK, "zone", row -> row % 2 == 0, "NA");
        assertThat(Fixtures.fit(counts("zone"), book).warnings())
                .singleElement()
                .asString()
                .contains("coalesce(zone, \"unknown\")");
        MeanModel remedied = Fixtures.fit(counts("coalesce(zone, \"unknown\")"), book);
        assertThat(remedied.warnings()).isEmpty();
        assertThat(remedied.effects().get(0).lines())
                .extracting(Effect.Line::level)
                .contains("unknown")
                .doesNotContain("NA");
    }
}
