package io.ratesmith.io;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.io.internal.SpreadsheetText;
import io.ratesmith.io.internal.export.MysqlSyntax;
import io.ratesmith.io.internal.export.PmmlExport;
import io.ratesmith.io.internal.export.PostgresqlSyntax;
import io.ratesmith.io.internal.export.RatingLines;
import io.ratesmith.io.internal.export.SparkSyntax;
import io.ratesmith.io.internal.export.SqlExport;
import io.ratesmith.io.internal.export.SqlServerSyntax;
import io.ratesmith.io.internal.export.SqlSyntax;
import io.ratesmith.io.internal.export.SqliteSyntax;
import io.ratesmith.io.internal.export.StandardSyntax;
import io.ratesmith.io.internal.export.TabulatedPlan;
import io.ratesmith.io.internal.export.WorkbookExport;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.RatingPlan;
import io.ratesmith.pricing.Tariff;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Hands a tariff to a rating engine. Every format holds it exactly, curves included, or refuses it: before an export
 * is handed over, it prices made-up policies at the edges, breaks and levels of the models and beyond them, and must
 * give the tariff's own premiums. A refusal is an {@link InputException}.
 *
 * <pre>{@code Exports.of(tariff).sql(SqlDialect.POSTGRESQL).writeTo(Path.of("tariff.sql"))}</pre>
 */
public final class Exports {
    // Beyond this length of SQL, the parser of a database takes seconds to minutes.
    private static final int MOST_USUAL_BYTES = 1_000_000;

    private final Tariff tariff;

    private final Amount amount;

    /** What is exported. */
    private enum Amount {
        PREMIUM,
        PURE_PREMIUM,
        /** The pure premium, though nobody asked for it. */
        WITHOUT_RISK_LOAD
    }

    private Exports(Tariff tariff, Amount amount) {
        this.tariff = tariff;
        this.amount = amount;
    }

    /**
     * The exports of the premium that a tariff charges. One that has a risk load, but no perils, controls, overrides,
     * commercial terms, look-ups or derived columns, gives its pure premium with a warning unless asked for {@link #premium}.
     */
    public static Exports of(Tariff tariff) {
        boolean isPlain = tariff.perils().isEmpty()
                && tariff.commercial().isEmpty()
                && tariff.derivation().isEmpty()
                && !tariff.ratedPerils().get(0).isJudged();
        return new Exports(
                tariff, isPlain && tariff.flatLoading().isEmpty() ? Amount.WITHOUT_RISK_LOAD : Amount.PREMIUM);
    }

    /** The exports of the premium that is charged. They refuse a risk load that is no arithmetic on tables. */
    public Exports premium() {
        return new Exports(tariff, Amount.PREMIUM);
    }

    /** The exports of the pure premium: the sum of the perils, before any loading and commercial terms. */
    public Exports purePremium() {
        return new Exports(tariff, Amount.PURE_PREMIUM);
    }

    private TabulatedPlan plan() {
        return amount == Amount.PREMIUM ? TabulatedPlan.ofPremium(tariff) : TabulatedPlan.ofPurePremium(tariff);
    }

    /** What the user should know of every export. */
    public List<String> warnings() {
        return Diagnostic.messages(diagnostics());
    }

    /** The same with their reasons and places. */
    public List<Diagnostic> diagnostics() {
        Notices notices = Notices.of(false);
        if (amount == Amount.WITHOUT_RISK_LOAD) {
            notices.warn(
                    Reason.INEXACT_EXPORT,
                    Place.NOWHERE,
                    "The risk load differs between policies, so the export gives the pure premium",
                    "Use --of premium for a standard-deviation or variance load, or add the load in the rating engine");
        }
        for (RatingPlan.Part part : tariff.plan().parts()) {
            MeanModel model = part.model();
            model.thinLevels().report(model.terms(), notices);
            model.thinLevels().unplaced(model.diagnostics()).forEach(notices::warn);
        }
        return notices.diagnostics();
    }

    /** The rating table as CSV. */
    public Content csv() {
        return Tables.csv(RatingLines.checked(plan(), text -> SpreadsheetText.unguard(SpreadsheetText.guard(text))));
    }

    /** One expression in standard SQL, over columns that are named as in the fitted data. */
    public Content sql() {
        return sql(SqlDialect.STANDARD);
    }

    /** One expression for a given database. It is NULL for a policy that has no premium. */
    public Content sql(SqlDialect dialect) {
        return sql(dialect, Notices.of(false));
    }

    /** The same, with a warning if it is too long to be of use. */
    @Internal
    public Content sql(SqlDialect dialect, Notices notices) {
        SqlSyntax syntax = switch (dialect) {
            case STANDARD -> new StandardSyntax();
            case POSTGRESQL -> new PostgresqlSyntax();
            case SQLITE -> new SqliteSyntax();
            case MYSQL -> new MysqlSyntax();
            case SPARK -> new SparkSyntax();
            case SQLSERVER -> new SqlServerSyntax();
        };
        byte[] text = SqlExport.of(plan(), syntax).getBytes(StandardCharsets.UTF_8);
        if (text.length > MOST_USUAL_BYTES) {
            notices.warn(
                    Reason.LIMIT,
                    Place.NOWHERE,
                    "The SQL has " + Numerals.amount(text.length)
                            + " bytes, which a database may refuse or be slow to parse",
                    dialect == SqlDialect.STANDARD
                            ? "Give your database's own `dialect`, which is far shorter"
                            : "If it does, export as PMML or CSV");
        }
        return stream -> stream.write(text);
    }

    /** A PMML 4.4 document. */
    public Content pmml() {
        return PmmlExport.of(plan())::writeTo;
    }

    /** A workbook with a summary, a sheet per term, a calculator and the rating table. If that is refused, the summary says why. */
    public Content workbook() {
        return workbook(Notices.of(false));
    }

    /** The same, with a warning if the rating table is refused. */
    @Internal
    public Content workbook(Notices notices) {
        try {
            TabulatedPlan plan = plan();
            List<Node> lines = RatingLines.checked(plan, WorkbookExport::asRead);
            String remark = "The last sheet gives the " + plan.result() + " exactly, for any policy."
                    + (tariff.derivation().isEmpty()
                            ? ""
                            : " Apply any look-ups and derived columns on the sheets before it first.");
            return stream -> WorkbookExport.write(tariff, amount != Amount.PURE_PREMIUM, lines, remark, stream);
        } catch (InputException inexact) {
            notices.warn(inexact.diagnostic().within("The workbook has no rating table"));
            return stream -> WorkbookExport.write(
                    tariff, amount != Amount.PURE_PREMIUM, List.of(), "Left out: " + inexact.getMessage(), stream);
        }
    }
}
