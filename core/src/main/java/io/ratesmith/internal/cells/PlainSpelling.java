package io.ratesmith.internal.cells;

import io.ratesmith.internal.cells.AmountText.Mark;
import io.ratesmith.internal.text.Numerals;
import java.time.LocalDate;
import java.util.Optional;

/** Reads an amount or a date that stands alone, as in a formula, with no column around it to show its notation. */
public final class PlainSpelling {
    private PlainSpelling() {}

    /** 0.5 for 50%, and 2017-02-01 for 01FEB2017. Empty for a text that is plain already, or is neither. */
    public static Optional<String> of(String text) {
        if (!Double.isNaN(Numerals.parse(text))) {
            return Optional.empty();
        }
        return AmountText.parse(text)
                .filter(amount -> !amount.mayBeCode() || amount.looksLikeMoney())
                .flatMap(PlainSpelling::ofAmount)
                .or(() -> DateText.parse(text).flatMap(DateText::certainDay).map(LocalDate::toString))
                .filter(plain -> !plain.equals(text));
    }

    // Money has no three decimals, so the point of €1.500 sets the thousands apart.
    private static Optional<String> ofAmount(AmountText amount) {
        boolean isMoney = !amount.currency().isEmpty() && !Currencies.hasThousandths(amount.currency());
        Mark likelier = isMoney && !amount.figures().contains(",") ? Mark.COMMA : Mark.POINT;
        return amount.plain(likelier).or(() -> amount.plain(likelier.other()));
    }

    /** Whether two amounts have different letters that may belong to codes, as R 100 and Rs 100 have. */
    public static boolean differInLetters(String first, String second) {
        AmountText one = AmountText.parse(first).orElse(null);
        AmountText other = AmountText.parse(second).orElse(null);
        return one != null
                && other != null
                && (one.mayBeCode() || other.mayBeCode())
                && !one.currency().isEmpty()
                && !other.currency().isEmpty()
                && !one.currency().equals(other.currency());
    }
}
