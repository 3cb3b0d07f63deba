package io.ratesmith.cli;

import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.Analysis;
import io.ratesmith.pricing.Totals;
import io.ratesmith.pricing.results.ImpactResult;
import io.ratesmith.pricing.results.ValidationResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The few lines that say what a study found: the change in premium, the loss ratio, and how well the tariff fits. */
final class VerdictText {
    private static final int DIGITS = 5;
    private static final String UNKNOWN = "unknown";

    private final List<List<String>> lines = new ArrayList<>();

    private VerdictText() {}

    static String of(Analysis analysis) {
        VerdictText verdict = new VerdictText();
        analysis.impact().ifPresent(verdict::addImpact);
        analysis.holdout().ifPresent(verdict::addHoldout);
        verdict.addTotals(analysis);
        return TextLayout.align(verdict.lines, List.of(false, false));
    }

    private void addImpact(ImpactResult impact) {
        ImpactResult.Change total = impact.total();
        add(
                "overall change",
                (total.change() > 0 ? "+" : "") + percent(total.change()) + ", from " + number(total.oldPremium())
                        + " to " + number(total.newPremium()) + "; " + percent(total.sharePayingMore())
                        + " of the policies pay more");
        add("expected loss ratio", beside(percent(total.newLossRatio()), percent(total.oldLossRatio())));
        impact.retention()
                .ifPresent(kept -> add(
                        "retention",
                        beside(
                                percent(kept.atNewPremiums().share()),
                                percent(kept.atOldPremiums().share()))));
        impact.cap()
                .ifPresent(cap -> add(
                        "a cap of " + percent(cap.limit()),
                        "would cost " + number(cap.cost()) + " on " + Words.count(cap.policies(), "policy")));
    }

    private void addHoldout(ValidationResult held) {
        add(
                "held out",
                "Gini " + (Double.isFinite(held.gini()) ? Numerals.rounded(held.gini(), 3) : UNKNOWN)
                        + "; the expected loss is "
                        + percent(held.total().expected() / held.total().actual()) + " of the actual, on "
                        + Words.count(held.rows(), "row"));
    }

    private void addTotals(Analysis analysis) {
        Totals totals = analysis.totals();
        boolean holdsOut = analysis.holdout().isPresent();
        add(
                "modelled loss",
                number(totals.modelled()) + ", which is " + percent(totals.modelled() / totals.actual())
                        + " of the actual" + (holdsOut ? ", in sample and held out together" : ""));
        add(
                "premium",
                number(totals.premium()) + ", or " + number(totals.premium() / totals.exposure())
                        + " per unit of exposure, under the "
                        + analysis.tariff().premium().name() + " principle");
        if (analysis.tariff().perils().isEmpty()) {
            add("base rate", number(analysis.tariff().baseRate()));
        }
        double credible = analysis.classes().credibility().fullExposureShare();
        if (Double.isFinite(credible)) {
            add("fully credible", percent(credible) + " of the exposure" + (holdsOut ? ", in sample" : ""));
        }
    }

    private void add(String label, String finding) {
        lines.add(List.of(label, finding));
    }

    private static String beside(String atNewPremiums, String atOldPremiums) {
        return atNewPremiums + ", against " + atOldPremiums + " at the old premiums";
    }

    private static String number(double value) {
        return Double.isFinite(value) ? Numerals.grouped(Numerals.rounded(value, DIGITS)) : UNKNOWN;
    }

    private static String percent(double share) {
        return Double.isFinite(share) ? String.format(Locale.ROOT, "%.1f%%", 100 * share) : UNKNOWN;
    }
}
