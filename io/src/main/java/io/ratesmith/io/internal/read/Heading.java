package io.ratesmith.io.internal.read;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;

/** Finds the header among the first lines of a table, below any titles. */
final class Heading {
    static final int LINES_SAMPLED = 60;

    private Heading() {}

    /** The line of the header, given the first records by their lines. */
    static int lineOf(
            SortedMap<Integer, List<String>> sample, ReadSettings settings, String file, Set<String> findings) {
        Optional<String> given = settings.get("header-line");
        if (given.isPresent()) {
            return Integer.parseInt(given.get());
        }
        int width = sample.values().stream().mapToInt(Heading::filled).max().orElse(0);
        boolean titled = false;
        for (Map.Entry<Integer, List<String>> record : sample.entrySet()) {
            List<String> cells = record.getValue();
            int filled = filled(cells);
            boolean unnamedRows = width == 2 && filled == 1 && cells.get(0).isBlank();
            if (2 * filled <= width && !unnamedRows) {
                titled |= filled > 0;
                continue;
            }
            if (titled) {
                if (cells.stream().anyMatch(cell -> cell.strip().matches("-?[\\d.,]*\\d"))) {
                    throw new InputException(
                            Reason.AMBIGUOUS_DATA,
                            Place.ofLine(file, record.getKey()),
                            "this is the first full line, but it holds numbers, so the header is unclear",
                            "Give `header-line`");
                }
                findings.add("header on line " + record.getKey());
            }
            return record.getKey();
        }
        return 1;
    }

    static int filled(List<String> cells) {
        return (int) cells.stream().filter(cell -> !cell.isBlank()).count();
    }
}
