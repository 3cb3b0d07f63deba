package io.ratesmith.report;

import static io.ratesmith.report.ModelSections.section;

import io.ratesmith.Node;
import io.ratesmith.model.Effect;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.MeanModel.Further;
import io.ratesmith.model.OrdinalModel;
import io.ratesmith.report.internal.Page.Section;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The linear predictors that state something other than a mean: excess zeros, a dispersion, or the odds of a grade. */
final class PredictorSections {
    private PredictorSections() {}

    /** The effects, the coefficients and the smoothness of each further predictor; none for a GLM or a GAM. */
    static List<Section> further(String title, MeanModel model) {
        List<Section> sections = new ArrayList<>();
        model.further().forEach((kind, own) -> {
            boolean isZero = kind == Further.ZERO;
            String name = title + (isZero ? ": excess zeros" : ": dispersion");
            String note = isZero
                    ? "What moves the odds that a policy is not at risk, and so never claims. The mean is the count's, times the chance of being at risk."
                    : "What moves the scatter about the mean. It changes risk loads, and the weight of each row in the fit.";
            // Odds can run to millions at the end of a curve, which would flatten the rest of it.
            EffectCharts drawer =
                    new EffectCharts(!isZero, isZero ? "log odds of an excess zero" : "relative dispersion", model);
            sections.add(section(
                    name,
                    note,
                    charts(drawer, own.effects()),
                    List.of(Grids.ofResults("Coefficients", own.coefficients()))));
            sections.add(ModelSections.smoothness(name + ", smoothness", own.tuning()));
        });
        return sections;
    }

    static Section ordinal(String title, OrdinalModel model, Node summary) {
        return section(
                title,
                "Each term's effect on the log odds of a higher grade, with its 95% interval. It is the same at every threshold.",
                charts(new EffectCharts(false, "log odds of a higher grade", model), model.effects()),
                List.of(Grids.of(
                        "Smooths", summary.find("smooths").map(Node::asList).orElse(List.of()))));
    }

    private static List<Chart> charts(EffectCharts drawer, List<Effect> effects) {
        return effects.stream()
                .flatMap(effect -> drawer.of(Map.of("", effect)).stream())
                .toList();
    }
}
