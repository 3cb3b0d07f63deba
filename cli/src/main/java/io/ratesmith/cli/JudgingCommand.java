package io.ratesmith.cli;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.model.Scorer;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.report.Report;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that sets saved models or tariffs against a table. */
abstract class JudgingCommand extends BaseCommand {
    @Option(
            names = "--claims",
            order = 40,
            paramLabel = "FILE",
            description = "For a tariff: claims to join as its study did.")
    @Nullable
    Path claims;

    @Mixin
    ScoringOptions scoring = new ScoringOptions();

    @Mixin
    ReportOption report = new ReportOption();

    JudgingCommand(Console console) {
        super(console);
    }

    /** The rows to judge on, with any claims joined. */
    Table rows(Path data, Scorer first, Notices notices) {
        Table table = read(data, scoring.rows);
        if (claims != null) {
            if (!(first instanceof Tariff tariff)) {
                throw new InputException(
                        Reason.UNSUPPORTED, "only a tariff joins a file of claims", "Leave out --claims");
            }
            table = tariff.withClaims(table, read(claims, scoring.rows), notices);
        }
        return scoring.rows.filter(table, notices);
    }

    /** Prints a result with all warnings, after writing any report of it. */
    void finish(Node result, Notices notices, List<Path> inputs, Function<Node, Report> draw) {
        Node whole = withEarlierWarnings(scoring.rows.stated(result), notices);
        report.write(Stream.concat(inputs.stream(), Stream.ofNullable(claims)).toList(), () -> draw.apply(whole));
        show(whole, TextLayout::of);
    }
}
