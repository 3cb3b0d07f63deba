package io.ratesmith.spark.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Words;
import io.ratesmith.io.CommandLines;
import io.ratesmith.io.Dialect;
import io.ratesmith.io.Exports;
import io.ratesmith.io.Json;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.io.Outputs;
import io.ratesmith.io.StudyFile;
import io.ratesmith.io.Tables;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Scoring;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.pricing.Rate;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.spark.SparkAnalysis;
import io.ratesmith.spark.SparkPredictions;
import io.ratesmith.spark.SparkRatesmith;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkException;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The entry point for spark-submit. It prints one JSON document, and exits as the command line does. */
public final class Submit {
    private static final String USAGE =
            "Give one of: fit DATA --formula F [--save FILE] [--family NAME and the other options of fit];"
                    + " price STUDY.yaml --out DIR [--data DATA] [--premiums PATH]; predict MODEL DATA --out PATH [--se] [--per-unit] [--unseen base]";
    // A study's own keys, such as its family, are no flags.
    private static final Set<String> FLAGS_OF_PRICE =
            Set.of("where", "strict", "data", "out", "encoding", "time-zone", "unseen");
    private static final Set<String> SWITCHES = Set.of("strict", "se", "per-unit");

    private final SparkRatesmith ratesmith = SparkRatesmith.create();
    private final Supplier<SparkSession> spark;
    private final List<String> words = new ArrayList<>();
    private final Map<String, String> flags = new LinkedHashMap<>();
    private final Optional<String> format;
    private final Optional<String> encoding;
    private final Optional<String> timeZone;
    private final Consumer<String> notes;

