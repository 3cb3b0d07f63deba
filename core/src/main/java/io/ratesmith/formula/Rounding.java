package io.ratesmith.formula;

/** R's rounding: to the nearer of the two neighbours as doubles, and to the even one if they are equally near. */
final class Rounding {
    /** The same through other functions, with y digits. */
    static final String DEFINITION = "ifelse(abs(x) >= 2^(floor((15 - y) / log10(2) - 0.5) + 1), x, ifelse("
            + "x - floor(x * 10^y) / 10^y < ceiling(x * 10^y) / 10^y - x"
            + " | x - floor(x * 10^y) / 10^y == ceiling(x * 10^y) / 10^y - x & floor(x * 10^y) %% 2 == 0,"
            + " floor(x * 10^y), ceiling(x * 10^y)) / 10^y)";

    /** A double holds this many decimal digits, so rounding to more changes nothing. */
    private static final int EXACT_DIGITS = 15;

    private Rounding() {}

    static double toDigits(double number, double digits) {
        double places = Math.floor(digits + 0.5);
        if (number == 0 && !Double.isNaN(places)) {
            return 0;
        }
        if (places + (Math.getExponent(number) + 0.5) * Math.log10(2) > EXACT_DIGITS) {
            return number;
        }
        double scale = Math.pow(10, places);
        double whole = Math.floor(number * scale);
        double below = whole / scale;
        double above = Math.ceil(number * scale) / scale;
        double down = number - below;
        double up = above - number;
        return down < up || (down == up && whole % 2 == 0) ? below : above;
    }
}
