package io.ratesmith.spark;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.pricing.SettledTariff;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.pricing.Totals;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The result of a study on Spark. Immutable. */
public final class SparkAnalysis {
    private final Tariff tariff;
    private final Totals totals;
    private final List<Diagnostic> diagnostics;
    private final Node summary;
    private final Dataset<Row> premiums;

    SparkAnalysis(SettledTariff settled, Dataset<Row> premiums) {
        this.tariff = settled.tariff();
        this.totals = settled.totals();
        this.diagnostics = settled.diagnostics();
        this.summary = settled.summary(Node.builder().build(), Node.builder().build());
        this.premiums = premiums;
    }

    /** The tariff. */
    public Tariff tariff() {
        return tariff;
    }

    /** The policies that were priced, with any joined claim columns and the premium columns. It is lazy. */
    public Dataset<Row> premiums() {
        return premiums;
    }

    /** The modelled total against the actual one. */
    public Totals totals() {
        return totals;
    }

    /** What the user should know, from the join, the fits and the scoring. */
    public List<String> warnings() {
        return Diagnostic.messages(diagnostics);
    }

    /** The same with their reasons and places. */
    public List<Diagnostic> diagnostics() {
        return diagnostics;
    }

    /** The results, as {@code price --json} prints them, without the risk classes, the reconciliation and the bridge. */
    public Node summary() {
        return summary;
    }
}
