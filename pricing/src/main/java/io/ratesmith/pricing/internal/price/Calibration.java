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
import io.ratesmith.pricing.Premium;
import io.ratesmith.pricing.SettledTariff;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.pricing.Totals;
import java.util.Arrays;
import java.util.Optional;

/** Sets a tariff's loading and its balance on a portfolio, and prices that. */
@SuppressWarnings("serial") // javac takes any package below "internal" for the JDK's own, which a task must not use.
public final class Calibration {
    private static final double OFF_BALANCE = 0.03;

    private final Notices notices;
    private Tariff tariff;
    private Partitioned<SettledTariff.Priced> priced;
    private Totals totals;

    public Calibration(Study study, Tariff unloaded, PartitionedTable policies, Notices notices) {
        this.notices = notices;
        boolean strict = study.isStrict();
        Partitioned<Risks> risks = policies.parts()
                .map(table -> new Risks(
                        unloaded, table, strict ? Scoring.DEFAULT.with(Scoring.Setting.STRICT) : Scoring.DEFAULT))
                .kept();
        Tariff loaded = unloaded.with(study.principle().settled(risks));
        tariff = loaded;
        priced = risks.map(some -> new SettledTariff.Priced(some.policies(), some.predictions(loaded.premium())))
                .kept();
        totals = totals(tariff, priced);
        study.filing().total().ifPresent(total -> balance(total, study.principle(), policies));
        report();
    }

    private void balance(double total, Premium rule, PartitionedTable policies) {
        if (!Range.POSITIVE.contains(total) || !rule.scales()) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the base rate cannot be balanced to " + Numerals.amount(total) + " under this premium rule",
                    "Give a total above 0 and a loading, or use the premium's target alone");
        }
        Tariff balanced = tariff.with(tariff.scale().balancedBy(total / totals.premium()));
        tariff = balanced;
        priced = policies.parts()
                .map(table -> new SettledTariff.Priced(table, balanced.predict(table)))
                .kept();
        totals = totals(tariff, priced);
    }

    private static Totals totals(Tariff tariff, Partitioned<SettledTariff.Priced> priced) {
        return priced.reduce(some -> Totals.of(tariff, some.policies(), some.premiums()), Totals::plus);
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
        if (Math.abs(totals.modelled() / totals.actual() - 1) > OFF_BALANCE) {
            notices.warn(
                    Reason.OFF_BALANCE,
                    Place.NOWHERE,
                    "The modelled loss is " + Numerals.rounded(100 * totals.modelled() / totals.actual(), 3)
                            + "% of the actual one",
                    "Check that the models count the same claims, and that none lacks a strong term");
        }
    }

    public SettledTariff result(long policies, Optional<ClaimsAccount> claims) {
        return new SettledTariff(tariff, policies, totals, claims, priced, notices.diagnostics());
    }
}
