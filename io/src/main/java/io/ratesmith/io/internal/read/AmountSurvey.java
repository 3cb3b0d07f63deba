package io.ratesmith.io.internal.read;

import io.ratesmith.Reason;
import io.ratesmith.internal.cells.AmountText;
import io.ratesmith.internal.cells.AmountText.Mark;
import io.ratesmith.internal.cells.Currencies;
import io.ratesmith.internal.cells.Storage;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** What the cells of a column of numbers show about their decimal mark and their currency, and the reading that follows. */
final class AmountSurvey {
    private static final int NONE = -1;

    private final RawColumn column;
    private final Grid.Format format;

    // The first entry that can be read with just this mark.
    private final Map<Mark, Integer> onlyWith = new EnumMap<>(Mark.class);

    // The first entry with a point, and the first with a comma, that the two marks read differently.
    private int twofoldPoint = NONE;
    private int twofoldComma = NONE;

    private final Set<String> currencies = new LinkedHashSet<>();
    private boolean allPlain = true;
    private boolean storedFractions;
    private boolean rareCurrency;
    private boolean mayBeCodes;
    private boolean looksLikeMoney;

    /**
     * What the other columns of the table show.
     *
     * @param marks the decimal marks of their texts
     * @param storedFractions whether any has a stored number that is not whole
     */
    record Neighbours(Set<Mark> marks, boolean storedFractions) {}

    AmountSurvey(RawColumn column, Grid.Format format) {
        this.column = column;
        this.format = format;
        for (int entry = 0; entry < column.entryCount(); entry++) {
            String cell = column.text(entry);
            if (column.isStoredNumber().test(entry)) {
                storedFractions |= cell.indexOf('.') >= 0;
            } else if (format != Grid.Format.PLAIN_CSV || Double.isNaN(Numerals.parse(cell))) {
                weigh(entry, cell);
            }
        }
    }

    static boolean isAmount(String cell) {
        Optional<AmountText> amount = AmountText.parse(cell);
        return amount.isPresent()
                && (amount.get().plain(Mark.POINT).isPresent()
                        || amount.get().plain(Mark.COMMA).isPresent());
    }

    private void weigh(int entry, String cell) {
        AmountText amount = AmountText.parse(cell).orElse(null);
        if (amount == null) {
            return;
        }
        boolean rare = amount.glued() || !Currencies.isCommon(amount.currency());
        Optional<String> pointed = amount.plain(Mark.POINT);
        Optional<String> commaed = amount.plain(Mark.COMMA);
        // Plain CSV has no decimal commas. Only the habits of another country's currency can outweigh that.
        boolean needsPoint = format == Grid.Format.PLAIN_CSV && !rare;
        if (pointed.isEmpty() && (needsPoint || commaed.isEmpty())) {
            return;
        } else if (pointed.isEmpty() || commaed.isEmpty()) {
            onlyWith.putIfAbsent(pointed.isPresent() ? Mark.POINT : Mark.COMMA, entry);
        } else if (!pointed.equals(commaed) && amount.figures().contains(",")) {
            twofoldComma = twofoldComma == NONE ? entry : twofoldComma;
        } else if (!pointed.equals(commaed)) {
            twofoldPoint = twofoldPoint == NONE ? entry : twofoldPoint;
        }
        allPlain &= !Double.isNaN(Numerals.parse(cell.strip()));
        if (!amount.currency().isEmpty()) {
            currencies.add(amount.currency());
            rareCurrency |= rare;
            mayBeCodes |= amount.mayBeCode();
            looksLikeMoney = looksLikeMoney || amount.looksLikeMoney();
        }
    }

    /** The marks that this column shows to the others. An amount in a rare currency follows its own country. */
    Set<Mark> marks() {
        return rareCurrency ? Set.of() : onlyWith.keySet();
    }

    boolean hasStoredFractions() {
        return storedFractions;
    }

