package io.ratesmith.internal.tails;

/** A complex number, with the two functions that keep their digits near 0, which ojAlgo's lacks. */
record Complex(double re, double im) {
    static final Complex ZERO = new Complex(0, 0);

    Complex plus(Complex other) {
        return new Complex(re + other.re, im + other.im);
    }

    Complex plus(double real) {
        return new Complex(re + real, im);
    }

    Complex times(Complex other) {
        return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
    }

    Complex times(double real) {
        return new Complex(re * real, im * real);
    }

    Complex inverse() {
        double square = re * re + im * im;
        return new Complex(re / square, -im / square);
    }

    /** log(1 + z). */
    Complex log1p() {
        // Near -1 it is the short form that cancels.
        double logSquare = re < -0.5 ? Math.log((1 + re) * (1 + re) + im * im) : Math.log1p(re * (2 + re) + im * im);
        return new Complex(logSquare / 2, Math.atan2(im, 1 + re));
    }

    /** exp(z) - 1. */
    Complex expm1() {
        double growth = Math.expm1(re);
        double sine = Math.sin(im / 2);
        double twice = 2 * (1 + growth) * sine;
        return new Complex(growth - twice * sine, twice * Math.cos(im / 2));
    }
}
