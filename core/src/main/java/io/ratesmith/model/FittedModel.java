package io.ratesmith.model;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.design.Term;
import io.ratesmith.internal.text.Words;
import io.ratesmith.spi.Model;
import java.util.List;

/** The immutable result of a fit. */
public interface FittedModel extends Scorer {
    /** What was fitted, on what, and by which version. */
    Provenance provenance();

    /** The terms of its predictor, if it has one. They define its risk classes. */
    default List<Term> terms() {
        return List.of();
    }

    /** What the user should know about the fit. */
    List<String> warnings();

    /** The same with their reasons and places. */
    default List<Diagnostic> diagnostics() {
        return warnings().stream().map(Diagnostic::ofText).toList();
    }

    /** The results, as {@code fit --json} prints them. */
    Node summary();

    /** Everything that {@link Model#load} needs, with parts by their names. */
    Node state();

    @Override
    default Node save() {
        return SavedModels.save(this);
    }

    /** This model as a more specific type, such as {@link MeanModel}. */
    default <T extends FittedModel> T as(Class<T> type) {
        if (!type.isInstance(this)) {
            boolean wantsMean = type.equals(MeanModel.class);
            throw new InputException(
                    Reason.UNSUPPORTED,
                    Words.withArticle(provenance().model()) + " model is no "
                            + (wantsMean ? "model of a mean" : type.getSimpleName()) + ", which is needed here",
                    wantsMean ? "Fit one with a `family`, such as poisson or gamma" : "Use another kind of model");
        }
        return type.cast(this);
    }
}
