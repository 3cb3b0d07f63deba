package io.ratesmith.credibility;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.fitting.ClassPrecision;
import io.ratesmith.fitting.RiskClasses;
import io.ratesmith.model.Predictions;
import io.ratesmith.table.Ranks;
import java.util.ArrayList;
import java.util.List;

/**
 * How far the fitted rate of each risk class can be trusted, after Garrido and Zhou (2009). With s² the variance of its
 * linear predictor, the rate is within the tolerance with the probability Φ(up/s) + Φ(down/s) - 1, where up and down
 * are the distances on the scale of the link. The rate of a class of unlike policies is their mean by exposure.
 */
public final class ClassCredibility {
    private final LimitedFluctuation standard;
    private final RiskClasses classes;
    private final ClassPrecision precision;

    ClassCredibility(LimitedFluctuation standard, RiskClasses classes, ClassPrecision precision) {
        this.standard = standard;
        this.classes = classes;
        this.precision = precision;
    }

    /**
     * For each class: {@code variance}, {@code probability}, {@code full} as 1 or 0, {@code rank} from the most credible,
     * and {@code volume_multiple}, the factor on all the data that just makes it fully credible.
     */
    public Predictions figures() {
        return precision.figures();
    }

    /** The share of the exposure that lies in fully credible classes. */
    public double fullShare() {
        return precision.fullShare();
    }

    /** The standard and a record per class, most credible first, as {@code credibility classes --json} prints them. */
    public Node summary() {
        Predictions figures = figures();
        double[] exposures = precision.exposures();
        double[] rates = precision.rates();
        double[] full = figures.column("full");
        List<Node> lines = figures.records();
        List<Node> records = new ArrayList<>();
        for (int index : Ranks.order(figures.column("rank"))) {
            records.add(Node.builder()
                    .put("levels", classes.describe(index))
                    .put("exposure", exposures[index])
                    .put("rate", rates[index])
                    .putAll(lines.get(index))
                    .put("full", full[index] == 1)
                    .build());
        }
        return Node.builder()
                .put("tolerance", standard.tolerance())
                .put("probability", standard.probability())
                .put("full_classes", (double) precision.fullCount())
                .put("full_exposure_share", fullShare())
                .put("classes", Node.list(records))
                .putAll(Diagnostic.summary(figures.diagnostics()))
                .build();
    }
}
