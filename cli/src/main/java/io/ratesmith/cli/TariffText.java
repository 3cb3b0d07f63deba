package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.Analysis;
import io.ratesmith.pricing.Rate;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.pricing.results.Bridge;
import io.ratesmith.pricing.results.PrincipleComparison;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.report.PrincipleSections;
import io.ratesmith.report.RecordCells;
import java.util.ArrayList;
import java.util.List;

/**
 * The part of a tariff analysis that fits on a screen: the verdict, the reconciliation, and as many further tables as
 * there is room for. The files and the JSON hold the rest.
 */
final class TariffText {
    // With a warning or two and the list of files, that makes a screen of 40.
    private static final int MOST_LINES = 35;
    private static final int CLASSES_SHOWN = 8;

    private final Analysis analysis;
    private final Tariff tariff;
    private final String inSample;
    private final StringBuilder text = new StringBuilder();

    private TariffText(Analysis analysis) {
        this.analysis = analysis;
        this.tariff = analysis.tariff();
        this.inSample = analysis.holdout().isPresent() ? ", in sample" : "";
    }

    static String of(Analysis analysis) {
        return new TariffText(analysis).screen();
    }

    private String screen() {
        text.append(analysis.title().isEmpty() ? "verdict" : Words.printable(analysis.title()))
                .append('\n')
                .append(VerdictText.of(analysis))
                .append("\nreconciliation\n")
                .append(TextLayout.table(RecordCells.of(analysis.records().reconciliation())));
        if (!tariff.perils().isEmpty()) {
            addIfItFits("perils", Results.saveAll(analysis.perils()));
        }
        if (tariff.commercial().isPresent()) {
            addIfItFits("from pure premium to price", loadings());
        }
        boolean showsRates = addRates();
        if (tariff.commercial().isEmpty() && tariff.flatLoading().isEmpty()) {
            addIfItFits("the largest risk classes, beside a flat loading with the same total", classes());
        }
        addIfItFits("models" + inSample, models());
        analysis.classes().principles().ifPresent(this::addPrinciples);
        return text + (showsRates ? "" : "\nThe rate tables are in report.html and rates.csv.\n");
    }

    private boolean addIfItFits(String heading, List<Node> records) {
        // A blank line, the heading and the names of the columns come first.
        boolean fits = !records.isEmpty() && text.toString().lines().count() + 3 + records.size() <= MOST_LINES;
        if (fits) {
            text.append('\n').append(heading).append('\n').append(TextLayout.table(records));
        }
        return fits;
    }

    // They were asked for, so they are shown even where the screen is full.
    private void addPrinciples(PrincipleComparison compared) {
        List<String> leftOut = compared.leftOut().stream()
                .map(PrincipleComparison.LeftOut::reason)
                .toList();
        text.append("\nprinciples at ")
                .append(PrincipleSections.totalOf(compared))
                .append('\n')
                .append(TextLayout.table(PrincipleSections.loadings(compared)))
                .append("\ntheir premiums in the largest risk classes\n")
                .append(TextLayout.table(PrincipleSections.byClass(analysis.classes(), compared, CLASSES_SHOWN)))
                .append(TextLayout.bullets("principles left out", leftOut));
    }

    // The bridge from its last total but one, which is the pure premium.
    private List<Node> loadings() {
        List<Bridge> bridge = analysis.bridge();
        int first = bridge.size() - 2;
        while (!bridge.get(first).isTotal()) {
            first--;
        }
        return bridge.subList(first, bridge.size()).stream()
                .map(step -> Node.builder()
                        .put("step", step.step())
                        .put("amount", step.amount())
                        .build())
                .toList();
    }

    private boolean addRates() {
        List<Rate> rates = new ArrayList<>();
        for (Tariff peril :
                tariff.perils().isEmpty() ? List.of(tariff) : tariff.perils().values()) {
            List<Rate> own = peril.rates();
            // The pure premium's table comes first, if there is one, and then says it all.
            boolean isCombined = own.get(0).model() == Role.PURE_PREMIUM;
            own.stream()
                    .filter(rate -> !isCombined || rate.model() == Role.PURE_PREMIUM)
                    .forEach(rates::add);
        }
        boolean isPure = rates.stream().allMatch(rate -> rate.model() == Role.PURE_PREMIUM);
        boolean hasIntervals = rates.stream().anyMatch(rate -> rate.upper() > rate.lower());
        return addIfItFits(
                (isPure ? "pure premium" : "rate tables") + (hasIntervals ? ", with 95% intervals" : "") + inSample,
                rates.stream().map(rate -> line(rate, isPure)).toList());
    }

    private static Node line(Rate rate, boolean isPure) {
        Node saved = rate.save();
        return Node.builder()
                .putAll(isPure ? saved.pick("peril") : saved.pick("peril", "model"))
                .putAll(saved.pick("term", "level", "volume"))
                .putAll(
                        rate.link().isMultiplicative()
                                ? saved.pick("relativity", "lower", "upper", "credibility", Rate.FITTED)
                                : saved.pick("link", "effect", "std_error"))
                .build();
    }

    private List<Node> classes() {
        return analysis.classes().largest(CLASSES_SHOWN).asList().stream()
                .map(one -> one.pick(
                        "levels",
                        "exposure",
                        "pure_premium",
                        "adjusted_level",
                        "quantile",
                        "premium",
                        "flat_premium",
                        "over_flat",
                        "probability"))
                .toList();
    }

    private List<Node> models() {
        return tariff.models().entrySet().stream()
                .map(model -> Node.builder()
                        .put("model", model.getKey().key())
                        .putAll(model.getValue()
                                .summary()
                                .pick(
                                        "family",
                                        "parameters",
                                        "link",
                                        "rows_used",
                                        "edf",
                                        "deviance",
                                        "dispersion",
                                        "aic"))
                        .build())
                .toList();
    }
}
