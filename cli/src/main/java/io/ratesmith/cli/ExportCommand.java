package io.ratesmith.cli;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Words;
import io.ratesmith.io.Content;
import io.ratesmith.io.Exports;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.io.Outputs;
import io.ratesmith.io.SqlDialect;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Scorer;
import io.ratesmith.pricing.Tariff;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Hands a tariff or a model to a rating engine.")
final class ExportCommand extends BaseCommand {
    @Parameters(paramLabel = "MODEL", description = "A tariff.json, or a model from fit --save.")
    Path model = Path.of("");

    @Option(
            names = "--format",
            order = 1,
            required = true,
            paramLabel = "NAME",
            description = "xlsx, csv, sql or pmml.")
    Format format = Format.CSV;

    @Option(
            names = "--dialect",
            order = 2,
            paramLabel = "NAME",
            description = "The database, for sql: standard (the default), postgresql, sqlite, mysql (also for MariaDB),"
                    + " spark or sqlserver.")
    @Nullable
    SqlDialect dialect;

    @Option(
            names = "--of",
            order = 3,
            paramLabel = "AMOUNT",
            description =
                    "premium or pure-premium. By default it is the premium that is charged, unless a warning says otherwise.")
    @Nullable
    String amount;

    @Option(
            names = "--out",
            order = 4,
            paramLabel = "FILE",
            description = "Write here. By default xlsx goes to rates.xlsx, and the others to standard output.")
    @Nullable
    Path out;

    ExportCommand(Console console) {
        super(console);
    }

    @Override
    void run(Supplier<Ratesmith> platform) {
        if (dialect != null && format != Format.SQL) {
            throw new InputException(
                    Reason.BAD_SETTING, "--dialect is for SQL alone", "Leave it out, or use --format sql");
        }
        Scorer scorer = ModelFiles.load(platform.get(), model);
        Exports exports = ofAmount(Exports.of(
                scorer instanceof Tariff tariff
                        ? tariff
                        : Tariff.of(platform.get(), ((FittedModel) scorer).as(MeanModel.class))));
        Notices notices = Notices.of(false);
        exports.diagnostics().forEach(notices::warn);
        Content content = switch (format) {
            case XLSX -> exports.workbook(notices);
            case CSV -> exports.csv();
            case SQL -> exports.sql(dialect == null ? SqlDialect.STANDARD : dialect, notices);
            case PMML -> exports.pmml();
        };
        if (out == null && format != Format.XLSX && !json) {
            console.print(content);
            console.warn(notices.diagnostics());
            return;
        }
        Path file = out == null ? Path.of("rates." + format.name().toLowerCase(Locale.ROOT)) : out;
        try (Outputs outputs = Outputs.beside(List.of(model))) {
            outputs.write(file, content);
            outputs.commit();
        }
        show(
                Node.builder()
                        .put("file", file.toString())
                        .putAll(Diagnostic.summary(notices.diagnostics()))
                        .build(),
                TextLayout::of);
    }

    private Exports ofAmount(Exports exports) {
        if (amount == null) {
            return exports;
        }
        return switch (amount.toLowerCase(Locale.ROOT).replace('_', '-')) {
            case "premium" -> exports.premium();
            case "pure-premium" -> exports.purePremium();
            default ->
                throw new InputException(
                        Reason.BAD_SETTING, "--of is " + Words.quoted(amount), "Give premium or pure-premium");
        };
    }

    enum Format {
        XLSX,
        CSV,
        SQL,
        PMML
    }
}
