package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.InputException;
import io.ratesmith.io.Exports;
import io.ratesmith.io.SqlDialect;
import io.ratesmith.it.Database.Types;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.Commercial;
import io.ratesmith.pricing.Lookup;
import io.ratesmith.pricing.Peril;
import io.ratesmith.pricing.Premium;
import io.ratesmith.pricing.RateOverride;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which amount an export gives, what it refuses, and how it meets look-ups and the names in a header. */
class ChargedExportTest {
    private static final Table USUAL = ChargedStudies.PORTFOLIO.select(0, 1, 2, 3, 4, 5);

    @TempDir
    Path folder;

    private static Study plain(String terms) {
        return Study.of(
                Map.of(Role.PURE_PREMIUM, ModelSpec.of("fire_cost ~ " + terms).family("tweedie(power=1.5)")));
    }

    private void assertGives(Exports exports, Tariff tariff, String column) throws Exception {
        assertClose(
                ExportTest.bySql(ExportCase.text(exports.sql()), USUAL),
                tariff.predict(USUAL).column(column),
                1e-9);
    }

    private void assertAllAgree(ExportCase given) throws Exception {
        given.assertGives(ExportTest.bySql(given.sql(SqlDialect.STANDARD), given.policies()));
        given.assertGives(
                Database.SQLITE.score(List.of(given.sql(SqlDialect.SQLITE)), given.policies(), Types.TEXT, folder)[0]);
        given.assertGives(DatabaseExportTest.byPmml(given, given.policies(), false));
        assertThat(ExportCase.text(Exports.of(given.tariff()).csv())).contains("(base)");
    }

    @Test
    void aPlainTariffGivesItsRiskLoadOnlyWhenAsked() throws Exception {
        Tariff tariff = ChargedStudies.priced(
                        "loaded",
                        plain("zone").premium(Premium.of("standard-deviation").loading(0.1)))
                .tariff();
        Exports exports = Exports.of(tariff);
        assertGives(exports, tariff, Tariff.PURE_PREMIUM);
        assertThat(exports.warnings()).singleElement().asString().contains("gives the pure premium", "--of premium");
        assertThat(ExportCase.text(exports.csv())).contains("factor,identity,(factor),1");
        assertGives(exports.premium(), tariff, Tariff.PREMIUM);
        assertThat(exports.premium().warnings()).isEmpty();
        assertThat(exports.purePremium().warnings()).isEmpty();
    }

    @Test
    void aLoadThatIsNoArithmeticIsRefusedWithARemedyThatWorks() throws Exception {
        Study study =
                plain("zone").premium(Premium.of("esscher").loading(1e-5)).commercial(Commercial.NONE.fixedExpense(20));
        Tariff tariff = ChargedStudies.priced("esscher", study).tariff();
        assertThatThrownBy(Exports.of(tariff)::pmml)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("esscher", "--of pure-premium");
        assertGives(Exports.of(tariff).purePremium(), tariff, Tariff.PURE_PREMIUM);
    }

    @Test
    void thePurePremiumIsTheSumOfThePerils() throws Exception {
        Study study = ChargedStudies.ofTwoPerils()
                .commercial(Commercial.NONE.fixedExpense(20).renewal("current", 0.1, 0.1));
        Tariff tariff = ChargedStudies.priced("perils", study).tariff();
        assertGives(Exports.of(tariff).purePremium(), tariff, Tariff.PURE_PREMIUM);
        assertThat(ExportCase.text(Exports.of(tariff).purePremium().sql())).doesNotContain("Current");
    }

    @Test
    void anOverrideBesideASlopeIsNotRefusedAtTheFloorOfTheLink() throws Exception {
        assertAllAgree(ChargedStudies.priced(
                "floor",
                plain("zone + age")
                        .override(RateOverride.ofLevel("zone", "Åre", 1.5).because("Review"))));
    }

    @Test
    void aKeyIsNamedAsInTheHeader() throws Exception {
        Table powers =
                Table.of(Column.ofTexts("model", List.of("A", "B", "C")), Column.ofNumbers("power", 50, 70, 120));
        ExportCase given = ChargedStudies.priced("key", plain("power").lookup(Lookup.of(powers, "model")));
        assertThat(given.sql(SqlDialect.POSTGRESQL)).contains("\"Model\"").doesNotContain("\"model\"");
        assertAllAgree(given);
    }

    @Test
    void aControlVariableInAKeyHasItsOneValue() throws Exception {
        Table rates = Table.of(
                Column.ofTexts("channel", List.of("web", "web", "web", "agent", "agent", "agent")),
                Column.ofTexts("model", List.of("A", "B", "C", "A", "B", "C")),
                Column.ofNumbers("score", 1, 2, 4, 3, 5, 9));
        ExportCase given = ChargedStudies.priced(
                "held key",
                plain("score").lookup(Lookup.of(rates, "channel", "model")).control("channel", "agent"));
        assertThat(given.sql(SqlDialect.STANDARD)).doesNotContain("channel");
        assertAllAgree(given);
    }

    @Test
    void aKeyThatCannotBeReadMattersOnlyUnderItsCover() throws Exception {
        Table trends = Table.of(Column.ofNumbers("year", 2023, 2024, 2025), Column.ofNumbers("index", 1, 1.2, 1.3));
        Peril fire = Peril.of(
                "fire",
                Map.of(Role.PURE_PREMIUM, ModelSpec.of("fire_cost ~ zone").family("quasi-poisson")));
        Peril glass = Peril.of(
                        "glass",
                        Map.of(
                                Role.PURE_PREMIUM,
                                ModelSpec.of("glass_cost ~ coalesce(index, 1)").family("quasi-poisson")))
                .cover("garage");
        ExportCase given = ChargedStudies.priced(
                "doubt", Study.ofPerils(List.of(fire, glass)).lookup(Lookup.of(trends, "year")));
        Table policies = USUAL.select(0, 1).replacing("year", () -> Column.ofTexts("", List.of("2 024", "2 024")));
        assertClose(
                ExportTest.bySql(given.sql(SqlDialect.STANDARD), policies.select(1)),
                new double[] {given.premiums()[1]},
                1e-9);
        assertThat(ExportTest.bySql(given.sql(SqlDialect.STANDARD), policies.select(0))[0])
                .isNaN();
    }

    @Test
    void aCurveThatIsFlatInARangeAndADerivedCurrentPremiumAreExported() throws Exception {
        assertAllAgree(ChargedStudies.priced(
                "range",
                plain("s(age, k=4)")
                        .derive("in_force", "current * 0.5")
                        .override(RateOverride.ofRange("age", 30, 45, 1.3).because("Review"))
                        .commercial(
                                Commercial.NONE.renewal("in_force", 0.2, 0.1).round(0.05))));
    }
}
