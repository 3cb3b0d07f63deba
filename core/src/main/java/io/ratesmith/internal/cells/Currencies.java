package io.ratesmith.internal.cells;

import java.util.Currency;
import java.util.Set;
import java.util.stream.Collectors;

/** Tells the sign of a currency from any other word beside a number. */
public final class Currencies {
    private static final Set<String> COMMON =
            Set.of("TL", "TRY", "EUR", "USD", "GBP", "CHF", "SEK", "NOK", "DKK", "kr", "kr.", "Kr", "Kr.");
    private static final Set<String> LOCAL = Set.of(
            "Euro", "euro", "Euros", "euros", "Eur", "eur", "usd", "gbp", "chf", "sek", "tl", "YTL", "DM", "Fr", "fr",
            "SFr", "sFr", "Dkr", "Nkr", "Skr", "dkr", "nkr", "skr", "zł", "zl", "Kč", "Kc", "Ft", "lei", "Lei", "kn",
            "din", "лв", "руб", "р", "грн", "R", "Rs", "Rp", "RM", "RMB", "NIS", "Ksh", "KSh", "Dhs", "DH", "Bs", "S/",
            "CFA", "FCFA", "円", "元", "원");
    /** The letters that say whose dollar, pound or yen a sign is. Others may be a multiplier, as in 200k€ or 1.2M$. */
    private static final Set<String> ISSUERS = Set.of(
            "", "US", "U", "A", "AU", "C", "CA", "Can", "CAN", "NZ", "HK", "S", "SG", "NT", "R", "MX", "Mex", "AR",
            "CL", "CO", "COL", "RD", "TT", "J", "N", "EC", "GB", "E", "JP", "CN");

    private static final int THOUSANDTHS = 3;

    private Currencies() {}

    /** Whether a word, which may be empty, is a currency that no one would take for the start of a code. */
    public static boolean isCommon(String word) {
        return word.isEmpty() || COMMON.contains(word) || (word.length() == 1 && hasSymbol(word));
    }

    static boolean isKnown(String word) {
        String bare = word.endsWith(".") ? word.substring(0, word.length() - 1) : word;
        return isCommon(word) || isSign(word) || LOCAL.contains(bare) || isIsoCode(word);
    }

    private static boolean isSign(String word) {
        if (!hasSymbol(word)) {
            return false;
        }
        String letters = word.replaceAll("\\p{Sc}", "");
        return ISSUERS.contains(letters) || isIsoCode(letters);
    }

    /** Whether a word holds a sign such as $ or €, as R$ does. */
    static boolean hasSymbol(String word) {
        return word.chars().anyMatch(character -> Character.getType(character) == Character.CURRENCY_SYMBOL);
    }

    /** Whether amounts in a currency have three decimals, as the dinars do. */
    public static boolean hasThousandths(String word) {
        return isIsoCode(word) && Currency.getInstance(word).getDefaultFractionDigits() == THOUSANDTHS;
    }

    private static boolean isIsoCode(String word) {
        return word.length() == "EUR".length() && IsoCodes.ALL.contains(word);
    }

    /** Loaded only for a word of three letters. */
    private static final class IsoCodes {
        static final Set<String> ALL = Currency.getAvailableCurrencies().stream()
                .map(Currency::getCurrencyCode)
                .collect(Collectors.toUnmodifiableSet());

        private IsoCodes() {}
    }
}
