package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.internal.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.AbstractList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites a grid's numbers and dates in the plain spelling. A column that could be read in two ways follows the other
 * columns. If they do not settle it either, it is refused once it is used.
 */
final class Respelling {
    private static final int SAMPLED = 200;

    private final Grid grid;
    private final Dialect dialect;
    private final List<Cells> columns;

    Respelling(Grid grid, Dialect dialect) {
        this.grid = grid;
        this.dialect = dialect;
        this.columns = grid.columns().stream().map(Cells::new).toList();
    }

    Table table() {
        return Table.of(
                columns.stream()
                        .map(cells -> Column.ofCodes(
                                        cells.raw.name(), cells.raw.codes().ofRow(), cells)
                                .checkedBy(cells::requireClear))
                        .toList(),
                grid.source(),
                grid.lineOfRow());
    }

    /** The notations in use that are not the plain ones. */
    List<String> findings() {
        return columns.stream()
                .filter(cells -> !grid.clean() || cells.raw.entryText(0).contains("/"))
                .flatMap(cells -> cells.decision().notation.stream()
                        .filter(notation ->
                                notation != Notation.POINT && cells.survey().matters()))
                .distinct()
                .sorted()
                .map(notation -> notation.finding)
                .toList();
    }

    private Optional<Notation> given(Notation either) {
        return dialect.get(either.key).map(value -> value.equals(either.value) ? either : either.rival());
    }

    private Optional<Notation> ofOtherColumns(Notation either) {
        List<Notation> shown = Stream.of(either, either.rival())
                .filter(notation ->
                        columns.stream().anyMatch(cells -> cells.survey().onlyIn.containsKey(notation)))
                .toList();
        return shown.size() == 1 ? Optional.of(shown.get(0)) : Optional.empty();
    }

    /** What a column's own cells show: an entry that only one notation reads, or that the two read differently. */
    private static final class Survey {
        final Map<Notation, Integer> onlyIn = new EnumMap<>(Notation.class);
        Optional<Notation> kind = Optional.empty();
        int twofold = -1;
        boolean differs;

        boolean matters() {
            return twofold >= 0 || !onlyIn.isEmpty();
        }
    }

    private record Decision(Optional<Notation> notation, Optional<InputException> doubt) {
        static final Decision AS_TYPED = new Decision(Optional.empty(), Optional.empty());
    }

    private final class Cells extends AbstractList<String> {
        private final Column raw;
        private volatile @Nullable Survey survey;
        private volatile @Nullable Decision decision;

        Cells(Column raw) {
            this.raw = raw;
        }

        @Override
        public String get(int entry) {
            String typed = raw.entryText(entry);
            return decision()
                    .notation
                    .flatMap(notation -> notation.rewrite(typed))
                    .orElse(typed);
        }

        @Override
        public int size() {
            return raw.entryCount();
        }

        void requireClear() {
            decision().doubt.ifPresent(doubt -> {
                throw doubt;
            });
        }

        Survey survey() {
            Survey known = survey;
            if (known == null) {
                known = new Survey();
                known.kind = Stream.of(Notation.POINT, Notation.DAY_FIRST)
                        .filter(this::isMostly)
                        .findFirst();
                for (int entry = 0; known.kind.isPresent() && entry < size(); entry++) {
                    weigh(entry, known.kind.get(), known);
                }
                survey = known;
            }
            return known;
        }

        private boolean isMostly(Notation either) {
            List<String> filled = IntStream.range(0, Math.min(SAMPLED, size()))
                    .filter(entry -> !raw.entryText(entry).isBlank())
                    .mapToObj(raw::entryText)
                    .toList();
            return 2
                            * filled.stream()
                                    .filter(cell -> either.rewrite(cell)
                                            .or(() -> either.rival().rewrite(cell))
                                            .isPresent())
                                    .count()
                    >= Math.max(1, filled.size());
        }

        private void weigh(int entry, Notation one, Survey found) {
            String typed = raw.entryText(entry);
            Optional<String> first = one.rewrite(typed);
            // In plain CSV a comma cannot be a decimal mark, since it ends the cell.
            Optional<String> second =
                    grid.clean() && one == Notation.POINT ? first : one.rival().rewrite(typed);
            if (first.isPresent() != second.isPresent()) {
                found.onlyIn.putIfAbsent(first.isPresent() ? one : one.rival(), entry);
            } else if (!first.equals(second) && (found.twofold < 0 || typed.contains(","))) {
                found.twofold = entry;
            }
            found.differs |= !first.or(() -> second).orElse(typed).equals(typed.strip());
        }

        Decision decision() {
            Decision known = decision;
            if (known == null) {
                known = survey().kind.map(this::decide).orElse(Decision.AS_TYPED);
                decision = known;
            }
            return known;
        }

        private Decision decide(Notation either) {
            Survey own = survey();
            Optional<Notation> chosen = given(either)
                    .or(() -> own.onlyIn.entrySet().stream()
                            .min(Map.Entry.comparingByValue())
                            .map(Map.Entry::getKey));
            if (chosen.isEmpty() && own.twofold >= 0) {
                boolean pointed = grid.pointed()
                        && either == Notation.POINT
                        && !raw.entryText(own.twofold).contains(",");
                chosen = ofOtherColumns(either)
                        .or(() -> pointed && !hasRivals(either) ? Optional.of(either) : Optional.empty());
                if (chosen.isEmpty()) {
                    return doubt(
                            own.twofold,
                            " may mean "
                                    + either.rewrite(raw.entryText(own.twofold)).orElseThrow() + " or "
                                    + either.rival()
                                            .rewrite(raw.entryText(own.twofold))
                                            .orElseThrow(),
                            "Give --" + either.key + " " + either.value + " or --" + either.key + " "
                                    + either.rival().value);
                }
            }
            Notation notation = chosen.orElse(either);
            Integer contrary = own.onlyIn.get(notation.rival());
            if (contrary != null) {
                return doubt(
                        contrary,
                        " does not fit the column's " + notation.finding,
                        "Write all its cells alike, or check --" + either.key);
            }
            return own.differs || notation != either
                    ? new Decision(Optional.of(notation), Optional.empty())
                    : Decision.AS_TYPED;
        }

        private boolean hasRivals(Notation notation) {
            return columns.stream().anyMatch(cells -> cells.survey().onlyIn.containsKey(notation.rival()));
        }

        private Decision doubt(int entry, String cause, String remedy) {
            String place = grid.table().place(raw.rowsWhere(other -> other == entry)[0], raw.name());
            return new Decision(
                    Optional.empty(),
                    Optional.of(new InputException(place, Words.quoted(raw.entryText(entry)) + cause, remedy)));
        }
    }
}
