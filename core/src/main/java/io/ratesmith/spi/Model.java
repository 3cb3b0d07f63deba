package io.ratesmith.spi;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Parts;
import io.ratesmith.Workers;
import io.ratesmith.model.FitRequest;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Provenance;
import java.util.Set;

/** A kind of model. It turns an immutable specification and data into an immutable fitted model. */
public interface Model extends Part {
    /** The options of a specification that this model reads, beside {@link ModelSpec#COMMON_OPTIONS}. */
    Set<String> options();

    /** How well it suits a specification that names no model. The best suited one is chosen. */
    default Suitability suitability(ModelSpec spec) {
        return Suitability.BY_NAME_ONLY;
    }

    /**
     * Fits the model.
     *
     * @throws InputException if the data or the specification is wrong
     * @throws ConvergenceException if there is no optimum to be had
     */
    FittedModel fit(FitRequest request);

    /** Reads what {@link FittedModel#state} gave. The result must predict the same bits. */
    FittedModel load(Node state, Provenance provenance, Parts parts, Workers workers);

    /** From least to best suited. */
    enum Suitability {
        /** Used only when it is named. */
        BY_NAME_ONLY,
        /** Used when nothing calls for another. */
        FALLBACK,
        /** The formula has a term that needs this model. */
        BY_TERM,
        /** The specification has an option that belongs to this model. */
        BY_OPTION
    }
}
