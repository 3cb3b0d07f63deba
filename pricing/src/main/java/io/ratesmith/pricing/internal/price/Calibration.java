package io.ratesmith.pricing.internal.price;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.model.Scoring;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.pricing.ClaimsAccount;
import io.ratesmith.pricing.Holdout;
import io.ratesmith.pricing.Premium;
import io.ratesmith.pricing.SettledTariff;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.pricing.Totals;
import io.ratesmith.table.Column;
import java.util.Arrays;
import java.util.Optional;

/** Sets a tariff's loading and its balance on a portfolio, and prices that. */
@SuppressWarnings("serial") // javac takes any package below "internal" for the JDK's own, which a task must not use.
public final class Calibration {
    private static final double OFF_BALANCE = 0.03;

    private final Notices notices;
    private final Scoring scoring;
    private final boolean holdsOut;
    private final PartitionedTable policies;
    private Tariff tariff;
    private Partitioned<SettledTariff.Priced> priced;
    private Totals totals;

    public Calibration(Study study, Tariff unloaded, PartitionedTable policies, Scoring lenient, Notices notices) {
        this.notices = notices;
        this.scoring = lenient;
        this.policies = policies;
        this.holdsOut = study.holdsOut();
        Scoring first = study.isStrict() ? lenient.with(Scoring.Setting.STRICT) : lenient;
        Partitioned<Risks> risks =
                policies.parts().map(table -> new Risks(unloaded, table, first)).kept();
        Tariff loaded = unloaded.with(study.principle().settled(risks));
        tariff = loaded;
        priced = risks.map(some -> new SettledTariff.Priced(some.policies(), some.predictions(loaded.premium())))
                .kept();
        totals = totals(tariff, priced, scoring);
        study.filing().total().ifPresent(total -> balance(total, study.principle()));
        report();
    }

    private void balance(double total, Premium rule) {
        if (!Range.POSITIVE.contains(total) || !rule.scales()) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the base rate cannot be balanced to " + Numerals.amount(total) + " under this premium rule",
                    "Give a total above 0 and a loading, or use the premium's target alone");
        }
        Tariff balanced = tariff.with(tariff.scale().balancedBy(total / totals.premium()));
        Scoring settings = scoring;
        tariff = balanced;
        priced = policies.parts()
                .map(table -> new SettledTariff.Priced(table, balanced.predict(table, settings)))
                .kept();
        totals = totals(tariff, priced, scoring);
    }

    private static Totals totals(Tariff tariff, Partitioned<SettledTariff.Priced> priced, Scoring scoring) {
        return priced.reduce(some -> Totals.of(tariff, some.policies(), some.premiums(), scoring), Totals::plus);
    }

    private void report() {
        priced.map(notices, (some, own) -> {
            some.premiums().diagnostics().forEach(own::warn);
            if (Arrays.stream(some.premiums().column(Tariff.PREMIUM)).anyMatch(premium -> premium < 0)) {
                throw new InputException(
                        Reason.DOUBTFUL_PREMIUM,
                        "the tariff would charge some policies less than nothing",
                        "Use the log link, and on a quantile a higher level, or a target that needs a loading below 1");
            }
            return true;
        });
        Totals fitted = fittedTotals();
        if (Math.abs(fitted.modelled() / fitted.actual() - 1) > OFF_BALANCE) {
            notices.warn(
                    Reason.OFF_BALANCE,
                    Place.NOWHERE,
                    "The modelled loss is " + Numerals.rounded(100 * fitted.modelled() / fitted.actual(), 3)
                            + "% of the actual one",
                    "Check that the models count the same claims, and that none lacks a strong term");
        }
    }

    // Held-out rows differ from the models by chance, which says nothing about the balance.
    private Totals fittedTotals() {
        if (!holdsOut) {
            return totals;
        }
        SettledTariff.Priced all = priced.local().orElseThrow();
        Column marks = all.policies().column(Holdout.COLUMN);
        int[] rows = marks.rowsWhere(entry -> marks.entryNumber(entry) == 0);
        return Totals.of(tariff, all.policies().select(rows), all.premiums().select(rows), scoring);
    }

    public SettledTariff result(Optional<ClaimsAccount> claims) {
        return new SettledTariff(tariff, policies.rowCount(), totals, claims, priced, notices.diagnostics());
    }
}
