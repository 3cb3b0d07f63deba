package io.ratesmith.cli;

import io.ratesmith.credibility.ClassCredibility;
import io.ratesmith.credibility.LimitedFluctuation;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.Analysis;
import java.util.List;
import java.util.function.UnaryOperator;

/** Adds each risk class's credibility to an analysis. It is loaded only where the credibility module is. */
final class ClassAssessment implements UnaryOperator<Analysis> {
    private final LimitedFluctuation standard;

    ClassAssessment(double tolerance, double probability) {
        standard = new LimitedFluctuation(tolerance, probability);
    }

    @Override
    public Analysis apply(Analysis priced) {
        ClassCredibility classes = standard.assess(
                List.copyOf(priced.tariff().models().values()),
                priced.policies(),
                priced.classes().riskClasses(),
                priced.tariff().exposures(priced.policies()),
                Scoring.DEFAULT);
        return priced.with("credibility", classes.overview(), classes.figures());
    }
}
