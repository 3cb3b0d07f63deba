package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.formula.Expression;
import io.ratesmith.pricing.Tariff;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Hands a tariff to a rating engine. Every format holds it exactly, curves included, or refuses it.
 *
 * <pre>{@code Exports.of(tariff).sql().writeTo(Path.of("tariff.sql"))}</pre>
 */
public final class Exports {
    private final Tariff tariff;

    private Exports(Tariff tariff) {
        this.tariff = tariff;
    }

    /** The exports of a tariff. */
    public static Exports of(Tariff tariff) {
        return new Exports(tariff);
    }

    static InputException inexact(Expression expression, String format) {
        return new InputException(
                expression + " cannot be written exactly in " + format,
                "Compute it as a column of the data, and fit on that");
    }

    /** What the user should know of every export. */
    public List<String> warnings() {
        return tariff.flatLoading().isPresent()
                ? List.of()
                : List.of(
                        "The risk load differs between policies and is no table, so the export gives the pure premium.");
    }

    /** The rating table as CSV. */
    public Content csv() {
        return Tables.csv(RatingPlan.of(tariff).records());
    }

    /** One expression in standard SQL, over columns with the model's names. */
    public Content sql() {
        byte[] text = SqlExport.of(RatingPlan.of(tariff)).getBytes(StandardCharsets.UTF_8);
        return stream -> stream.write(text);
    }

    /** A PMML 4.4 document. */
    public Content pmml() {
        return PmmlExport.of(RatingPlan.of(tariff));
    }

    /** A workbook with a summary, a sheet per term and the rating table. If that cannot be made, the summary says why. */
    public Content workbook() {
        try {
            RatingPlan plan = RatingPlan.of(tariff);
            return stream -> WorkbookExport.write(
                    tariff,
                    plan.records(),
                    "The last sheet gives the " + plan.result() + " exactly, for any policy.",
                    stream);
        } catch (InputException inexact) {
            return stream -> WorkbookExport.write(tariff, List.of(), "Left out: " + inexact.getMessage(), stream);
        }
    }
}