    Reading decide(ReadSettings settings, Supplier<Neighbours> neighbours) {
        if (mayBeCodes && (!looksLikeMoney || currencies.size() > 1)) {
            return Reading.AS_TYPED;
        }
        Optional<Mark> given = settings.get("decimal").map(word -> word.equals("point") ? Mark.POINT : Mark.COMMA);
        if (allPlain && twofold() == NONE && (given.isEmpty() || column.storage() == Storage.TEXT)) {
            // That includes codes in quotes, such as "1.10", among columns with decimal commas.
            return Reading.AS_TYPED;
        }
        Optional<Mark> shown = given.or(() ->
                onlyWith.entrySet().stream().min(Map.Entry.comparingByValue()).map(Map.Entry::getKey));
        if (shown.isPresent() || twofold() == NONE) {
            return readWith(shown.orElse(Mark.POINT), false);
        }
        return settleTwofold(neighbours.get());
    }

    private int twofold() {
        return twofoldComma == NONE ? twofoldPoint : twofoldComma;
    }

    // Every cell that has a mark is like 1,234 or 1.234.
    private Reading settleTwofold(Neighbours neighbours) {
        AmountText example = AmountText.parse(column.text(twofold())).orElseThrow();
        boolean money = !example.currency().isEmpty();
        // Money has no three decimals, so its mark sets the thousands apart.
        boolean wholeMoney = money
                && !Currencies.hasThousandths(example.currency())
                && (twofoldPoint == NONE || twofoldComma == NONE);
        Mark ofWholeMoney = twofoldComma == NONE ? Mark.COMMA : Mark.POINT;
        boolean pointed = (format != Grid.Format.OTHER_TEXT && twofoldComma == NONE) || neighbours.storedFractions();
        if (wholeMoney && rareCurrency) {
            return readWith(ofWholeMoney, true);
        } else if (neighbours.marks().size() == 1) {
            return readWith(neighbours.marks().iterator().next(), money);
        } else if (neighbours.marks().isEmpty() && pointed) {
            return readWith(Mark.POINT, money || format == Grid.Format.TYPED);
        } else if (wholeMoney) {
            return readWith(ofWholeMoney, true);
        }
        return Reading.refused(new Flaw(
                Reason.AMBIGUOUS_DATA,
                twofold(),
                "may mean " + example.plain(Mark.POINT).orElseThrow() + " or "
                        + example.plain(Mark.COMMA).orElseThrow(),
                "Give `decimal: point` or `decimal: comma`"));
    }

    private Reading readWith(Mark mark, boolean isGuess) {
        String notation = "decimal " + mark.word() + "s";
        Integer contrary = onlyWith.get(mark.other());
        if (contrary != null) {
            return Reading.refused(new Flaw(
                    Reason.BAD_CELL,
                    contrary,
                    "does not fit the column's " + notation,
                    "Write all its cells alike, or check `decimal`"));
        }
        List<String> assumptions = new ArrayList<>();
        if (isGuess) {
            String cell = column.text(twofold());
            assumptions.add(Words.quoted(cell) + " is taken as " + rewrite(cell, mark) + " (`decimal: "
                    + mark.other().word() + "` reads it the other way)");
        }
        if (currencies.size() > 1) {
            assumptions.add(
                    "amounts in " + Words.list(currencies) + " are taken as they stand, with no rate of exchange");
        } else if (mayBeCodes) {
            assumptions.add(Words.quoted(currencies.iterator().next()) + " is taken for a currency");
        }
        boolean commas = mark == Mark.COMMA && (twofold() != NONE || !onlyWith.isEmpty());
        return new Reading(
                cell -> allPlain && mark == Mark.POINT ? cell : rewrite(cell, mark),
                commas ? Optional.of(notation) : Optional.empty(),
                assumptions,
                Optional.empty());
    }

    private static String rewrite(String cell, Mark mark) {
        return AmountText.parse(cell).flatMap(amount -> amount.plain(mark)).orElse(cell);
    }
}
