package io.ratesmith.internal;

import io.ratesmith.Notices;
import io.ratesmith.Parts;
import io.ratesmith.Ratesmith;
import io.ratesmith.Workers;
import io.ratesmith.formula.Condition;
import io.ratesmith.formula.Expression;
import io.ratesmith.model.FitRequest;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Portfolio;
import io.ratesmith.model.Provenance;
import io.ratesmith.spi.Model;
import io.ratesmith.table.Table;
import java.util.Optional;

/** A {@link FitRequest} whose rows may lie on a cluster. */
public record SplitRequest(
        String model,
        ModelSpec spec,
        SplitTable data,
        Optional<Book> portfolio,
        Parts parts,
        Workers workers,
        Notices notices) {
    public static SplitRequest of(FitRequest request) {
        return new SplitRequest(
                request.model(),
                request.spec(),
                SplitTable.of(request.data()),
                request.portfolio().map(whole -> new Book(SplitTable.of(whole.policies()), whole.volume())),
                request.parts(),
                request.workers(),
                request.notices());
    }

    /** Fits any model on rows in this process, and a {@link SplitModel} on any rows. */
    public static FittedModel fit(Ratesmith ratesmith, ModelSpec spec, SplitTable data, Optional<Book> portfolio) {
        Optional<Table> local = data.parts().local();
        if (local.isPresent()) {
            return portfolio
                    .map(book -> ratesmith.fit(spec, local.get(), book.local()))
                    .orElseGet(() -> ratesmith.fit(spec, local.get()));
        }
        SplitModel model = modelFor(ratesmith, spec);
        Notices notices = Notices.of(spec.flag("strict"));
        SplitTable rows = spec.option("where")
                .map(condition -> data.where(Condition.parse(condition), notices))
                .orElse(data);
        return model.fit(
                new SplitRequest(model.name(), spec, rows, portfolio, ratesmith.parts(), ratesmith.workers(), notices));
    }

    /** The model of a specification, which must be one that fits on a cluster. */
    public static SplitModel modelFor(Ratesmith ratesmith, ModelSpec spec) {
        Model model = ratesmith.modelFor(spec);
        if (model instanceof SplitModel split) {
            return split;
        }
        throw Partitioned.needsOneMachine("the " + model.name() + " model");
    }

    public Provenance provenance(long rowsUsed) {
        return new Provenance(model, spec, data.source(), rowsUsed, Ratesmith.version());
    }

    /** A {@link Portfolio} whose policies may lie on a cluster. */
    public record Book(SplitTable policies, Optional<Expression> volume) {
        public Portfolio local() {
            return new Portfolio(policies.parts().local().orElseThrow(), volume);
        }
    }
}
