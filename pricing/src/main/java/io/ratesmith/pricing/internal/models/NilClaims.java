package io.ratesmith.pricing.internal.models;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.formula.Condition;
import io.ratesmith.formula.Expression;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import io.ratesmith.spi.Distribution;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Explains a loss of 0 or less that a study's family cannot hold. A single fit would advise leaving those rows out, which
 * in a study takes their exposure out as well.
 */
@SuppressWarnings("serial") // javac takes any package below "internal" for the JDK's own, which a task must not use.
final class NilClaims {
    private NilClaims() {}

    /** Refuses the first such loss among the rows of a model, if there is one. */
    static void refuse(Study study, Role role, Distribution family, PartitionedTable rows) {
        ModelSpec spec = study.model(role);
        if (role != Role.SEVERITY && role != Role.PURE_PREMIUM) {
            return;
        }
        Range support = family.support();
        String cause = " is outside the range of the " + family.name() + " family, whose values are " + support;
        String remedy = remedy(study, role, support.contains(0));
        Optional<Found> found =
                rows.parts().reduce(table -> first(spec, support, table), (first, second) -> first.or(() -> second));
        if (found.isPresent()) {
            throw new InputException(Reason.NIL_CLAIM, found.get().place, found.get().loss + cause, remedy);
        }
    }

    private record Found(Place place, String loss) {}

    private static Optional<Found> first(ModelSpec spec, Range support, Table all) {
        Table table = spec.option("where")
                .map(where -> all.select(Condition.parse(where).passing(all, Notices.of(false))))
                .orElse(all);
        Column losses = spec.formula().response().evaluate(table);
        Column volumes = spec.volume().orElse(new Expression.Constant(1)).evaluate(table);
        int[] rows = IntStream.range(0, table.rowCount())
                .filter(row ->
                        volumes.number(row) > 0 && losses.number(row) <= 0 && !support.contains(losses.number(row)))
                .toArray();
        return rows.length == 0
                ? Optional.empty()
                : Optional.of(new Found(table.at(rows, losses.name()), losses.text(rows[0])));
    }

    private static String remedy(Study study, Role role, boolean holdsZero) {
        Expression loss = study.model(role).formula().response();
        if (study.claimsJoin()
                        .filter(claims -> claims.nilRule() == Claims.Nil.KEEP)
                        .isPresent()
                && (role == Role.SEVERITY || holdsZero)) {
            return "Under claims, write nil: drop to leave out the claims of 0 or less, or nil: spread to credit the recoveries to all policies as well";
        }
        if (role == Role.PURE_PREMIUM) {
            return holdsZero
                    ? "Correct it, or count a net recovery as no loss: write the response as pmax(" + loss + ", 0)"
                    : "Policies without a loss must stay in the study, so set family: tweedie";
        }
        Role lead = study.lead();
        return "Correct it, or count only the claims that cost something: write the response of the " + lead.key()
                + " model as ifelse(!is.na(" + loss + ") & " + loss + " > 0, "
                + study.model(lead).formula().response()
                + ", 0). Every policy then stays in the study";
    }
}
