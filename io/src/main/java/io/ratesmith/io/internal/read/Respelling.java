package io.ratesmith.io.internal.read;

import io.ratesmith.InputException;
import io.ratesmith.internal.cells.AmountText;
import io.ratesmith.internal.cells.DateText;
import io.ratesmith.internal.cells.LazyTexts;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites a grid's numbers and dates in the plain spelling. A column that could be read in two ways follows the other
 * columns. If they do not settle it either, it is refused once it is used.
 */
final class Respelling {
    private static final int SAMPLED = 200;

    private final Grid grid;
    private final ReadSettings settings;
    private final SerialSystem serialSystem;
    private final List<ColumnReading> columns;
    private @Nullable List<ColumnReading> ofWholeFile;

    Respelling(Grid grid, ReadSettings settings) {
        this.grid = grid;
        this.settings = settings;
        this.serialSystem =
                settings.get("serial-system").map(SerialSystem::named).orElse(grid.serialSystem());
        this.columns = grid.columns().stream().map(ColumnReading::new).toList();
    }

    Table table() {
        List<Column> read = columns.stream().map(ColumnReading::column).toList();
        WholeGrid whole = grid.whole().orElse(null);
        if (whole == null) {
            return Table.of(read, grid.source(), grid.lineOfRow());
        }
        IntFunction<Column> columnAt = position -> {
            int index = whole.indexInPart(position);
            return index >= 0 ? read.get(index) : everyColumn().get(position).column();
        };
        return Table.onDemand(whole.names(), columnAt, read.get(0).size(), grid.source(), grid.lineOfRow());
    }

    // This reads any columns that were left in the file.
    private synchronized List<ColumnReading> everyColumn() {
        WholeGrid whole = grid.whole().orElse(null);
        if (whole == null) {
            return columns;
        }
        if (ofWholeFile == null) {
            List<ColumnReading> all = new ArrayList<>();
            for (RawColumn raw : whole.grid().columns()) {
                int index = whole.indexInPart(all.size());
                all.add(index >= 0 ? columns.get(index) : new ColumnReading(raw));
            }
            ofWholeFile = all;
        }
        return ofWholeFile;
    }

    /** Whether a column of plain CSV that starts with this cell may have a notation to report. */
    static boolean mayHaveNotation(String firstCell) {
        return firstCell.contains("/");
    }

    /** The notations in use that are not the plain ones. Plain CSV is looked at only where it may have any. */
    List<String> findings() {
        Set<String> notations = new TreeSet<>();
        for (ColumnReading column : columns) {
            if (grid.format() != Grid.Format.PLAIN_CSV || mayHaveNotation(column.raw.text(0))) {
                column.reading().notation().ifPresent(notations::add);
            }
        }
        List<String> findings = new ArrayList<>(notations);
        // The settings serve all tables of a command, so a column may well be in another.
        for (String name : SerialDates.named(settings)) {
            findings.add(
                    grid.table().has(name)
                            ? Words.quoted(name) + " as serial dates (" + serialSystem.word + ")"
                            : "no column " + Words.quoted(name) + " for `serial-dates`");
        }
        return findings;
    }

    private AmountSurvey.Neighbours amountNeighbours() {
        Set<AmountText.Mark> marks = EnumSet.noneOf(AmountText.Mark.class);
        boolean storedFractions = false;
        for (ColumnReading column : everyColumn()) {
            Optional<AmountSurvey> amounts = column.survey().amounts();
            if (amounts.isPresent()) {
                marks.addAll(amounts.get().marks());
                storedFractions |= amounts.get().hasStoredFractions();
            }
        }
        return new AmountSurvey.Neighbours(marks, storedFractions);
    }

    private Set<DateText.Order> dateOrders() {
        Set<DateText.Order> orders = EnumSet.noneOf(DateText.Order.class);
        for (ColumnReading column : everyColumn()) {
            column.survey().dates().ifPresent(dates -> orders.addAll(dates.orders()));
        }
        return orders;
    }

    /** A column holds mostly amounts, mostly dates, or neither. */
    private record Survey(Optional<AmountSurvey> amounts, Optional<DateSurvey> dates) {}

    /** One column, which is surveyed when it is first needed. */
    private final class ColumnReading {
        private final RawColumn raw;
        private final boolean serial;
        private final AtomicBoolean announced = new AtomicBoolean();
        private volatile @Nullable Survey survey;
        private volatile @Nullable Reading reading;

        ColumnReading(RawColumn raw) {
            this.raw = raw;
            this.serial = SerialDates.named(settings).stream().anyMatch(raw.name()::equalsIgnoreCase);
        }

        Column column() {
            List<String> texts = new LazyTexts(raw.entryCount(), this::text);
            List<String> originals = new LazyTexts(raw.entryCount(), raw.original());
            return Column.ofCodes(raw.name(), raw.cells().codes().ofRow(), texts, raw.storage(), originals)
                    .checkedBy(this::requireClear);
        }

        private String text(int entry) {
            Reading decided = reading();
            if (!decided.assumptions().isEmpty() && !announced.getAndSet(true)) {
                settings.report(grid.source().name() + ", column " + Words.quoted(raw.name()), decided.assumptions());
            }
            boolean settled = raw.isStoredNumber().test(entry) && !serial;
            return settled ? raw.text(entry) : decided.rewrite().apply(raw.text(entry));
        }

        private void requireClear() {
            Flaw flaw = raw.flaw().or(() -> reading().flaw()).orElse(null);
            if (flaw != null) {
                int row = raw.cells().rowsWhere(entry -> entry == flaw.entry())[0];
                throw new InputException(
                        flaw.reason(),
                        grid.table().at(new int[] {row}, raw.name()),
                        Words.quoted(raw.text(flaw.entry())) + " " + flaw.cause(),
                        flaw.remedy());
            }
        }

        Reading reading() {
            Reading known = reading;
            if (known == null) {
                Reading spelled = survey().amounts()
                        .map(amounts -> amounts.decide(settings, Respelling.this::amountNeighbours))
                        .or(() -> survey().dates().map(dates -> dates.decide(Respelling.this::dateOrders)))
                        .orElse(Reading.AS_TYPED);
                known = serial ? SerialDates.of(raw, serialSystem, spelled) : spelled;
                reading = known;
            }
            return known;
        }

        Survey survey() {
            Survey known = survey;
            if (known == null) {
                if (!serial && isMostly(AmountSurvey::isAmount)) {
                    known = new Survey(Optional.of(new AmountSurvey(raw, grid.format())), Optional.empty());
                } else if (serial || isMostly(DateSurvey::isDate)) {
                    known = new Survey(Optional.empty(), Optional.of(new DateSurvey(raw, settings)));
                } else {
                    known = new Survey(Optional.empty(), Optional.empty());
                }
                survey = known;
            }
            return known;
        }

        private boolean isMostly(Predicate<String> test) {
            int filled = 0;
            int passing = 0;
            for (int entry = 0; entry < Math.min(SAMPLED, raw.entryCount()); entry++) {
                String cell = raw.text(entry);
                filled += cell.isBlank() ? 0 : 1;
                passing += test.test(cell) ? 1 : 0;
            }
            return passing > 0 && 2 * passing >= filled;
        }
    }
}
