package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.InputException;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A study must not end up pricing its claimants alone. */
class StudyGuardsTest {
    private static final Table POLICIES = Islands.portfolio(3);

    private static double total(Table policies) {
        return Arrays.stream(policies.column("paid").numbers())
                .filter(Double::isFinite)
                .sum();
    }

    // As many files do, it leaves the amount of a policy without claims empty.
    private static Table withANilClaim() {
        double[] paid = POLICIES.column("paid").numbers();
        Arrays.setAll(paid, row -> paid[row] == 0 ? Double.NaN : paid[row]);
        paid[40] = 0;
        List<Column> columns = new ArrayList<>(POLICIES.columns());
        columns.replaceAll(column -> column.name().equals("paid") ? Column.ofNumbers("paid", paid) : column);
        return Table.of(columns);
    }

    @Test
    void theRemedyForANilClaimKeepsTheTotal() {
        Table policies = withANilClaim();
        String response = "ifelse(!is.na(paid) & paid > 0, claims, 0)";
        assertThatThrownBy(() -> Islands.study("1", "1").price(RATESMITH, policies))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(response)
                .hasMessageNotContaining("where");
        Analysis analysis = Study.of(Map.of(
                        Role.FREQUENCY,
                                ModelSpec.of(response + " ~ 1")
                                        .family("poisson")
                                        .exposure("years"),
                        Role.SEVERITY, ModelSpec.of("paid ~ 1").family("gamma").exposure("claims")))
                .strict()
                .price(RATESMITH, policies);
        assertClose(analysis.totals().premium(), total(policies), 1e-9);
        assertThat(analysis.warnings()).isEmpty();
    }

    @Test
    void emptyLossesAreAFilterToo() {
        Table policies = withANilClaim();
        Function<String, Study> of = response -> Study.of(Map.of(
                        Role.PURE_PREMIUM,
                        ModelSpec.of(response + " ~ 1")
                                .family("tweedie(power=1.5)")
                                .exposure("years")))
                .strict();
        String response = "ifelse(is.na(paid), 0, paid)";
        assertThatThrownBy(() -> of.apply("paid").price(RATESMITH, policies))
                .hasMessageContaining("claimants alone")
                .hasMessageContaining(response);
        assertClose(of.apply(response).price(RATESMITH, policies).totals().premium(), total(policies), 1e-9);
    }

    @Test
    void aPurePremiumThatCannotBeZeroIsSentToTweedie() {
        Study study = Study.of(Map.of(
                Role.PURE_PREMIUM, ModelSpec.of("paid ~ 1").family("gamma").exposure("years")));
        assertThatThrownBy(() -> study.price(RATESMITH, POLICIES))
                .hasMessageContaining("family: tweedie")
                .hasMessageNotContaining("where");
    }

    @ParameterizedTest
    @ValueSource(strings = {"paid > 0", "claims >= 1 & age > 25", "paid > 0 | zone == \"north\"", "claimed == 1"})
    void aFilterOnTheClaimsWarnsAndIsRefusedWhenStrict(String condition) {
        Study study = Islands.study("1", "1").where(condition);
        assertThat(study.price(RATESMITH, POLICIES).warnings())
                .singleElement()
                .asString()
                .contains("without claims", "too high");
        assertThatThrownBy(() -> study.strict().price(RATESMITH, POLICIES))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("without claims");
    }

    @Test
    void soIsTheFrequencyModelsOwn() {
        Study study = Study.of(Map.of(
                Role.FREQUENCY, ModelSpec.of("claims ~ 1").family("poisson").where("paid > 0"),
                Role.SEVERITY, ModelSpec.of("paid ~ 1").family("gamma").exposure("claims")));
        assertThatThrownBy(() -> study.strict().price(RATESMITH, POLICIES)).hasMessageContaining("without claims");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"zone != \"isle\"", "zone == \"west\" & claims <= 4", "claims == 0 | paid > 0", "years > 0"})
    void anOrdinaryFilterPasses(String condition) {
        assertThat(Islands.study("1", "1")
                        .where(condition)
                        .strict()
                        .price(RATESMITH, POLICIES)
                        .warnings())
                .isEmpty();
    }
}