    private Submit(Supplier<SparkSession> spark, List<String> arguments, Consumer<String> notes) {
        this.notes = notes;
        this.spark = spark;
        CommandLines.requireLegible(arguments);
        for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
            String word = rest.next();
            if (!word.startsWith("--")) {
                words.add(word);
                continue;
            }
            String[] flag = word.substring(2).split("=", 2);
            boolean isSwitch = SWITCHES.contains(flag[0]);
            if (flag.length == 1 && !isSwitch && !rest.hasNext()) {
                throw new InputException(Reason.BAD_SETTING, word + " has no value", "Give one");
            } else if (flags.put(flag[0], flag.length > 1 ? flag[1] : isSwitch ? "true" : rest.next()) != null) {
                throw new InputException(Reason.BAD_SETTING, word + " is given twice", "Keep one");
            }
        }
        format = take("format");
        encoding = takeSetting("encoding");
        timeZone = takeSetting("time-zone");
    }

    private Optional<String> takeSetting(String flag) {
        Optional<String> value = take(flag);
        value.ifPresent(given -> Dialect.DETECT.with(flag, given));
        return value;
    }

    public static void main(String[] arguments) {
        int status = run(
                () -> SparkSession.builder().appName("Ratesmith").getOrCreate(),
                List.of(arguments),
                System.out,
                System.err);
        SparkSession.getDefaultSession().foreach(session -> {
            session.stop();
            return session;
        });
        // A cluster manager takes even an exit with 0 for a failure.
        if (status != 0) {
            System.exit(status);
        }
    }

    public static int run(Supplier<SparkSession> spark, List<String> arguments, PrintStream out, PrintStream err) {
        CommandLines wording =
                new CommandLines(setting -> !arguments.contains("price") || FLAGS_OF_PRICE.contains(setting));
        try {
            Node result = wording.withFlags(
                    new Submit(spark, arguments, note -> err.println(wording.withFlags(note))).execute());
            Json.of(result).writeTo(out);
            result.get("warnings").asTexts().forEach(warning -> err.println("warning: " + warning));
            return 0;
        } catch (InputException
                | ConvergenceException
                | AnalysisException
                | ClassNotFoundException
                | IOException failure) {
            err.println("error: " + wording.withFlags(String.valueOf(failure.getMessage())));
            return failure instanceof ConvergenceException ? 3 : 2;
        } catch (SparkException failure) {
            err.println("error: Spark failed: "
                    + Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                            .map(cause -> String.valueOf(cause.getMessage())
                                    .lines()
                                    .findFirst()
                                    .orElse(""))
                            .map(Words::printable)
                            .distinct()
                            .collect(Collectors.joining(" ")));
            return Objects.toString(failure.getCondition(), "").startsWith("FAILED_READ_FILE") ? 2 : 1;
        }
    }

    // Spark throws these without declaring them: for a wrong path, an unknown format and a job that failed.
    private Node execute() throws AnalysisException, ClassNotFoundException, SparkException {
        String command = words.isEmpty() ? "" : words.get(0);
        if (!Objects.equals(Map.of("fit", 2, "price", 2, "predict", 3).get(command), words.size())) {
            throw new InputException(Reason.BAD_SETTING, "the call is not understood", USAGE);
        }
        return switch (command) {
            case "fit" -> fit(words.get(1));
            case "price" -> price(Path.of(words.get(1)));
            default -> predict(Path.of(words.get(1)), words.get(2));
        };
    }

    private Node fit(String data) {
        ModelSpec spec = ModelSpec.of(required("formula"));
        Optional<Path> save = take("save").map(Path::of);
        for (Map.Entry<String, String> flag : flags.entrySet()) {
            spec = spec.with(flag.getKey(), flag.getValue());
        }
        FittedModel model = ratesmith.fit(spec, read(data));
        try (Outputs outputs = Outputs.beside(List.of(Path.of(data)))) {
            save.ifPresent(file -> outputs.write(file, Json.of(model.save())));
            outputs.commit();
        }
        return model.summary();
    }

    private Node price(Path file) {
        Node keys = StudyFile.keys(file);
        Study written = Study.load(keys);
        for (String key : List.of("read", "lookups", "impact")) {
            keys.find(key).ifPresent(found -> {
                throw Partitioned.needsOneMachine("the key " + key).within(found.place());
            });
        }
        written.requirePartitionable();
        Study narrowed = take("where").map(written::where).orElse(written);
        Study study = isOn("strict") ? narrowed.strict() : narrowed;
        Path folder = Path.of(required("out"));
        Optional<String> premiums = take("premiums");
        String data = take("data").orElseGet(() -> beside(file, keys.get("data")));
        refuseOthers();
        SparkAnalysis analysis = keys.find("claims")
                .map(claims -> ratesmith.price(study, read(data), read(beside(file, claims.get("data")))))
                .orElseGet(() -> ratesmith.price(study, read(data)));
        Tariff tariff = analysis.tariff();
        Notices notices = Notices.of(false);
        analysis.diagnostics().forEach(notices::warn);
        try (Outputs outputs = Outputs.beside(List.of(file))) {
            outputs.write(folder.resolve("tariff.json"), Json.of(tariff.save()));
            outputs.write(
                    folder.resolve("rates.csv"),
                    Tables.csv(tariff.rates().stream().map(Rate::save).toList()));
            outputs.write(folder.resolve("rates.xlsx"), Exports.of(tariff).workbook(notices));
            premiums.ifPresent(path -> analysis.premiums().write().parquet(path));
            outputs.commit();
        }
        return Node.builder()
                .putAll(analysis.summary())
                .putAll(Diagnostic.summary(notices.diagnostics()))
                .build();
    }

    private Node predict(Path model, String data) {
        String out = required("out");
        Scoring scoring = Scoring.DEFAULT;
        for (Map.Entry<String, Scoring.Setting> flag : Map.of(
                        "se",
                        Scoring.Setting.STANDARD_ERRORS,
                        "per-unit",
                        Scoring.Setting.PER_UNIT,
                        "strict",
                        Scoring.Setting.STRICT)
                .entrySet()) {
            scoring = isOn(flag.getKey()) ? scoring.with(flag.getValue()) : scoring;
        }
        scoring = flags.remove("unseen", "base") ? scoring.with(Scoring.Setting.UNSEEN_AS_BASE) : scoring;
        refuseOthers();
        SparkPredictions predictions =
                ratesmith.predict(ModelFiles.load(ratesmith.onDriver(), model), read(data), scoring);
        predictions.rows().write().parquet(out);
        return Node.builder()
                .put("file", out)
                .putAll(Diagnostic.summary(predictions.diagnostics()))
                .build();
    }

    private Dataset<Row> read(String path) {
        timeZone.ifPresent(zone -> spark.get().conf().set(TableShape.TIME_ZONE, zone));
        String kind = format.orElse(path.toLowerCase(Locale.ROOT).matches(".*\\.csv(\\.\\w+)?/?") ? "csv" : "parquet");
        return switch (kind) {
            case "table" -> spark.get().table(path);
            case "csv" -> CsvInput.read(spark.get(), path, encoding, notes);
            default -> spark.get().read().format(kind).load(path);
        };
    }

    private String beside(Path study, Node path) {
        if (path.shape() == Node.Shape.LIST || path.shape() == Node.Shape.FIELDS) {
            throw Partitioned.needsOneMachine("a list of files or a query as data")
                    .within(path.place());
        }
        String text = path.asText();
        return text.matches("\\w{2,}:/.*") || format.equals(Optional.of("table"))
                ? text
                : study.toAbsolutePath().resolveSibling(text).toString();
    }

    private Optional<String> take(String flag) {
        return Optional.ofNullable(flags.remove(flag));
    }

    private boolean isOn(String flag) {
        return flags.remove(flag, "true");
    }

    private String required(String flag) {
        return take(flag).orElseThrow(() -> new InputException(Reason.BAD_SETTING, "--" + flag + " is missing", USAGE));
    }

    private void refuseOthers() {
        flags.forEach((flag, value) -> {
            throw new InputException(
                    Reason.BAD_SETTING, Words.quoted("--" + flag + " " + value) + " is not understood here", USAGE);
        });
    }
}
