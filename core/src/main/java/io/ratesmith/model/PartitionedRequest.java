package io.ratesmith.model;

import io.ratesmith.Notices;
import io.ratesmith.Parts;
import io.ratesmith.Workers;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Version;
import io.ratesmith.partition.PartitionedTable;
import java.util.Optional;

/**
 * All that a model needs for one fit, on rows that may lie in one table, in several, or on a cluster. A model does not
 * see the rows. It hands the request to the fitting engine, which asks them for sums.
 */
public final class PartitionedRequest {
    private final String model;
    private final ModelSpec spec;
    private final PartitionedTable data;
    private final Optional<PartitionedPortfolio> portfolio;
    private final Parts parts;
    private final Workers workers;
    private final Notices notices;

    /** The arguments are those of a {@link FitRequest}. */
    @Internal
    public PartitionedRequest(
            String model,
            ModelSpec spec,
            PartitionedTable data,
            Optional<PartitionedPortfolio> portfolio,
            Parts parts,
            Workers workers,
            Notices notices) {
        this.model = model;
        this.spec = spec;
        this.data = data;
        this.portfolio = portfolio;
        this.parts = parts;
        this.workers = workers;
        this.notices = notices;
    }

    /** A request on one table, which is a cluster with one partition. */
    public static PartitionedRequest of(FitRequest request) {
        return new PartitionedRequest(
                request.model(),
                request.spec(),
                PartitionedTable.of(request.data()),
                request.portfolio().map(PartitionedPortfolio::of),
                request.parts(),
                request.workers(),
                request.notices());
    }

    /** The same rows and warnings under another specification, such as one with a default filled in. */
    public PartitionedRequest with(ModelSpec other) {
        return new PartitionedRequest(model, other, data, portfolio, parts, workers, notices);
    }

    /** A further fit on some of these rows, with warnings of its own. */
    @Internal
    public PartitionedRequest refit(ModelSpec other, PartitionedTable rows) {
        return new PartitionedRequest(model, other, rows, portfolio, parts, workers, Notices.of(notices.isStrict()));
    }

    /** The name of the model that was chosen. */
    public String model() {
        return model;
    }

    /** What to fit. */
    public ModelSpec spec() {
        return spec;
    }

    /** The rows that passed the specification's condition. */
    @Internal
    public PartitionedTable data() {
        return data;
    }

    /** Where levels come from, if not from the data. */
    @Internal
    public Optional<PartitionedPortfolio> portfolio() {
        return portfolio;
    }

    /** The families, links, terms, penalties and solvers at hand. */
    public Parts parts() {
        return parts;
    }

    /** The threads to use, and the way to report progress. */
    public Workers workers() {
        return workers;
    }

    /** Where warnings go. */
    public Notices notices() {
        return notices;
    }

    /** The provenance of a model that was fitted on this many of the rows. */
    public Provenance provenance(long rowsUsed) {
        return new Provenance(model, spec, data.source(), rowsUsed, Version.CURRENT);
    }
}
