package io.ratesmith.io.internal.read;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads delimited text in any encoding and with any separator. */
final class TextTable {
    private static final int SAMPLE = 1 << 18;
    private static final Pattern DECLARATION = Pattern.compile("\"?sep=([,;\t|])\"?[,;\t|]*(?=[\r\n])");

    private final Payload payload;
    private final ReadSettings settings;
    private final Set<String> findings = new LinkedHashSet<>();

    private TextTable(Payload payload, ReadSettings settings) {
        this.payload = payload;
        this.settings = settings;
    }

    static Grid read(Payload payload, ReadSettings settings, Set<String> findings) throws IOException {
        Charset charset = settings.get("encoding").map(Charset::forName).orElse(Encodings.marked(payload.start()));
        Optional<Grid> grid = new TextTable(payload, settings).decode(charset, findings);
        if (grid.isEmpty() && settings.get("encoding").isEmpty() && charset.equals(StandardCharsets.UTF_8)) {
            charset = Encodings.legacy(payload);
            grid = new TextTable(payload, settings).decode(charset, findings);
        }
        String tried = charset.name();
        return grid.orElseThrow(() -> new InputException(
                Reason.DAMAGED_FILE,
                Place.ofFile(payload.name()),
                "the file is not text in " + tried,
                "Save it as CSV UTF-8, or give `encoding`"));
    }

    private Optional<Grid> decode(Charset charset, Set<String> allFindings) throws IOException {
        if (!charset.equals(StandardCharsets.UTF_8)) {
            findings.add(charset.name());
        }
        try (BufferedReader text =
                new BufferedReader(new InputStreamReader(payload.open(), charset.newDecoder()), 1 << 16)) {
            Grid grid = parse(text);
            allFindings.addAll(findings);
            return Optional.of(grid);
        } catch (CharacterCodingException otherEncoding) {
            return Optional.empty();
        }
    }

    private Grid parse(BufferedReader text) throws IOException {
        text.mark(SAMPLE + 1);
        StringBuilder start = new StringBuilder();
        for (int next = text.read(); next >= 0 && start.length() < SAMPLE; next = text.read()) {
            start.append((char) next);
        }
        text.reset();
        if (start.indexOf("\0") >= 0) {
            throw new InputException(
                    Reason.DAMAGED_FILE,
                    Place.ofFile(payload.name()),
                    "the file is not a table",
                    "Give CSV, xlsx or Parquet; for unusual text, give `encoding`");
        }
        int mark = start.indexOf("\uFEFF") == 0 ? 1 : 0;
        Matcher declared = DECLARATION.matcher(start).region(mark, start.length());
        boolean isDeclared = declared.lookingAt();
        String sample = start.substring((int) text.skip(isDeclared ? declared.end() : mark));
        char separator = settings.get("separator")
                .map(ReadSettings.SEPARATORS::get)
                .orElseGet(() -> isDeclared ? declared.group(1).charAt(0) : likeliest(sample));
        ReadSettings.SEPARATORS.forEach((name, character) -> {
            if (character == separator && separator != ',') {
                findings.add(name + "s between cells");
            }
        });
        ColumnCollector collector = new ColumnCollector(
                payload.name(),
                separator,
                Heading.lineOf(records(sample, separator), settings, payload.name(), findings));
        try {
            reader(separator).allowUnclosedQuote(false).build(collector, text).forEach(record -> {});
        } catch (UncheckedIOException | CsvParseException failure) {
            if (failure.getCause() instanceof InputException ours) {
                throw ours;
            } else if (failure.getCause() instanceof IOException unreadable) {
                throw unreadable;
            }
            throw new InputException(
                    Reason.DAMAGED_FILE,
                    Place.ofLine(payload.name(), collector.line()),
                    "a quote is misplaced or never closed, or a cell is past the limit of 32,767 characters",
                    "Put quotes around the whole cell, and double any quote inside it");
        }
        return collector.toGrid(payload.source());
    }

    private static CsvReader.CsvReaderBuilder reader(char separator) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .maxBufferSize(1 << 20)
                .trimWhitespacesAroundQuotes(separator != '\t')
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE);
    }

    // The separator under which most lines have the same number of cells. Decimal commas lose, as the header has none.
    private static char likeliest(String sample) {
        char best = ',';
        long most = 0;
        for (char candidate : ",|;\t".toCharArray()) {
            Map<Integer, Long> lines = records(sample, candidate).values().stream()
                    .filter(cells -> cells.size() > 1)
                    .collect(Collectors.groupingBy(List::size, Collectors.counting()));
            long score = lines.entrySet().stream()
                    .mapToLong(width -> width.getValue() * SAMPLE + width.getKey())
                    .max()
                    .orElse(0);

            best = score > most ? candidate : best;
            most = Math.max(most, score);
        }
        return best;
    }

    private static SortedMap<Integer, List<String>> records(String sample, char separator) {
        SortedMap<Integer, List<String>> records = new TreeMap<>();
        try {
            reader(separator).ofCsvRecord(sample).stream()
                    .limit(Heading.LINES_SAMPLED)
                    .forEach(record -> records.put((int) record.getStartingLineNumber(), record.getFields()));
        } catch (CsvParseException wrongSeparator) {
            return records;
        }
        return records;
    }
}
