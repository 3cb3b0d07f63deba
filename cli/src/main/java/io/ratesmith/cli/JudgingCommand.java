package io.ratesmith.cli;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Scorer;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.report.Report;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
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

    @Option(
            names = "--until",
            order = 41,
            paramLabel = "DATE",
            description = "For a tariff of dated records: the last day that counts.")
    @Nullable
    String until;

    @Mixin
    ScoringOptions scoring = new ScoringOptions();

    @Mixin
    ReportOption report = new ReportOption();

    JudgingCommand(Console console) {
        super(console);
    }

    /** The rows to judge on, with any claims joined. */
    Table rows(Path data, Scorer first, Notices notices) {
        return rows(data, List.of(first), notices);
    }

    /** The same for several models or tariffs, of which the first says how claims are joined. */
    Table rows(Path data, List<Scorer> scorers, Notices notices) {
        Table table = readFor(data, scorers);
        if (scorers.get(0) instanceof Tariff tariff) {
            Optional<Table> claimRows = Optional.ofNullable(claims).map(file -> read(file, scoring.rows));
            boolean judgesExperience = needsExposure() || claims != null || until != null;
            table = judgesExperience
                    ? tariff.asModelled(table, claimRows, lastDay(), notices)
                    : tariff.withDerived(table);
        } else if (claims != null || until != null) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "only a tariff joins a file of claims, or works exposure out from dates",
                    "Leave out --claims and --until");
        }
        return scoring.rows.filter(table, notices);
    }

    // A model uses the columns of its specification. A tariff may compare whole rows, in search of duplicates.
    private Table readFor(Path data, List<Scorer> scorers) {
        StringJoiner specifications = new StringJoiner(" ");
        for (Scorer scorer : scorers) {
            if (!(scorer instanceof FittedModel model)) {
                return read(data, scoring.rows);
            }
            ModelSpec spec = model.provenance().spec();
            specifications.add(spec.formula().toString());
            spec.options().values().forEach(specifications::add);
        }
        return readMentioned(data, scoring.rows, specifications.toString());
    }

    /** Whether dated records are always turned into exposure. */
    boolean needsExposure() {
        return true;
    }

    private Optional<LocalDate> lastDay() {
        if (until != null && Double.isNaN(Column.dayOf(until))) {
            throw new InputException(
                    Reason.BAD_SETTING, "--until is " + Words.quoted(until), "Write the date like 2025-06-30");
        }
        return Optional.ofNullable(until).map(LocalDate::parse);
    }

    /** Prints a result with all warnings, after writing any report of it. */
    void finish(Node result, Notices notices, List<Path> inputs, Function<Node, Report> draw) {
        Node whole = withEarlierWarnings(scoring.rows.stated(result), notices);
        report.write(Stream.concat(inputs.stream(), Stream.ofNullable(claims)).toList(), () -> draw.apply(whole));
        show(whole, this::asText);
    }

    String asText(Node result) {
        return TextLayout.of(result);
    }
}
