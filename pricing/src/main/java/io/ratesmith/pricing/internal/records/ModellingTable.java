package io.ratesmith.pricing.internal.records;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.model.SavedModels;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.pricing.ClaimsAccount;
import io.ratesmith.pricing.JoinedClaims;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.internal.models.Faults;
import io.ratesmith.table.Source;
import io.ratesmith.table.Table;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The policies that a study models: joined to their claims, and filtered.
 *
 * @param account what became of the claims, if they came in a table of their own
 * @param claims where that table came from
 */
public record ModellingTable(PartitionedTable policies, Optional<ClaimsAccount> account, Optional<Source> claims) {
    /** From tables on this machine. */
    public static ModellingTable of(Study study, Table all, Optional<Table> claims, Notices notices) {
        Optional<ClaimsJoin> join =
                claims.map(rows -> new ClaimsJoin(study.claimsJoin().orElseThrow(), all, rows));
        Table joined = join.map(ClaimsJoin::joined).orElse(all);
        int[] rows = study.condition()
                .map(condition -> condition.rows(joined, notices))
                .orElseGet(() -> IntStream.range(0, joined.rowCount()).toArray());
        FilterCheck.ofConditions(study, PartitionedTable.of(joined), notices);
        Table policies = rows.length == joined.rowCount() ? joined : joined.select(rows);
        return new ModellingTable(
                        PartitionedTable.of(policies),
                        join.map(matched -> matched.account(rows, notices)),
                        claims.map(Table::source))
                .checked(study, notices);
    }

    /** From policies that may lie on a cluster, which has joined any claims to them. */
    public static ModellingTable of(
            Study study, PartitionedTable joined, Optional<JoinedClaims> claims, Notices notices) {
        PartitionedTable policies = study.condition()
                .map(condition -> condition.filter(joined, notices))
                .orElse(joined);
        FilterCheck.ofConditions(study, joined, notices);
        return new ModellingTable(
                        policies, claims.map(join -> join.account(policies, notices)), claims.map(JoinedClaims::source))
                .checked(study, notices);
    }

    private ModellingTable checked(Study study, Notices notices) {
        Faults.within(
                        study.place(study.lead()),
                        () -> FilterCheck.ofEmptyResponses(policies, study.model(study.lead())))
                .report(notices);
        return this;
    }

    /** The factor on every premium that gives back the cost above the cap; 1 unless the study spreads it. */
    public double excessFactor(Study study) {
        if (account.isEmpty() || !study.claimsJoin().orElseThrow().spreadsExcess()) {
            return 1;
        }
        return account.get().cost() / (account.get().cost() - account.get().excess());
    }

    /** Where the rows came from, as a tariff saves it. */
    public Node provenance(Study study) {
        Node.Builder origin =
                Node.builder().putAll(SavedModels.save(policies.source(), policies.rowCount(), Ratesmith.version()));
        study.condition().ifPresent(condition -> origin.put("where", condition.toString()));
        claims.ifPresent(source -> origin.put(
                "claims",
                Node.builder()
                        .putAll(SavedModels.save(source, account.orElseThrow().read(), Ratesmith.version()))
                        .put("join", study.claimsJoin().orElseThrow().save())
                        .build()));
        return origin.build();
    }
}
