package io.ratesmith.model;

import io.ratesmith.Notices;
import io.ratesmith.Parts;
import io.ratesmith.Workers;
import io.ratesmith.internal.text.Version;
import io.ratesmith.table.Table;
import java.util.Optional;

/**
 * All that a model needs for one fit.
 *
 * @param model the name of the model that was chosen
 * @param spec what to fit
 * @param data the rows that passed the specification's condition
 * @param portfolio where levels come from, if not from the data
 * @param parts the families, links, terms, penalties and solvers at hand
 * @param workers the threads to use
 * @param notices where warnings go
 */
public record FitRequest(
        String model,
        ModelSpec spec,
        Table data,
        Optional<Portfolio> portfolio,
        Parts parts,
        Workers workers,
        Notices notices) {
    /** The provenance of a model that was fitted on this many of the rows. */
    public Provenance provenance(long rowsUsed) {
        return new Provenance(model, spec, data.source(), rowsUsed, Version.CURRENT);
    }
}
